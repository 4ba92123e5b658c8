"""All ways to cut a text into tokens, followed side by side (Viterbi's algorithm).

A thread is a set of stacks, the effect of its entries on the context, and what it read
last. Threads that are equal at one offset have one future, so only the best is kept,
and the work is linear in the text even where wildcards could end anywhere.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ..core.recogniser import Stacks
from .lexicon import HomeLexicon
from .moves import WANTS_NONE, WANTS_SPACE, WILDCARD_COST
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
        self._classes = lexicon.moves.kinds["words"]

    @cached_property
    def _window(self) -> int:
        return 2 + max(_WINDOW, self._moves.index.longest, self._lexicon.names.longest)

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
        known, is_typed = moves.stretches, spacing is AS_TYPED
        spacing = spacing if moves.spaced else _UNSPACED
        # Threads in a wildcard wait here, with their cost less the offset. They wake at
        # `pause`, the next place where one of the `awaited` terminals may begin.
        waiting = {k: v for k, v in agenda.get(0, {}).items() if k[2] == IN_WILDCARD}
        pause, awaited = size + 1, -1 if waiting or trail is not None else 0
        while agenda or waiting:
            at = min(agenda) if agenda else pause
            at, threads = (at, agenda.pop(at, {})) if at <= pause else (pause, {})
            stop = folded.find(" ", at + 1, at + window)
            text = folded[at : at + window if stop < 0 else stop]
            stretch = known.get(text) or moves.stretch(text)
            spaced, answers, entries = stretch.spaced, stretch.answers, None
            start = at + spaced
            if at == pause:
                if awaited & self._classes:
                    entries = self._entries(folded, cased, start, stretch.word, trail)
                if entries or awaited & stretch.terminals or trail:
                    for key, (cost, captures) in waiting.items():
                        threads[key] = cost + at, (*captures[:3], at, captures[4])
            if trail is not None:
                trail.setdefault(at, []).extend(_places_of(threads))
            if at == size:
                return threads
            for (stacks, effect, last), (cost, captures) in threads.items():
                flavours = spacing[last][spaced]
                if last == IN_WILDCARD and is_typed and not folded[at - 1].isalnum():
                    flavours = _EITHER
                found = answers.get((stacks, flavours))
                listed, texts, classes = found or moves.at(stacks, stretch, flavours)
                for terminal, after, follow in texts if last != IN_WILDCARD else ():
                    key = after, effect, IN_WILDCARD
                    price = cost + WILDCARD_COST - start
                    if key not in waiting or price < waiting[key][0]:
                        waiting[key] = price, (terminal, None, start, size, captures)
                    pause, awaited = at, awaited | follow
                if classes and entries is None:
                    entries = self._entries(folded, cased, start, stretch.word, trail)
                for entry in entries if classes and entries else ():
                    listed = listed + moves.by_phrase(stacks, entry, classes)
                for phrase, terminal, after, price in listed:
                    key = after, effect | phrase.effect, phrase.last
                    if folded.startswith(phrase.folded, start):
                        end, price = start + len(phrase.folded), price + cost
                        ahead = agenda.get(end) or agenda.setdefault(end, {})
                        if key not in ahead or price < ahead[key][0]:
                            said = terminal, phrase, start, end, captures
                            ahead[key] = price, said if terminal else captures
                    elif trail is not None:
                        _break_off(trail, folded, start, phrase, key)
            if waiting and not at < pause <= size:
                is_whole = len(text) < window
                leap = is_whole and stretch.leaps.get(awaited)
                pause = at + (leap or moves.leap(stretch, awaited, is_whole))
        return {}

    def _entries(
        self, folded: str, cased: str, start: int, word: str, trail: object
    ) -> list[ListedPhrase]:
        """Those of the open classes that begin at an offset."""
        lexicon = self._lexicon
        found = lexicon.names.at(word)
        if found and trail is None:
            found = [entry for entry in found if folded.startswith(entry.folded, start)]
        if word and lexicon.functions:
            found += lexicon.computed(cased[start : _word_end(cased, start)])
        return found


def _word_end(text: str, start: int) -> int:
    end = text.find(" ", start)
    return len(text) if end < 0 else end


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
    for read, word in enumerate(phrase.folded.split(" ")[:-1], 1):
        if text[at + 1 : _word_end(text, at + 1)] != word:
            return
        at += 1 + len(word)
        trail.setdefault(at, []).append(HomePlace(*key, " ".join(words[read:])))
