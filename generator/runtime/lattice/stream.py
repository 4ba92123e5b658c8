"""Searching a lattice while its edges arrive, by correcting the chart's costs."""

from __future__ import annotations

import math
from itertools import count
from typing import Any

from ..core.graphs import bit_set
from ..core.rows import Memo
from ..core.tables import END
from .chart import LatticeChart
from .chart_items import Item, Place
from .model import Edge, Link, check_costs
from .places import NO_REPAIRS, add_arcs
from .reading import Reading
from .search import LatticeSearch, reading_of
from .trace import trace_of


class LatticeStream:
    """A growing lattice, for one thread. Its edges may come in any order."""

    def __init__(self, search: LatticeSearch, start: int) -> None:
        self._search = search
        self._places = Memo(lambda node: Place(None, -math.inf))
        self._places[start].estimate = 0.0
        self._settled: dict[Place, list[Item]] = {}
        self._waiting: list[Edge] = []
        self._serial = count()
        network, first = search.network, self._places[start]
        self._chart = LatticeChart(network, lambda place: None, network.root(), first)
        self._chart.settled = self._settled

    def add(
        self,
        start: int,
        end: int,
        word: str,
        cost: float = 0.0,
        start_time: float | None = None,
        end_time: float | None = None,
        info: str = "",
    ) -> None:
        """Add an edge, which must lead to a higher node. Raises `ValueError`."""
        if not start < end:
            raise ValueError(
                f"an edge must lead to a higher node, not {start} to {end}"
            )
        check_costs([cost])
        if cost < math.inf:
            self._waiting.append(
                Edge(start, end, word, cost, start_time, end_time, info)
            )

    def best(self, node: int, complete: bool = False) -> Reading | None:
        """The cheapest way to a node that begins a sentence, or a `complete` one."""
        items = [i for i in self._items(node) if not complete or END in i.state.scans]
        if not items:
            return None
        best = min(items, key=lambda item: item.total)
        trace = trace_of(best, self._search.network)
        engine, words = self._search.engine, trace.words
        frame = engine.parse(words) if engine.derive(words) else None
        return reading_of(trace, best.total, frame)

    def next_words(self, node: int) -> list[str]:
        """Exactly the words that may follow some way to a node, sorted."""
        labels = {label for item in self._items(node) for label in item.state.scans}
        words = {label for label in labels if isinstance(label, str)}
        terminals = bit_set(labels - words)
        return sorted(words | self._search.engine.lexicon.first_words(terminals))

    def _items(self, node: int) -> list[Item]:
        matcher = self._search.matcher
        leaving: dict[Any, list[Link]] = {}
        for edge in sorted(self._waiting, key=lambda edge: edge.start):
            for link in matcher.split_link(edge, next(self._serial)):
                leaving.setdefault(link.start, []).append(link)
                # Minus the cheapest way here, which keeps negative costs in order.
                start, end = self._places[link.start], self._places[link.end]
                end.estimate = max(end.estimate, start.estimate - link.cost)
        self._waiting = []
        for source, links in leaving.items():
            self._extend(self._places[source], links)
        for _ in self._chart.run(None):
            pass
        return self._settled.get(self._places[node], [])

    def _extend(self, place: Place, links: list[Link]) -> None:
        sense, new = self._search.matcher.sense, Place(None, 0.0)
        arcs = [(link, sense(link.word), self._places[link.end]) for link in links]
        add_arcs(place, arcs, NO_REPAIRS)
        add_arcs(new, arcs, NO_REPAIRS)
        for item in self._settled.get(place, ()):
            self._chart.follow(item, new)
