"""Strongly connected components, by Tarjan's algorithm without recursion."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

_Vertex = TypeVar("_Vertex", bound=Hashable)
_FINISHED = 1 << 60


def components(
    roots: Iterable[_Vertex], successors: Callable[[_Vertex], Iterable[_Vertex]]
) -> Iterator[list[_Vertex]]:
    """The components that the roots reach, each after all those it leads to.

    `successors` is called once for each vertex.
    """
    low: dict[_Vertex, int] = {}
    pending: list[_Vertex] = []
    for root in roots:
        if root in low:
            continue
        low[root] = 0
        pending.append(root)
        path = [(root, 0, iter(successors(root)))]
        while path:
            vertex, index, rest = path[-1]
            lowest = low[vertex]
            for successor in rest:
                seen = low.get(successor)
                if seen is None:
                    low[vertex] = lowest
                    low[successor] = len(pending)
                    path.append((successor, len(pending), iter(successors(successor))))
                    pending.append(successor)
                    break
                lowest = min(lowest, seen)
            else:
                path.pop()
                if lowest == index:
                    component = pending[index:]
                    del pending[index:]
                    for member in component:
                        low[member] = _FINISHED
                    yield component
                else:
                    low[vertex] = lowest
                    parent = path[-1][0]
                    low[parent] = min(low[parent], lowest)


def bits(mask: int) -> list[int]:
    """The members of a set that is stored as the bits of an integer, ascending."""
    digits = bin(mask)[:1:-1]
    found = []
    index = digits.find("1")
    while index >= 0:
        found.append(index)
        index = digits.find("1", index + 1)
    return found


def bit_set(members: Iterable[int]) -> int:
    """The inverse of `bits`, in time linear in the result's size."""
    members = list(members)
    if len(members) < 16:
        return sum({1 << member for member in members})
    octets = bytearray(max(members) // 8 + 1)
    for member in members:
        octets[member >> 3] |= 1 << (member & 7)
    return int.from_bytes(octets, "little")
