"""Grammar rules for the numbers of a class in words: sign, whole part and decimals."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from .cldr import RuleSets, rule_sets_of
from .factoring import ATTACHED, Nonterminals, NumeralRule, Phrase, saying, words_of
from .languages import Language
from .number_sets import Numbers, between, negated, numbers, size
from .whole import Style, WholeNumbers

__all__ = ["ATTACHED", "NumeralRule", "numeral_rules", "spellings"]

# Up to this many numbers, one that its language writes solid is one word.
_SOLID_UP_TO = 1_024
# The rule sets that read out decimals, where a language has them.
_PLAIN = ("spellout-numbering", "spellout-cardinal", "spellout-cardinal-sinokorean")


def numeral_rules(
    language: Language, values: Sequence[range], scale: int = 1
) -> list[NumeralRule]:
    """Rules whose nonterminal 0 derives the spellings of each v / scale, with value v.

    The ranges ascend and are disjoint, and `scale` is a power of ten. There are no
    rules if CLDR has no words for these numbers. Raises ValueError if they are so
    many and so irregular that they need too many.
    """
    sets = rule_sets_of(language)
    if sets is None:
        return []
    return _Speller(sets, scale, size(values) <= _SOLID_UP_TO).rules(numbers(values))


def spellings(language: Language, value: int, scale: int = 1) -> list[tuple[str, ...]]:
    """The ways to say value / scale, each as its words."""
    rules = numeral_rules(language, [range(value, value + 1)], scale)

    def derived(symbol: int | str) -> Iterator[tuple[str, ...]]:
        if isinstance(symbol, str):
            yield () if symbol == ATTACHED else (symbol,)
        for rule in rules:
            if rule.lhs == symbol:
                for parts in product(*map(derived, rule.rhs)):
                    yield sum(parts, ())

    return list(derived(0))


class _Speller:
    def __init__(self, sets: RuleSets, scale: int, solid: bool) -> None:
        self._sets = sets
        self._scale = scale
        self._nonterminals = Nonterminals()
        self._either = self._nonterminals.either
        self._whole = WholeNumbers(sets, self._nonterminals, solid)
        self._plain = [name for name in sets.cardinals if name in _PLAIN]
        self._known: dict[tuple[str, Numbers, int], list[Phrase]] = {}

    def rules(self, values: Numbers) -> list[NumeralRule]:
        start = self._unsigned(" ", between(values, 0))
        amounts = between(negated(values), 1)
        for before, after in self._sets.signs() if amounts else ():
            start += [
                _text(" " + before).then(amount, -1).then(_text(after))
                for amount in self._either(self._unsigned(_gap(before), amounts))
            ]
        return self._nonterminals.rules(start)

    def _unsigned(self, gap: str, values: Numbers) -> list[Phrase]:
        styles = [Style(gap, name) for name in self._sets.cardinals]
        if self._scale == 1:
            return list(self._whole.phrases(styles, values))
        found: list[Phrase] = []
        for wholes, fractions in self._whole.divided(values, self._scale):
            phrases = self._whole.phrases(styles, wholes)
            for whole in self._either(phrases):
                whole = Phrase().then(whole, self._scale)
                if fractions[0].start:
                    found += map(whole.then, self._either(self._decimals(fractions)))
                else:
                    found.append(whole)
        return found

    def _decimals(self, fractions: Numbers) -> list[Phrase]:
        """The point, then digits (`two five`), or two as one (`twenty five`)."""
        found: list[Phrase] = []
        for point in self._sets.points():
            gap = _gap(point)
            phrases = list(self._digits(gap, fractions, self._scale))
            if self._scale >= 100:
                unit = self._scale // 100
                from_ten = between(fractions, 10 * unit)
                for pairs, rest in self._whole.divided(from_ten, unit):
                    if not rest[0].start:
                        spelt = self._plainly(gap, pairs)
                        phrases += [Phrase().then(pair, unit) for pair in spelt]
            found += map(_text(point).then, self._either(phrases))
        return found

    def _digits(self, gap: str, fractions: Numbers, scale: int) -> list[Phrase]:
        """Digit by digit, up to the last that is not zero."""
        key = (gap, fractions, scale)
        if key not in self._known:
            found = self._known[key] = []
            unit = scale // 10
            for digits, rest in self._whole.divided(fractions, unit):
                tails = self._digits(gap, rest, unit) if rest[0].start else [Phrase()]
                found += [
                    Phrase().then(digit, unit).then(tail)
                    for digit in self._plainly(gap, digits)
                    for tail in self._either(tails)
                ]
        return self._known[key]

    def _plainly(self, gap: str, values: Numbers) -> list[Phrase]:
        styles = [Style(gap, name) for name in self._plain]
        return self._either(self._whole.phrases(styles, values))


def _text(text: str) -> Phrase:
    return saying(words_of(text))


def _gap(text: str) -> str:
    return " " if text.endswith(" ") else ""
