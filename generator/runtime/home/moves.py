"""The recogniser, stepped by stretches of text. All homes share this.

For each set of stacks and each word it remembers the tokens that can begin there, and
the stacks after them. A token's terminal says its list and slot, so the tokens of a
sentence are its meaning, and no tree is needed.
"""

from __future__ import annotations

import re
from typing import Any

from ..core.glr import reduce_all
from ..core.graphs import bits
from ..core.recogniser import Recogniser, Stacks
from ..core.rows import Memo
from ..core.tables import State, Tables
from .digits import leading_number
from .phrases import (
    AFTER_DIGITS,
    ListedPhrase,
    PhraseIndex,
)
from .source import HomeSource

# hassil's ranking as one number, of which less is better: the longest name, then the
# fewest wildcards, the most literal text, and the fewest characters in wildcards.
_NAME_COST, WILDCARD_COST, _LITERAL_COST = -(1 << 84), 1 << 56, -(1 << 28)
# Whether a token that wants a space before it, and one that wants none, may begin.
WANTS_SPACE, WANTS_NONE = 1, 2
_NUMBER_STARTS = tuple("-0123456789")
_CHARACTERS = re.compile(r"[0-9]+|.")

# A phrase, its terminal if it is a list's, the stacks after it, and its cost.
Move = tuple[ListedPhrase, int, Stacks, int]
# Those of phrases; each wildcard's terminal, the stacks after it and what may follow
# there; and the terminals of the open classes that may begin.
WordMoves = tuple[list[Move], list[tuple[int, Stacks, int]], int]


class TextStretch:
    """A word with the space before it, or the rest of a word."""

    __slots__ = ("answers", "leaps", "phrases", "spaced", "terminals", "word")

    def __init__(self, text: str, index: PhraseIndex, numbers: int) -> None:
        self.spaced = text[:1] == " "
        self.word = text[self.spaced :]
        self.phrases = index.at(self.word)
        # Those that could begin here, or the end; but no wildcard or open class.
        self.terminals = (
            numbers if self.word.startswith(_NUMBER_STARTS) else int(not text)
        )
        for phrase in self.phrases:
            self.terminals |= phrase.spaced | phrase.attached
        self.answers: dict[tuple[Stacks, int], WordMoves] = {}
        self.leaps: dict[int, int] = {}


class Moves(HomeSource):
    def __init__(self, tables: Tables) -> None:
        super().__init__(tables)
        self.recogniser = Recogniser(tables)
        self.stretches: dict[str, TextStretch] = {}
        # What the homes that are alike in their entries' contexts can still say.
        self.prospects: dict[Any, Any] = {}
        self._shifts: dict[tuple[Stacks, int], list[tuple[int, Stacks]]] = {}
        self._endings: dict[Stacks, list[tuple[int, int, int]]] = {}
        self._actions: Memo[int] = Memo(_terminals_with_actions)

    def stretch(self, text: str) -> TextStretch:
        stretch = TextStretch(text, self.index, self.kinds["number"])
        self.recogniser.remember(self.stretches, text, stretch)
        return stretch

    def leap(self, stretch: TextStretch, awaited: int, is_whole: bool) -> int:
        """How far a wildcard goes at least, if one of these terminals must follow it.

        It does not end inside a number, and no word begins right after a letter.
        """
        word, at = stretch.word, 0
        for part in _CHARACTERS.finditer(word):
            at = part.end()
            wanted = awaited & self.attached if part[0].isalnum() else awaited
            if wanted & self.kinds["words"] or not is_whole:
                break
            rest = word[at:]
            if (
                wanted
                and wanted & (self.stretches.get(rest) or self.stretch(rest)).terminals
            ):
                break
        if is_whole:
            self.recogniser.remember(stretch.leaps, awaited, stretch.spaced + at)
        return stretch.spaced + at

    def at(self, stacks: Stacks, stretch: TextStretch, flavours: int) -> WordMoves:
        possible, word = self._possible(stacks), stretch.word
        listed = []
        for phrase in stretch.phrases if possible & stretch.terminals else ():
            if among := possible & _among(phrase, flavours):
                listed += self.by_phrase(stacks, phrase, among)
        wanted = possible if flavours & WANTS_SPACE else possible & self.attached_lists
        wanted &= -1 if flavours & WANTS_NONE else ~self.attached_lists
        # A space may always stand before digits and wildcards.
        unlisted = (possible if stretch.spaced else wanted) if word else 0
        numbers = unlisted & stretch.terminals & self.kinds["number"]
        for terminal in bits(numbers) if numbers else ():
            if number := leading_number(self.tables.forms[terminal], word):
                text, value = number
                digits = ListedPhrase(
                    text, text, -1, 0, AFTER_DIGITS, 0, {"value": value}
                )
                listed += self.by_phrase(stacks, digits, 1 << terminal)
        wildcards = [
            (terminal, after, self._possible(after))
            for terminal, after in self._shifted(stacks, unlisted & self.kinds["text"])
        ]
        found = listed, wildcards, wanted & self.kinds["words"]
        self.recogniser.remember(stretch.answers, (stacks, flavours), found)
        return found

    def by_phrase(self, stacks: Stacks, phrase: ListedPhrase, among: int) -> list[Move]:
        """The moves of a phrase as any of some terminals."""
        found = []
        for terminal, after in self._shifted(
            stacks, among & (phrase.spaced | phrase.attached)
        ):
            form = self.tables.forms.get(terminal)
            cost = phrase.literal * _LITERAL_COST
            if form and form["slot"] == "name":
                cost += len(phrase.shown) * _NAME_COST
            found.append((phrase, terminal if form else 0, after, cost))
        return found

    def _shifted(self, stacks: Stacks, among: int) -> list[tuple[int, Stacks]]:
        found = self._shifts.get((stacks, among)) if among else []
        if found is None:
            found = [(t, after) for t in bits(among) if (after := stacks.shift(t))]
            self.recogniser.remember(self._shifts, (stacks, among), found)
        return found

    def _possible(self, stacks: Stacks) -> int:
        """The tables' bound on what may follow, which is cheaper than the exact set."""
        terminals = 0
        for top in stacks.tops:
            terminals |= self._actions[top.state]
        return terminals

    def endings(self, stacks: Stacks) -> list[tuple[int, int, int]]:
        """The (rule, group, edges) of the templates that end here, in their order."""
        found = self._endings.get(stacks)
        if found is None:
            level = reduce_all(stacks.tops, 1)
            ended = {r.rule for node in level for r in node.state.reductions}
            meanings = [(r, self.tables.rules[r].meaning) for r in sorted(ended)]
            found = [(rule, m[0], m[1]) for rule, m in meanings if m]
            self.recogniser.remember(self._endings, stacks, found)
        return found


def _among(phrase: ListedPhrase, flavours: int) -> int:
    spaced = phrase.spaced if flavours & WANTS_SPACE else 0
    return spaced | phrase.attached if flavours & WANTS_NONE else spaced


def _terminals_with_actions(state: State) -> int:
    terminals = state.shifts
    for reduction in state.reductions:
        terminals |= reduction.lookaheads
    return terminals
