"""CLDR's rule sets for cardinal numbers, as unicode-rbnf reads them.

A rule serves the numbers from its base up to the next rule's. It divides the number by
a power of its radix, and writes text around the quotient and the remainder, which other
rules spell (Unicode TR35, "Rule-Based Number Formatting"). `RuleSets.spell` follows the
rules itself, to stay in whole numbers and to mark where a long word may be cut.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from unicode_rbnf import engine as rbnf
from unicode_rbnf.plural_rules import get_plural_category

from .amendments import AMBIGUOUS_FROM, MINUS_WORDS, POINT_WORDS, RESPELT, RULE_SETS
from .languages import Language, locale_names

# Between two pieces of a word.
JOINT = "\xad"
QUOTIENT, REMAINDER, WHOLE = "quotient", "remainder", "whole"

_SEPARATOR = re.compile(r"[\s,\-\u2010\u2011]")
_CARDINAL = re.compile(
    r"spellout-(numbering(-verbose)?|(cardinal|construct)(?!.*-plural).*)"
)


class Substitution(NamedTuple):
    takes: str
    rule_set: str


Part = str | Substitution | rbnf.PluralFormatPart


class Rule(NamedTuple):
    base: int
    divisor: int
    parts: tuple[Part, ...]
    # What is written for a multiple of the divisor.
    round_parts: tuple[Part, ...]


class RuleSets:
    def __init__(self, engine: rbnf.RbnfEngine, spaced: bool) -> None:
        self._engine = engine
        self._spaced = spaced
        self._code = engine.language.partition("_")[0]
        for name, rules in RULE_SETS.get(self._code, {}).items():
            for base, text in rules.items():
                engine.add_rule(str(base), text, f"spellout-cardinal-{name}")
        self.cardinals = [
            name
            for name, rule_set in engine.rulesets.items()
            if _CARDINAL.fullmatch(name) and not rule_set.is_private
        ]
        self.stop = AMBIGUOUS_FROM.get(self._code)
        self._rules: dict[str, list[Rule]] = {}
        self._spelt: dict[tuple[str, int], str | None] = {}
        self._categories: dict[int, str] = {}
        self._plurals: dict[tuple[str, str], str] = {}

    def rules(self, name: str) -> list[Rule]:
        """By ascending base. There are none where CLDR falls back on digits."""
        if name not in self._rules:
            rules = self._rules[name] = []
            rule_set = self._engine.rulesets.get(name, rbnf.RbnfRuleSet(name))
            for base, rule in sorted(rule_set.numeric_rules.items()):
                divisor = 1
                while divisor * rule.radix <= base:
                    divisor *= rule.radix
                parts = tuple(self._parts(rule, name, base, optional=True))
                round_parts = tuple(self._parts(rule, name, base, optional=False))
                if base % divisor and rules and takes(round_parts, REMAINDER):
                    round_parts = rules[-1].round_parts
                rules.append(Rule(base, divisor, parts, round_parts))
        return self._rules[name]

    def rule_for(self, name: str, number: int) -> Rule | None:
        rules = self.rules(name)
        index = bisect_right(rules, number, key=lambda rule: rule.base)
        return rules[index - 1] if index else None

    def spell(self, name: str, number: int) -> str | None:
        """The number in words, or None where the rule set has none for it."""
        if (name, number) not in self._spelt:
            # Stands while the number is being spelt, and so ends a cycle of rules.
            self._spelt[name, number] = None
            text = self._follow(name, number)
            if text and number < 100 and name in self.cardinals:
                text = text.replace(JOINT, "")
            self._spelt[name, number] = text
        return self._spelt[name, number]

    def plural_category(self, count: int) -> str:
        if count not in self._categories:
            self._categories[count] = get_plural_category(self._code, count)
        return self._categories[count]

    def plural(self, part: rbnf.PluralFormatPart, count: int) -> str:
        key = (part.function_name, self.plural_category(count))
        if key not in self._plurals:
            self._plurals[key] = self._plain(part.render(count, self._code))
        return self._plurals[key]

    def signs(self) -> list[tuple[str, str]]:
        """The texts before and after a negative number."""
        found = [(f"{word} ", "") for word in MINUS_WORDS.get(self._code, ())]
        for parts in self._special(rbnf.RbnfSpecialRule.NEGATIVE_NUMBER):
            text = "".join(part if isinstance(part, str) else "\0" for part in parts)
            before, _, after = text.partition("\0")
            found.append((before, after))
        return [sign for sign in dict.fromkeys(found) if _has_letters("".join(sign))]

    def points(self) -> list[str]:
        """The texts between a number's whole part and its decimals."""
        found = [f" {word} " for word in POINT_WORDS.get(self._code, ())]
        for parts in self._special(rbnf.RbnfSpecialRule.IMPROPER_FRACTION):
            if all(isinstance(part, (str, Substitution)) for part in parts):
                found.append("".join(part for part in parts if isinstance(part, str)))
        return list(filter(_has_letters, dict.fromkeys(found)))

    def _special(self, kind: rbnf.RbnfSpecialRule) -> Iterator[list[Part]]:
        for name in self.cardinals:
            rule = self._engine.rulesets[name].special_rules.get(kind)
            if rule:
                yield list(self._parts(rule, name, 0, optional=True))

    def _follow(self, name: str, number: int) -> str | None:
        rule = self.rule_for(name, number)
        if rule is None:
            return None
        quotient, remainder = divmod(number, rule.divisor)
        taken = {QUOTIENT: quotient, REMAINDER: remainder, WHOLE: number}
        text = ""
        for part in rule.parts if remainder else rule.round_parts:
            if isinstance(part, Substitution):
                spelt = self.spell(part.rule_set, taken[part.takes])
                if spelt is None:
                    return None
                text += spelt
            else:
                text += part if isinstance(part, str) else self.plural(part, quotient)
        return text

    def _parts(
        self, rule: rbnf.RbnfRule, name: str, base: int, optional: bool
    ) -> Iterator[Part]:
        for part in rule.parts:
            if isinstance(part, rbnf.TextRulePart):
                yield self._plain(part.text)
            elif isinstance(part, rbnf.ReplaceRulePart):
                yield Substitution(WHOLE, part.ruleset_name)
            elif isinstance(part, rbnf.PluralFormatPart):
                yield part
            elif isinstance(part, rbnf.SubRulePart) and (
                optional or not part.is_optional
            ):
                cut = base >= 100 and (part.is_optional or not self._spaced)
                yield self._plain(part.text_before) + JOINT * cut
                source = part.format_pattern or part.ruleset_name or name
                yield Substitution(part.type.value, source)
                yield JOINT * cut + self._plain(part.text_after)

    def _plain(self, text: str) -> str:
        """In lower case, with a space for all that separates words."""
        for old, new in RESPELT.get(self._code, {}).items():
            text = text.replace(old, new)
        return _SEPARATOR.sub(" ", text.lower().replace("\u200b", JOINT))


def takes(parts: tuple[Part, ...], what: str) -> bool:
    return any(isinstance(p, Substitution) and p.takes == what for p in parts)


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))


@cache
def rule_sets_of(language: Language) -> RuleSets | None:
    supported = rbnf.RbnfEngine.get_supported_languages()
    for name in locale_names(language.tag):
        name = "no" if name == "nb" else name
        if name in supported:
            return RuleSets(rbnf.RbnfEngine.for_language(name), language.spaced)
    return None
