"""FIRST and FOLLOW sets of terminals, as bit sets, each by one closure over a graph.

Symbols are numbers, the terminals first. A result is a list by symbol, in which the
entries of terminals stay empty: in a large lexicon they would take most of the memory.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence

from .graphs import bit_set, components

NumberedRules = Iterable[tuple[int, Sequence[int]]]


def union_over_paths(values: list[int], edges: list[list[int]]) -> None:
    """Add to each vertex's bit set those of all vertices that it reaches.

    This is the `digraph` algorithm of DeRemer and Pennello. Equal results share one
    integer.
    """
    shared: dict[int, int] = {}
    for component in components(range(len(edges)), edges.__getitem__):
        vertex = component[0]
        if len(component) == 1 and len(edges[vertex]) == 1 and not values[vertex]:
            values[vertex] = values[edges[vertex][0]]
            continue
        union = 0
        for vertex in component:
            union |= values[vertex]
            for successor in edges[vertex]:
                union |= values[successor]
        union = shared.setdefault(union, union)
        for vertex in component:
            values[vertex] = union


def corners_of(symbols: Iterable[int], nullable: Container[int]) -> Iterator[int]:
    """The symbols up to the first that cannot be empty."""
    for symbol in symbols:
        yield symbol
        if symbol not in nullable:
            return


def first_sets(
    rules: NumberedRules, nullable: Container[int], nonterminals: range
) -> list[int]:
    terminals: list[list[int]] = [[] for _ in range(nonterminals.stop)]
    corners: list[list[int]] = [[] for _ in terminals]
    for lhs, rhs in rules:
        for symbol in corners_of(rhs, nullable):
            (terminals if symbol < nonterminals.start else corners)[lhs].append(symbol)
    first = [bit_set(members) for members in terminals]
    union_over_paths(first, corners)
    return first


def follow_sets(
    rules: NumberedRules,
    nullable: Container[int],
    nonterminals: range,
    first: list[int],
) -> list[int]:
    follow = [0] * len(first)
    ended: list[list[int]] = [[] for _ in first]
    for lhs, rhs in rules:
        after, last = 0, True
        for symbol in reversed(rhs):
            if symbol in nonterminals:
                follow[symbol] |= after
                ended[symbol] += [lhs] * last
            if symbol not in nullable:
                after, last = 0, False
            after |= first[symbol] if symbol in nonterminals else 1 << symbol
    union_over_paths(follow, ended)
    return follow
