"""All that can be listed, found by the word that it begins in.

A phrase is a piece of a template, a list's value, a number in words, or a name. It may
begin or end inside a word of the text, and it may run over several.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

# What came last, which decides whether a space may or must come next.
AFTER_PIECE, AFTER_ELISION, AFTER_ENTRY, AFTER_DIGITS, IN_WILDCARD = range(5)


class ListedPhrase(NamedTuple):
    folded: str
    shown: str
    spaced: int  # its terminals where a space precedes it
    attached: int  # and where none does
    last: int  # what it counts as once it is read
    literal: int  # how much it counts as literal text
    attributes: Mapping[str, Any] = {}  # an entry's value and context
    effect: int = 0


class PhraseIndex:
    def __init__(self, phrases: Iterable[ListedPhrase]) -> None:
        self._by_head: dict[str, list[ListedPhrase]] = {}
        for phrase in phrases:
            head, space, _ = phrase.folded.partition(" ")
            self._by_head.setdefault(head + space, []).append(phrase)
        lengths: dict[str, set[int]] = {}
        for head in self._by_head:
            if head[-1] != " ":
                lengths.setdefault(head[0], set()).add(len(head))
        self._lengths = {letter: sorted(found) for letter, found in lengths.items()}
        self.longest = max(map(len, self._by_head), default=0)

    def at(self, word: str) -> list[ListedPhrase]:
        """Those that the word begins with, and longer ones whose first word it is."""
        found = [*self._by_head.get(word + " ", ())]
        for length in self._lengths.get(word[:1], ()):
            if length > len(word):
                break
            found += self._by_head.get(word[:length], ())
        return found


def piece_spelling(text: str, attached: bool) -> str:
    """A piece as `WORDS` has it: `~s` is attached, and `\\~` begins a word."""
    return "~" + text if attached else "\\" * (text[0] in "~\\") + text


def piece_of(spelling: str) -> tuple[str, bool]:
    """The inverse of `piece_spelling`."""
    return spelling[spelling[0] in "~\\" :], spelling[0] == "~"
