"""Automata over the bytes of one word, built as far as they are walked."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import groupby

SPACE = ord(" ")


class Node:
    """A place in a word. Some word can be finished from it."""

    final = False
    # Whether any text may follow, so that it takes in all that could come after it.
    free = False

    @cached_property
    def edges(self) -> dict[int, Node]:
        return self._edges()

    @cached_property
    def spaced(self) -> Node:
        """The place one space before this."""
        return self._leading({SPACE: self})

    def without(self, barred: bytes) -> Node:
        """This place, where none of these bytes may come next."""
        if not barred:
            return self
        return self._leading({b: n for b, n in self.edges.items() if b not in barred})

    def _leading(self, edges: dict[int, Node]) -> Node:
        node = Node()
        node.edges, node.free = edges, self.free
        return node

    def _edges(self) -> dict[int, Node]:
        raise NotImplementedError


class Listed(Node):
    """A trie of sorted pairs of spelling and word. `words` end here."""

    def __init__(self, entries: Sequence[tuple[bytes, str]], depth: int = 0) -> None:
        self._longer = [entry for entry in entries if len(entry[0]) > depth]
        self._depth = depth
        self.words = [word for spelling, word in entries if len(spelling) == depth]
        self.final = bool(self.words)

    def _edges(self) -> dict[int, Node]:
        depth = self._depth
        groups = groupby(self._longer, lambda entry: entry[0][depth])
        return {byte: type(self)(list(group), depth + 1) for byte, group in groups}
