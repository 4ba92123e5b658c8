"""All ways to cut a text into tokens, followed side by side (Viterbi's algorithm).

A thread is a set of stacks, the effect of its entries on the context, and what it read
last. Threads that are equal at one offset have one future, so only the best is kept,
and the work is linear in the text even where wildcards could end anywhere.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ..core.recogniser import Stacks
from .lexicon import HomeLexicon
from .moves import WANTS_NONE, WANTS_SPACE, WILDCARD_COST, Move
from .phrases import IN_WILDCARD, ListedPhrase

# The lists that were matched, as a linked list (terminal, entry, start, end, those
# before). A wildcard has no entry, and its end is not known while a thread is in it.
Captures = Any
Threads = dict[tuple[Stacks, int, int], tuple[int, Captures]]
# By what was read last: which tokens may begin without a space, and after one.
Spacing = Sequence[tuple[int, int]]

_EITHER = WANTS_SPACE | WANTS_NONE
_STRICT, _OPEN, _LOOSE = (
    (WANTS_NONE, WANTS_SPACE),
    (WANTS_NONE, _EITHER),
    (_EITHER,) * 2,
)
# Words are spaced as their template says, unless they cannot be listed.
AS_WORDS: Spacing = (_STRICT, _STRICT, _STRICT, _OPEN, _OPEN)
# In a text, hassil is more generous.
AS_TYPED: Spacing = (_STRICT, _OPEN, _LOOSE, _LOOSE, _OPEN)
_UNSPACED: Spacing = (_LOOSE,) * 5
_CHARACTER = re.compile(r"[0-9]+|.|$")
# A word is looked at this far, or as far as the longest phrase reaches.
_WINDOW = 32


class HomePlace(NamedTuple):
    """A thread between two words."""

    stacks: Stacks
    effect: int
    last: int
    owed: str = ""  # the words of an entry that has begun
    wildcard: int = 0  # the terminal of the one that it is in


class TokenChart:
    def __init__(self, lexicon: HomeLexicon) -> None:
        self._lexicon = lexicon
        self._moves = lexicon.moves

    @cached_property
    def _window(self) -> int:
        return max(_WINDOW, self._moves.index.longest, self._lexicon.names.longest)

    def run(
        self,
        folded: str,
        cased: str,
        agenda: dict[int, Threads],
        spacing: Spacing,
        trail: dict[int, list[HomePlace]] | None = None,
    ) -> Threads:
        """From threads by their offsets to those at the end of the text.

        The `trail` gets those at each offset, and the entries that break off there.
        """
        moves, window, size = self._moves, self._window, len(folded)
        known = moves.known
        spacing = spacing if moves.spaced else _UNSPACED
        while agenda:
            at = min(agenda)
            threads = agenda.pop(at)
            if trail is not None:
                trail.setdefault(at, []).extend(_places_of(threads))
            if at == size:
                return threads
            spaced = folded[at] == " "
            start = at + spaced
            stop = folded.find(" ", start, start + window)
            stretch = folded[at : start + window if stop < 0 else stop]
            entries = None
            for key, (cost, captures) in threads.items():
                stacks, effect, last = key
                flavours = spacing[last][spaced]
                question = stacks, stretch, last << 2 | flavours
                answer = known.get(question)
                if answer is None:
                    answer = moves.at(stacks, stretch, last, flavours)
                    moves.recogniser.remember(known, question, answer)
                listed, wildcards, classes = answer
                if last == IN_WILDCARD:
                    end = self._wildcard_step(folded, start, stacks)
                    _arrive(agenda, end, key, cost + end - at, captures)
                    captures = (*captures[:3], at, captures[4])
                for terminal, after in wildcards:
                    end = self._wildcard_step(folded, start, after)
                    price = cost + WILDCARD_COST + end - start
                    begun = terminal, None, start, size, captures
                    _arrive(agenda, end, (after, effect, IN_WILDCARD), price, begun)
                if classes:
                    if entries is None:
                        entries = self._entries(folded, cased, start, stretch, trail)
                    if entries:
                        listed = listed + self._of_entries(stacks, entries, classes)
                for phrase, terminal, after, price in listed:
                    key = after, effect | phrase.effect, phrase.last
                    if folded.startswith(phrase.folded, start):
                        end = start + len(phrase.folded)
                        more = (
                            (terminal, phrase, start, end, captures)
                            if terminal
                            else captures
                        )
                        _arrive(agenda, end, key, cost + price, more)
                    elif trail is not None:
                        _break_off(trail, folded, start, phrase, key)
        return {}

    def _entries(
        self, folded: str, cased: str, start: int, stretch: str, trail: object
    ) -> list[ListedPhrase]:
        """Those of the open classes that begin at an offset."""
        lexicon = self._lexicon
        found = lexicon.names.at(stretch.lstrip())
        if trail is None:
            found = [entry for entry in found if folded.startswith(entry.folded, start)]
        if lexicon.functions:
            found += lexicon.computed(cased[start : _word_end(cased, start)])
        return found

    def _of_entries(
        self, stacks: Stacks, entries: list[ListedPhrase], classes: int
    ) -> list[Move]:
        by_phrase = self._moves.by_phrase
        return [
            m
            for e in entries
            for m in by_phrase(stacks, e, classes & (e.spaced | e.attached))
        ]

    def _wildcard_step(self, text: str, start: int, stacks: Stacks) -> int:
        """The next offset where a wildcard could end, which is not inside a number."""
        if self._moves.may_attach(stacks):
            character = _CHARACTER.match(text, start)
            return character.end() if character else len(text)
        return _word_end(text, start)


def _word_end(text: str, start: int) -> int:
    end = text.find(" ", start)
    return len(text) if end < 0 else end


def _arrive(
    agenda: dict[int, Threads],
    at: int,
    key: tuple[Stacks, int, int],
    cost: int,
    captures: Captures,
) -> None:
    threads = agenda.get(at)
    if threads is None:
        agenda[at] = {key: (cost, captures)}
    elif key not in threads or cost < threads[key][0]:
        threads[key] = cost, captures


def _places_of(threads: Threads) -> list[HomePlace]:
    return [
        HomePlace(*key, "", captures[0] if key[2] == IN_WILDCARD else 0)
        for key, (_, captures) in threads.items()
    ]


def _break_off(
    trail: dict[int, list[HomePlace]],
    text: str,
    start: int,
    phrase: ListedPhrase,
    key: tuple[Stacks, int, int],
) -> None:
    """Note an entry after each of its words that the text has."""
    words, at = phrase.shown.split(" "), start - 1
    for count, word in enumerate(phrase.folded.split(" ")[:-1], 1):
        if text[at + 1 : _word_end(text, at + 1)] != word:
            return
        at += 1 + len(word)
        trail.setdefault(at, []).append(HomePlace(*key, " ".join(words[count:])))
