"""Preparing a lattice for the chart: words are matched and rest costs estimated."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Container, Iterable, Mapping
from functools import cached_property
from operator import itemgetter
from typing import Any

from ..core.rows import Memo
from ..core.tables import END
from .bigram import Bigram, rescored
from .chart_items import Arc, Place, Prices
from .joining import PartedNames
from .model import Lattice, Link, costs_to_end
from .words import WordMatcher, WordSense

# Decides between equals, and vanishes when a reading's cost is rounded.
TIE_BREAK = 1e-9
NO_REPAIRS = Prices(math.inf, math.inf)
_CHEAP_SKIP = 0.25


def add_arcs(
    place: Place,
    links: Iterable[tuple[Link, WordSense, Place]],
    prices: Prices,
    cheap: Container[WordSense] = (),
) -> None:
    skip_cost, _, reward = prices
    for link, sense, end in links:
        cost = link.cost
        if sense.silent:
            place.moves.append(Arc(cost + TIE_BREAK * sense.known, end, link, sense))
        elif skip_cost < math.inf and sense.skippable and not (place.tied or end.tied):
            charge = skip_cost * _CHEAP_SKIP if sense in cheap else skip_cost
            place.moves.append(Arc(cost + charge, end, link, sense, sense.text))
        place.terminals |= sense.terminals
        # Free text is the last choice, and takes a whole word rather than its parts.
        cost -= (
            reward if sense.known else reward - TIE_BREAK * (2 + (link.word is sense))
        )
        for label, spelling in sense.matches:
            place.scans.setdefault(label, []).append(
                Arc(cost, end, link, sense, spelling)
            )
            cost += TIE_BREAK


class SearchGraph:
    """A lattice with its compounds split, and with a bigram's costs added."""

    def __init__(
        self,
        lattice: Lattice,
        matcher: WordMatcher,
        bigram: Bigram | None = None,
        skipping: bool = False,
        tied: frozenset[int] = frozenset(),
        names: PartedNames | None = None,
    ) -> None:
        if not hasattr(lattice, "_graph"):
            found = type(lattice).__name__
            raise TypeError(
                f"expected one Lattice, as from read_lattices, not a {found}"
            )
        self.tied = tied  # the nodes that allow no repair
        self.cheap: Container[WordSense] = ()  # the words that cost less to skip
        self.links, self.start = lattice._graph, lattice.start
        self.finals: Mapping[Any, float] = lattice.finals
        self.senses = Memo(matcher.sense)
        self.words: set[Any] = set(map(itemgetter(2), lattice.edges))
        parts = [part for word in self.words for part in self.senses[word].parts]
        if parts:
            self.words.update(parts)
            self.links = matcher.split_graph(self.links)
        if names and names.may_be_among(self.words):
            self.links = names.joined(self.links, self.senses)
            self.words.update(link.word for ls in self.links.values() for link in ls)
        if bigram:
            spoken = Memo(lambda word: self._spoken(word, skipping))
            self.links, self.start, self.finals = rescored(
                self.links, self.start, self.finals, bigram, spoken
            )

    def _spoken(self, word: str, skipping: bool) -> str | None:
        sense = self.senses[word]
        if sense.silent:
            return ""
        return (
            sense.matches[0][1] if sense.matches else sense.text if skipping else None
        )

    def least_charge(self, word: str, prices: Prices) -> float:
        sense = self.senses[word]
        if sense.matches or sense.silent:
            return -prices.reward if sense.matches else 0.0
        return prices.skip * _CHEAP_SKIP if sense in self.cheap else prices.skip

    @cached_property
    def free_rest(self) -> dict[Any, float]:
        """Each node's cheapest way to an end, whatever the words."""
        return costs_to_end(self.links, self.finals, Memo(lambda word: 0.0))

    @cached_property
    def free_words(self) -> list[Link]:
        """The cheapest path of all, without its fillers."""
        rest, node, path = self.free_rest, self.start, []
        while rest[node] < self.finals.get(node, math.inf):
            path.append(
                min(self.links[node], key=lambda link: link.cost + rest[link.end])
            )
            node = path[-1].end
        return [link for link in path if not self.senses[link.word].silent]

    @cached_property
    def word_cost(self) -> float:
        """The scale of the scores: what a word costs on the cheapest path.

        Where that path is close to free, the median of all costs tells more.
        """
        costs = [link.cost for leaving in self.links.values() for link in leaving]
        sizes = sorted(filter(None, map(abs, [*costs, *self.finals.values()])))
        sizes = sizes[: bisect_left(sizes, math.inf)]
        if not sizes or self.free_rest[self.start] == math.inf:
            return 0.0
        mean = abs(self.free_rest[self.start]) / max(len(self.free_words), 1)
        return float(max(mean, sizes[len(sizes) // 2] / 4))


class Places:
    """Makes the places of one search as it reaches them."""

    def __init__(
        self,
        graph: SearchGraph,
        finals: Mapping[Any, float],
        prices: Prices = NO_REPAIRS,
    ) -> None:
        self._graph = graph
        self._finals = finals
        self._prices = prices
        charges = Memo(lambda word: graph.least_charge(word, prices))
        if finals is graph.finals and not any(charges[word] for word in graph.words):
            rest = graph.free_rest
        else:
            rest = costs_to_end(graph.links, finals, charges)
        self._rest = rest
        self.at: Memo[Place] = Memo(
            lambda node: Place(node, rest[node], node in graph.tied)
        )
        self.end = Place(None, 0.0)

    def fill(self, place: Place) -> None:
        node, place.node, place.terminals = place.node, None, 0
        senses, rest, at = self._graph.senses, self._rest, self.at
        links = (
            (link, senses[link.word], at[link.end])
            for link in self._graph.links[node]
            if rest[link.end] < math.inf
        )
        prices = self._prices
        if prices.skip < math.inf:
            # Of two words that are equally good to skip, the earlier one goes.
            prices = prices._replace(skip=prices.skip + self._lateness[node])
        add_arcs(place, links, prices, self._graph.cheap)
        if node in self._finals:
            place.scans[END] = [Arc(self._finals[node], self.end)]
            place.terminals |= 1 << END

    @cached_property
    def _lateness(self) -> dict[Any, float]:
        step = 10 * TIE_BREAK / len(self._rest)
        return {node: rank * step for rank, node in enumerate(self._graph.links)}
