"""The phrases for a set of whole numbers, in several of CLDR's rule sets at once.

Numbers below 1,000 are spelt one by one and factored. For larger ones, CLDR's rule is
applied to whole sets: its text stands around one nonterminal for the quotients and one
for the remainders. Rule sets that write the same text there share one phrase, as in a
subset construction, so that a spelling common to several genders has one derivation.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from .cldr import JOINT, QUOTIENT, REMAINDER, WHOLE, Part, RuleSets, Substitution, takes
from .factoring import ATTACHED, Nonterminals, Phrase, Words, saying, words_of
from .number_sets import Division, Numbers, between, listed, members, size

_SPELT_BELOW = 1_000


class Style(NamedTuple):
    """A rule set, and the text that stands before what it spells."""

    before: str
    rule_set: str


class _Hole(NamedTuple):
    values: Numbers
    factor: int


class _Form(NamedTuple):
    """A rule applied to a set of numbers, with a style for each hole."""

    items: tuple[Phrase | _Hole, ...]
    styles: tuple[Style, ...]


class WholeNumbers:
    def __init__(self, sets: RuleSets, nonterminals: Nonterminals, solid: bool) -> None:
        """With `solid`, every number is spelt one by one, and no word is cut."""
        self._sets = sets
        self._nonterminals = nonterminals
        self._solid = solid
        self.divided = Division()
        self._known: dict[tuple[tuple[Style, ...], Numbers], list[Phrase]] = {}

    def phrases(self, styles: list[Style], values: Numbers) -> list[Phrase]:
        values = between(values, 0, self._sets.stop)
        key = (tuple(sorted(set(styles))), values)
        if key not in self._known:
            stop = None if self._solid else _SPELT_BELOW
            found = self._spelt(key[0], between(values, 0, stop))
            if stop:
                found += self._composed(key[0], between(values, stop))
            self._known[key] = found
        return self._known[key]

    def _spelt(self, styles: tuple[Style, ...], values: Numbers) -> list[Phrase]:
        """A spelling that two of the numbers share is left out."""
        table: dict[Words, dict[int, Words]] = {}
        for value in members(values):
            texts = []
            for before, rule_set in styles:
                text = self._sets.spell(rule_set, value)
                if text:
                    whole = self._solid or value < 100
                    texts.append(before + (text.replace(JOINT, "") if whole else text))
            for words in filter(None, map(words_of, dict.fromkeys(texts))):
                bare = tuple(word.lstrip(ATTACHED) for word in words)
                meanings = table.setdefault(bare, {})
                meanings[value] = max(words, meanings.get(value, ()), key=_attachments)
        return self._nonterminals.factored(
            (words, value)
            for meanings in table.values()
            for value, words in meanings.items()
            if len(meanings) == 1
        )

    def _composed(self, styles: tuple[Style, ...], values: Numbers) -> list[Phrase]:
        merged: dict[tuple[Phrase | _Hole, ...], list[tuple[Style, ...]]] = {}
        for stretch in self._stretches(styles, values):
            for style in styles:
                for form in self._forms(style, stretch):
                    merged.setdefault(form.items, []).append(form.styles)
        found = []
        for items, choices in merged.items():
            hole_styles = zip(*choices)
            phrases = [Phrase()]
            for item in items:
                if isinstance(item, _Hole):
                    inner = self.phrases(list(next(hole_styles)), item.values)
                    inner = self._nonterminals.either(inner)
                    phrases = [a.then(b, item.factor) for a in phrases for b in inner]
                else:
                    phrases = [phrase.then(item) for phrase in phrases]
            found += phrases
        return found

    def _stretches(self, styles: tuple[Style, ...], values: Numbers) -> list[Numbers]:
        """The numbers, cut wherever one of the styles passes to another rule."""
        names = [style.rule_set for style in styles]
        cuts = {0}
        for name in names:
            for rule in self._sets.rules(name):
                cuts |= {rule.base, 2 * rule.divisor}
                names += [n for n in _delegates(rule.parts) if n not in names]
        bounds: list[int | None] = [*sorted(cuts), None]
        stretches = (between(values, a or 0, b) for a, b in pairwise(bounds))
        return list(filter(None, stretches))

    def _forms(self, style: Style, values: Numbers) -> Iterator[_Form]:
        """The forms for numbers that all fall under one rule."""
        rule = self._sets.rule_for(style.rule_set, values[0].start)
        if rule is None:
            return
        if takes(rule.parts, WHOLE):
            yield from self._delegated(style.before, rule.parts, values)
            return
        for quotients, remainders in self.divided(values, rule.divisor):
            parts = rule.parts if remainders[0].start else rule.round_parts
            for counts in self._agreeing(parts, quotients):
                holes = {
                    QUOTIENT: _Hole(counts, rule.divisor),
                    REMAINDER: _Hole(remainders, 1),
                }
                yield from self._filled(style.before, parts, holes)

    def _delegated(
        self, before: str, parts: tuple[Part, ...], values: Numbers
    ) -> Iterator[_Form]:
        """A rule that leaves the number to another rule set, after some text."""
        texts = [before]
        for part in parts:
            if isinstance(part, str):
                texts = [text + part for text in texts]
            elif isinstance(part, Substitution) and part.takes == WHOLE:
                for text in texts:
                    yield from self._forms(Style(text, part.rule_set), values)
            elif isinstance(part, Substitution):
                # Portuguese picks its `e` by the last digits. Both are accepted.
                bases = [rule.base for rule in self._sets.rules(part.rule_set)]
                picks = [self._sets.spell(part.rule_set, base) for base in bases]
                texts = [text + pick for text in texts for pick in picks if pick]

    def _agreeing(self, parts: tuple[Part, ...], quotients: Numbers) -> list[Numbers]:
        """The quotients, grouped by the plural that follows them."""
        if all(isinstance(part, (str, Substitution)) for part in parts):
            return [quotients]
        groups: dict[str, list[int]] = {}
        for count in members(quotients):
            groups.setdefault(self._sets.plural_category(count), []).append(count)
        return list(map(listed, groups.values()))

    def _filled(
        self, text: str, parts: tuple[Part, ...], holes: dict[str, _Hole]
    ) -> Iterator[_Form]:
        """The rule's form, unless it leaves something open that tells numbers apart."""
        items: list[Phrase | _Hole] = []
        styles = []
        unsaid = dict(holes)
        for part in parts:
            if isinstance(part, str):
                text += part
            elif not isinstance(part, Substitution):
                text += self._sets.plural(part, holes[QUOTIENT].values[0].start)
            elif (values := holes[part.takes].values) in (listed([0]), listed([1])):
                # These often fuse with the text, or are not said at all.
                spelt = self._sets.spell(part.rule_set, values[0].start)
                if spelt is None:
                    return
                text += JOINT + spelt + JOINT if values[0].start else spelt
            else:
                gap = " " if text.rstrip(JOINT).endswith(" ") else ""
                items += [saying(words_of(text)), unsaid.pop(part.takes)]
                styles.append(Style(gap, part.rule_set))
                text = ""
        if all(size(hole.values) == 1 for hole in unsaid.values()):
            value = sum(hole.values[0].start * hole.factor for hole in unsaid.values())
            yield _Form((*items, saying(words_of(text), value)), tuple(styles))


def _delegates(parts: tuple[Part, ...]) -> list[str]:
    return [
        p.rule_set for p in parts if isinstance(p, Substitution) and p.takes == WHOLE
    ]


def _attachments(words: Words) -> tuple[int, int]:
    return len(words), sum(word[0] == ATTACHED for word in words)
