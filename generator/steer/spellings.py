"""Automata over the bytes of one word, built as far as they are walked."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from operator import itemgetter
from typing import Generic, TypeVar

from ..runtime.core.rows import Memo

SPACE = ord(" ")
_VISIBLE = bytes(range(0x21, 0x7F))
_Entry = TypeVar("_Entry")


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

    def after(self, data: bytes) -> Node | None:
        node: Node | None = self
        for byte in data:
            node = node and node.edges.get(byte)
        return node

    def without(self, barred: bytes) -> Node:
        """This place, where none of these bytes may come next."""
        return self._narrowed[barred] if barred else self

    @cached_property
    def _narrowed(self) -> Memo[Node]:
        return Memo(
            lambda barred: self._leading(
                {byte: node for byte, node in self.edges.items() if byte not in barred}
            )
        )

    def _leading(self, edges: dict[int, Node]) -> Node:
        node = Node()
        node.edges, node.free = edges, self.free
        return node

    def _edges(self) -> dict[int, Node]:
        raise NotImplementedError


class Trie(Node, Generic[_Entry]):
    """Of sorted pairs of bytes and an entry, all `begun` alike. `entries` end here."""

    def __init__(
        self, pairs: Sequence[tuple[bytes, _Entry]], begun: bytes = b""
    ) -> None:
        self.begun = begun
        ending = bisect_right(pairs, begun, key=itemgetter(0))
        self.entries = [entry for _, entry in pairs[:ending]]
        self.final = bool(ending)
        self._longer = pairs[ending:]

    @cached_property
    def below(self) -> dict[int, Trie[_Entry]]:
        """The edges. A run of pairs is found by bisection, however long it is."""
        pairs, depth, below, start = self._longer, len(self.begun), {}, 0
        while start < len(pairs):
            begun = pairs[start][0][: depth + 1]
            end = bisect_right(pairs, begun[-1], start, key=lambda pair: pair[0][depth])
            below[begun[-1]], start = type(self)(pairs[start:end], begun), end
        return below

    @cached_property
    def plain_entries(self) -> list[_Entry] | None:
        """Those further down, if only visible ASCII leads to them."""
        depth = len(self.begun)
        if b"".join([data[depth:] for data, _ in self._longer]).strip(_VISIBLE):
            return None
        return [entry for _, entry in self._longer]

    def _edges(self) -> dict[int, Node]:
        return dict(self.below)
