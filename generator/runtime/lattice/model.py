"""Word lattices: acyclic graphs of scored words, ordered by Kahn's algorithm."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from operator import gt, itemgetter, lt
from typing import Any, NamedTuple, Union

# Sums of costs must stay finite.
MAX_EDGE_COST = 1e30


class Edge(NamedTuple):
    """A word between two nodes. A lower cost is better, and times are seconds."""

    start: int
    end: int
    word: str
    cost: float = 0.0
    start_time: float | None = None
    end_time: float | None = None
    info: str = ""


class MadeLink(NamedTuple):
    """A link that was made from an edge, by splitting, joining or rescoring."""

    start: Any
    end: Any
    word: Any  # a string, or the sense of a part of one
    cost: float
    edge: Edge


Link = Union[Edge, MadeLink]  # noqa: UP007
# The links that leave each node, with the nodes in topological order.
WordGraph = dict[Any, list[Link]]


def chain_edges(words: Iterable[str]) -> list[Edge]:
    """One path that costs nothing. Each word leaves the node that is its index."""
    return [Edge(i, i + 1, word) for i, word in enumerate(words)]


def edge_of(link: Link) -> Edge:
    return link.edge if isinstance(link, MadeLink) else link


class BadEdge(ValueError):
    """A message, and the index of the edge that it is about."""

    def __str__(self) -> str:
        return str(self.args[0])


class Lattice:
    """Edges, or tuples of their fields, in any order. Raises `ValueError` on a cycle.

    By default the `start` is the only node that no edge enters, and the `finals`, a
    dict from nodes to the cost of ending there, are those that no edge leaves.
    """

    def __init__(
        self,
        edges: Iterable[Edge | tuple[Any, ...]],
        start: int | None = None,
        finals: Mapping[int, float] | None = None,
        name: str = "",
    ) -> None:
        self.edges = [edge if type(edge) is Edge else Edge(*edge) for edge in edges]
        self.name = name
        check_costs(list(map(itemgetter(3), self.edges)))
        self._graph = ordered_graph(self.edges)
        self.start = _only_source(self.edges) if start is None else start
        if finals is None:
            last = [node for node, leaving in self._graph.items() if not leaving]
            finals = dict.fromkeys(last or [self.start], 0.0)
        self.finals = dict(finals)
        check_costs(list(self.finals.values()))
        for node in (self.start, *self.finals):
            self._graph.setdefault(node, [])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Lattice) and self.__reduce__() == other.__reduce__()

    def __reduce__(self) -> tuple[Any, ...]:
        return Lattice, (self.edges, self.start, self.finals, self.name)

    def __repr__(self) -> str:
        return f"<Lattice of {len(self._graph)} nodes and {len(self.edges)} edges>"


def check_costs(costs: list[float]) -> None:
    """An infinite cost is allowed, and rules its edge out."""
    if not sum(map(abs, costs)) < MAX_EDGE_COST:
        for index, cost in enumerate(costs):
            if not (abs(cost) <= MAX_EDGE_COST or cost == math.inf):
                raise BadEdge(f"the cost {cost} is out of range", index)


def ordered_graph(edges: list[Edge]) -> WordGraph:
    starts, ends = list(map(itemgetter(0), edges)), list(map(itemgetter(1), edges))
    rising = all(map(lt, starts, ends))
    monotonic = rising or all(map(gt, starts, ends))
    nodes = sorted({*starts, *ends}, reverse=monotonic and not rising)
    graph: WordGraph = {node: [] for node in nodes}
    for start, edge in zip(starts, edges):
        graph[start].append(edge)
    if monotonic:
        return graph
    entering = Counter(ends)
    order = [node for node in nodes if node not in entering]
    for node in order:
        for link in graph[node]:
            entering[link.end] -= 1
            if not entering[link.end]:
                order.append(link.end)
    if len(order) < len(nodes):
        raise _cycle_among(edges, entering)
    return {node: graph[node] for node in order}


def _cycle_among(edges: list[Edge], entering: Mapping[int, int]) -> BadEdge:
    """Walk backwards among the nodes that could not be ordered, until one repeats."""
    into = {edge.end: i for i, edge in enumerate(edges) if entering[edge.start]}
    node = next(iter(into))
    steps: dict[int, int] = {}
    while node not in steps:
        steps[node] = len(steps)
        node = edges[into[node]].start
    cycle = [into[member] for member in list(steps)[steps[node] :]]
    index = max(i for i in cycle if edges[i].start >= edges[i].end)
    start, end = edges[index][:2]
    return BadEdge(f"the edge from node {start} to {end} closes a cycle", index)


def _only_source(edges: list[Edge]) -> int:
    sources = {edge.start for edge in edges}.difference(edge.end for edge in edges)
    first = min(sources, default=0)
    if len(sources) > 1:
        index = next(i for i, e in enumerate(edges) if first != e.start in sources)
        node = edges[index].start
        raise BadEdge(f"node {node} is dangling: no edge leads to it", index)
    return first


def costs_to_end(
    graph: WordGraph, finals: Mapping[Any, float], extra: Mapping[str, float]
) -> dict[Any, float]:
    """Each node's cheapest way to an end, with an extra cost for each word."""
    rest: dict[Any, float] = {}
    for node in reversed(graph):
        rest[node] = least = finals.get(node, math.inf)
        for link in graph[node]:
            cost = link.cost + rest[link.end] + extra[link.word]
            if cost < least:
                rest[node] = least = cost
    return rest


def costs_from_start(
    graph: WordGraph, start: Any, extra: Mapping[str, float]
) -> dict[Any, float]:
    """The cheapest way to each node that has one."""
    reached = {start: 0.0}
    for node, leaving in graph.items():
        for link in leaving if node in reached else ():
            cost = reached[node] + link.cost + extra[link.word]
            if cost < reached.get(link.end, math.inf):
                reached[link.end] = cost
    return reached
