"""Names with their marks or without: `wake up` for `Wake-Up`, `bobs` for `Bob's`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property

from ..core.cursor import Prefix
from .scanner import Chain, Scanned, Scanner
from .spelling import STRAY, Line, fold_spelling, without_umlauts

# Marks between digits belong to a number, and are never left out.
_INNER_MARKS = re.compile(r"(?<!\d)[-_.,:/'()\u2010-\u2014]+|[-_.,:/'()]+(?!\d)")
_MAX_PARTS = 6


def name_keys(word: str) -> set[str]:
    """The folded ways to type a word with marks in it, each a space or left out."""
    if word.isalnum() or (word[1:2].isdigit() and word[0] in "-."):
        return set()
    if " " in word.strip():  # A yacc alias.
        return {_typed_key(word)}
    first, *parts = _INNER_MARKS.split(fold_spelling(word).strip(STRAY).lstrip("#"))
    if not first or len(parts) >= _MAX_PARTS or not (parts or word[0] == "#"):
        return set()
    keys = [first]
    for part in parts:
        keys = [key + gap + part for key in keys for gap in (" ", "")]
    return {*keys, *map(without_umlauts, keys)}


def _typed_key(text: str) -> str:
    return " ".join(_INNER_MARKS.sub(" ", fold_spelling(text).replace("'", "")).split())


class NameScanner(Scanner):
    @cached_property
    def _marks(self) -> dict[str, None]:
        """The words that are nothing but marks, as keys."""
        listed = self.stepper.lexicon.listed
        return {word: None for word in listed if not word.strip(STRAY)}

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for word in self.stepper.lexicon.listed:
            for key in name_keys(word):
                index.setdefault(key, []).append(word)
        return index

    @cached_property
    def _first_parts(self) -> set[str]:
        return {key.split()[0] for key in self._by_key if " " in key}

    def _may_go_on(self, line: Line) -> bool:
        """Whether a name could begin in this text, and go on after a space."""
        parts = (part for p in line.pieces for part in _typed_key(p.text).split())
        return bool(self._by_key) and not self._first_parts.isdisjoint(parts)

    def _other_steps(
        self, line: Line, at: int, prefix: Prefix, chain: Chain
    ) -> Iterator[Scanned]:
        step, among = self.stepper.step, self._spelt & prefix.stacks.terminals
        index = line.piece_after(at)
        if self._by_key and index is not None:
            start = line.starts[index]
            for end in line.ends[index : index + _MAX_PARTS]:
                for word in self._by_key.get(_typed_key(line.text[start:end]), ()):
                    if after := step(prefix, word, self._spelt):
                        yield end, after, (word, start, end, among, chain)
        # A mark that is a word of a name need not be typed.
        for entry in prefix.unfinished:
            for mark in self._marks:
                if mark in entry.trie.branches and (after := step(prefix, mark, 1)):
                    yield at, after, (mark, at, at, 0, chain)
