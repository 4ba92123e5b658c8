"""Rules with values, kept small: equal nonterminals are one, and so are equal endings.

A table of spellings is factored by its first words. What follows a word is counted
from its least value, so `twenty` and `thirty` are followed by the same nonterminal.
That is the minimal acyclic automaton with weights pushed to the front.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from .cldr import JOINT

ATTACHED = "~"

Words = tuple[str, ...]

_PIECE = re.compile(f"([ {JOINT}]*)([^ {JOINT}]+)")


class NumeralRule(NamedTuple):
    """Its value is the constant plus each nonterminal's value times its factor."""

    lhs: int
    rhs: tuple[int | str, ...]
    constant: int
    factors: tuple[int, ...]


class Phrase(NamedTuple):
    """A rule without its left side."""

    rhs: tuple[int | str, ...] = ()
    constant: int = 0
    factors: tuple[int, ...] = ()

    def then(self, other: Phrase, factor: int = 1) -> Phrase:
        return Phrase(
            self.rhs + other.rhs,
            self.constant + factor * other.constant,
            self.factors + tuple(factor * inner for inner in other.factors),
        )


def words_of(text: str) -> Words:
    """Each word or piece. One that follows no space begins with ATTACHED."""
    return tuple(
        word if " " in gap else ATTACHED + word for gap, word in _PIECE.findall(text)
    )


def saying(words: Words, value: int = 0) -> Phrase:
    rhs: list[str] = []
    for word in words:
        rhs += (ATTACHED, word[1:]) if word[0] == ATTACHED else (word,)
    return Phrase(tuple(rhs), value)


class Nonterminals:
    def __init__(self) -> None:
        self._numbers: dict[tuple[Phrase, ...], int] = {}

    def either(self, phrases: Iterable[Phrase]) -> list[Phrase]:
        """At most one phrase that stands for all of these."""
        choices = tuple(dict.fromkeys(phrases))
        if len(choices) <= 1:
            return list(choices)
        number = self._numbers.setdefault(choices, len(self._numbers))
        return [Phrase((number,), 0, (1,))]

    def factored(self, table: Iterable[tuple[Words, int]]) -> list[Phrase]:
        """The phrases for spellings with their values. None of them is empty."""
        phrases = []
        endings: dict[str, list[tuple[Words, int]]] = {}
        for words, value in table:
            if len(words) == 1:
                phrases.append(saying(words, value))
            else:
                endings.setdefault(words[0], []).append((words[1:], value))
        for word, rests in endings.items():
            least = min(value for _, value in rests)
            choices = self.factored((rest, value - least) for rest, value in rests)
            (ending,) = self.either(sorted(choices, key=_by_value))
            phrases.append(saying((word,), least).then(ending))
        return phrases

    def rules(self, start: list[Phrase]) -> list[NumeralRule]:
        """The rules that `start` leads to, numbered in the order of their first use."""
        choices = list(self._numbers)
        renumbered: dict[int, int] = {}
        pending = [tuple(dict.fromkeys(start))]
        rules = []
        for lhs, phrases in enumerate(pending):
            for rhs, constant, factors in phrases:
                for symbol in rhs:
                    if isinstance(symbol, int) and symbol not in renumbered:
                        renumbered[symbol] = len(pending)
                        pending.append(choices[symbol])
                rhs = tuple(renumbered[s] if isinstance(s, int) else s for s in rhs)
                rules.append(NumeralRule(lhs, rhs, constant, factors))
        return rules


def _by_value(phrase: Phrase) -> tuple[int, str]:
    return phrase.constant, str(phrase.rhs)
