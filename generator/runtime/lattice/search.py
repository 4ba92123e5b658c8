"""Searching a lattice for whole sentences, or for the stretches of a concept."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from ..core.collector import fewer_collections
from ..core.suggestions import nearest_spelling
from ..meaning.engine import Engine
from ..meaning.frame import Frame
from ..meaning.network_frames import NetworkFrames
from .bigram import Bigram
from .chart import LatticeChart
from .chart_items import Prices
from .confidence import reading_confidence
from .joining import PartedNames
from .model import Edge, Lattice, edge_of
from .places import NO_REPAIRS, Places, SearchGraph
from .reading import Reading
from .rule_index import RuleIndex
from .rule_network import RuleNetwork
from .spotting import spotted_traces
from .trace import Trace, trace_of
from .words import WordMatcher

MAX_READINGS = 10_000


def check_search(nbest: int, beam: float | None = None) -> None:
    if not 1 <= nbest <= MAX_READINGS:
        raise ValueError(f"nbest must be from 1 to {MAX_READINGS:,}")
    if beam is not None and not beam >= 0:
        raise ValueError("beam must be 0 or more")


@fewer_collections()
def best_traces(
    network: RuleNetwork,
    graph: SearchGraph,
    nbest: int,
    beam: float | None = None,
    prices: Prices | None = None,
    mark: Callable[[Any], Any] | None = None,
    margin: float = math.inf,
) -> list[tuple[float, Trace]]:
    """The cheapest paths that spell distinct sentences, with their costs.

    Sentences also differ by the `mark`s of their goals. None costs `margin` more than
    the first.
    """
    places = Places(graph, graph.finals, prices or NO_REPAIRS)
    start = places.at[graph.start]
    if start.estimate == math.inf:
        return []
    chart = LatticeChart(
        network, places.fill, network.root(), start, nbest, prices, mark
    )
    items = chart.run(places.end, math.inf if beam is None else beam, margin)
    ranked = sorted(islice(items, nbest), key=lambda item: item.cost)
    chart.release(places.at.values())
    places.at.clear()
    return [(item.cost, trace_of(item, network)) for item in ranked]


def _seconds(edge: Edge | None) -> tuple[float, float] | None:
    if edge is None or edge.start_time is None or edge.end_time is None:
        return None
    return edge.start_time, edge.end_time


def reading_of(
    trace: Trace, cost: float, frame: Frame | None, confidence: float = 1.0
) -> Reading:
    edges = [edge_of(step.link) if step.link else None for step in trace.kept]
    return Reading(
        trace.words,
        round(cost, 6) + 0.0,
        frame.slots if frame else {},
        [step.word for step in trace.steps if step.skipped],
        trace.supplied,
        list(dict.fromkeys(trace.missing)),
        trace.disagreeing,
        round(confidence, 3),
        [_seconds(edge) for edge in edges],
        frame,
        trace.edges,
    )


class LatticeSearch:
    """What the searches under one grammar share. Each part is made on first use."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine

    @cached_property
    def matcher(self) -> WordMatcher:
        return WordMatcher(self.engine.scanner, lambda: self.network.index)

    @cached_property
    def network(self) -> RuleNetwork:
        return RuleNetwork(self.engine.lexicon, RuleIndex(self.engine.tables))

    @cached_property
    def names(self) -> PartedNames:
        return PartedNames(self.engine.lexicon.listed)

    def sentences(
        self, lattice: Lattice, nbest: int, bigram: Bigram | None, beam: float | None
    ) -> list[Reading]:
        check_search(nbest, beam)
        graph = SearchGraph(lattice, self.matcher, bigram, names=self.names)
        readings = []
        for cost, trace in best_traces(self.network, graph, nbest, beam):
            frame = self.engine.parse(trace.words)
            confidence = reading_confidence(graph, trace, frame, cost)
            readings.append(reading_of(trace, cost, frame, confidence))
        return readings

    def stretches(self, lattice: Lattice, concept: str, nbest: int) -> list[Reading]:
        check_search(nbest)
        graph = SearchGraph(lattice, self.matcher, names=self.names)
        shapes = self._shapes_of(concept)
        frames, lexicon = self.engine.frames, self.engine.lexicon
        readings = []
        for cost, trace in spotted_traces(self.network, graph, shapes, nbest):
            (symbol, tree), words = trace.trees[0], trace.words
            if isinstance(frames, NetworkFrames):
                frame = frames.frame(tree, words, lexicon, shapes[symbol])
            else:
                frame = frames.frame(tree, words, lexicon)
            confidence = reading_confidence(graph, trace, frame, cost)
            readings.append(reading_of(trace, cost, frame, confidence))
        return readings

    @cached_property
    def _constituents(self) -> Mapping[str, Sequence[tuple[int, int | None]]]:
        """The (nonterminal, shape) pairs of each concept."""
        if isinstance(self.engine.frames, NetworkFrames):
            return self.engine.frames.meaning.constituents()
        found: dict[str, list[tuple[int, None]]] = {}
        for symbol in sorted(self.network.index.rules_of)[1:]:
            found.setdefault(self.engine.tables.concepts[symbol], []).append(
                (symbol, None)
            )
        found.pop("", None)
        return found

    def _shapes_of(self, concept: str) -> dict[int, int | None]:
        if concept not in self._constituents:
            near = nearest_spelling(concept, self._constituents)
            hint = f"; did you mean {near}?" if near else ""
            raise ValueError(f"no sentence has a concept {concept}{hint}")
        return dict(reversed(self._constituents[concept]))
