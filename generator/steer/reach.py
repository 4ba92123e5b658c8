"""The tokens that a thread takes: the vocabulary's trie, walked beside its automaton.

Most tokens stay within one word, and then the parser has no say. So the walk from a
node is made once, whatever the prefix, and notes where a word ends inside a token. Only
those crossings are followed anew, for each prefix.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..runtime.core.rows import Memo
from .spellings import Node, Trie
from .texts import Texts, Thread

Tokens = NDArray[np.intp]


class _Walk(NamedTuple):
    tokens: Tokens
    crossings: list[tuple[Trie[int], Node, int]]  # with the last byte of the word


class Reach:
    def __init__(self, texts: Texts, root: Trie[int]) -> None:
        self._texts, self._root = texts, root
        self._walks: Memo[_Walk] = Memo(lambda key: self._walk(*key))

    def tokens(self, threads: Iterable[Thread]) -> Iterator[tuple[Tokens, bool]]:
        """All that the threads take, in parts; and whether each is free text."""
        pending = [(self._root, thread) for thread in threads]
        seen = set(pending)
        for start, (node, prefix) in pending:
            if node.edges.keys().isdisjoint(start.below):
                continue
            tokens, crossings = self._walks[start, node]
            yield tokens, node.free
            for branch, end, last in crossings:
                for thread in self._texts.following(end, prefix, last).threads:
                    if (branch, thread) not in seen:
                        seen.add((branch, thread))
                        pending.append((branch, thread))

    def forget(self) -> None:
        self._walks.clear()

    def _walk(self, start: Trie[int], first: Node) -> _Walk:
        tokens, crossings = [], []
        pending = [(start, first)]
        for above, before in pending:
            below, edges = above.below, before.edges
            for byte in below.keys() & edges.keys():
                branch, node = below[byte], edges[byte]
                tokens += branch.entries
                if node.free and node.final and branch.plain_entries is not None:
                    tokens += branch.plain_entries
                elif branch.below:
                    pending.append((branch, node))
                    ends = node.final and not node.free
                    if ends and self._texts.may_follow(branch.below):
                        crossings.append((branch, node, byte))
        return _Walk(np.array(tokens, np.intp), crossings)
