"""The texts of a parser's sentences, as a nondeterministic automaton over bytes.

A thread is a place in a word, and a prefix of the parser. For listed words that is the
prefix before the word, so all of them share one trie. For digits, a pattern or free
text it is the prefix after the word, which does not depend on its spelling. Next words
are exact, so every thread can be finished: bytes begin a text if a thread takes them.
"""

from __future__ import annotations

import string
from collections.abc import Container, Hashable
from typing import NamedTuple

from ..runtime.core.rows import Memo
from .digits import Numbers
from .patterns import Pattern
from .spellings import SPACE, Node, Trie
from .words import Unlisted, Words

Thread = tuple[Node, Hashable]
_DIGITS = string.digits.encode()
_LETTERS = string.ascii_letters.encode() + _DIGITS


class Place(NamedTuple):
    """All that matters of some bytes."""

    threads: frozenset[Thread]
    complete: bool


class Texts:
    """Raises `ValueError` if the words of some class cannot be foreseen."""

    def __init__(self, words: Words) -> None:
        self.words = words
        self._classes = self._new_classes()
        self._tries: Memo[Node] = Memo(self._trie)
        self._following: Memo[Place] = Memo(lambda key: self._follow(*key))

    def first_threads(self) -> list[Thread]:
        sides = self.words.sides(self.words.start)
        return [thread for _, side in sides for thread in self.opening(side)]

    def start(self) -> Place:
        threads = self.first_threads()
        threads += [(node.spaced, prefix) for node, prefix in threads]
        return Place(frozenset(threads), self.words.is_sentence(self.words.start))

    def advance(self, place: Place, data: bytes) -> Place:
        for byte in data:
            threads, complete = set(), False
            for before, prefix in place.threads:
                if node := before.edges.get(byte):
                    if node.edges:
                        threads.add((node, prefix))
                    if node.final:
                        after = self.following(node, prefix, byte)
                        threads |= after.threads
                        complete |= after.complete
            place = Place(frozenset(threads), complete)
        return place

    def following(self, node: Node, prefix: Hashable, last: int) -> Place:
        """The place once a thread's word has ended, with this byte."""
        # Two numbers would run together, and so would Latin words in Chinese.
        alike = _DIGITS if self.words.spaced else _LETTERS
        return self._following[node, prefix, alike if last in alike else b""]

    def may_follow(self, firsts: Container[int]) -> bool:
        """False if what comes after a word never begins with one of these bytes."""
        return self.words.joins or SPACE in firsts

    def opening(self, prefix: Hashable) -> list[Thread]:
        """The threads at the first byte of the next word."""
        listed = self.words.listed(prefix)
        threads = [(self._tries[listed], prefix)] if listed else []
        return threads + [(self._classes[c], p) for c, p in self.words.unlisted(prefix)]

    def forget(self) -> None:
        self._classes = self._new_classes()
        self._tries.clear()
        self._following.clear()

    def _new_classes(self) -> dict[Unlisted, Node]:
        return {form: self._class(form) for form in self.words.classes()}

    def _follow(self, node: Node, prefix: Hashable, barred: bytes) -> Place:
        if isinstance(node, Trie):
            prefix = self.words.step(prefix, node.entries[0])
        threads = [
            (first.spaced if gap else first.without(barred), then)
            for gap, side in self.words.sides(prefix)
            for first, then in self.opening(side)
        ]
        return Place(frozenset(threads), self.words.is_sentence(prefix))

    def _trie(self, words: frozenset[str]) -> Node:
        return Trie(sorted((word.encode(), word) for word in words))

    def _class(self, form: Unlisted) -> Node:
        if form.kind == "text":
            # It goes on over spaces, which spares a walk through all that could follow.
            return Pattern(r"\S+( \S+)*", free=True).start
        if form.kind == "pattern":
            return Pattern(form.shape).start
        if form.kind == "number":
            return Numbers(form.shape).start
        raise ValueError(
            f"{form.name} is filled with a function, whose words no mask can foresee; "
            "list its entries, or make it a `pattern` class"
        )
