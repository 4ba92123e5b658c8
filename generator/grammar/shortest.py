"""Shortest derivations, by Knuth's generalisation of Dijkstra's algorithm."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import TypeVar

_Symbol = TypeVar("_Symbol", bound=Hashable)


def shortest_derivations(
    rules: Sequence[tuple[_Symbol, Sequence[_Symbol]]], terminals: Mapping[_Symbol, int]
) -> Iterator[tuple[int, int]]:
    """For each left side: the index of its best rule, and its least length.

    `terminals` has their lengths. A rule comes after those of the symbols that it uses.
    """
    users: dict[_Symbol, list[int]] = defaultdict(list)
    lengths, unknown = [], []
    for index, (_, rhs) in enumerate(rules):
        names = [symbol for symbol in rhs if symbol not in terminals]
        lengths.append(sum(terminals.get(symbol, 0) for symbol in rhs))
        unknown.append(len(names))
        for name in names:
            users[name].append(index)
    ready = sorted((lengths[i], i) for i, count in enumerate(unknown) if not count)
    done = set()
    while ready:
        length, index = heapq.heappop(ready)
        lhs = rules[index][0]
        if lhs not in done:
            done.add(lhs)
            yield index, length
            for user in users[lhs]:
                lengths[user] += length
                unknown[user] -= 1
                if not unknown[user]:
                    heapq.heappush(ready, (lengths[user], user))
