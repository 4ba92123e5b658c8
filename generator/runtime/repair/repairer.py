"""Robust parsing: the cheapest sentence when words may be skipped and supplied."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

from ..core.errors import ParseError
from ..lattice.bigram import Bigram
from ..lattice.chart_items import Prices
from ..lattice.confidence import reading_confidence
from ..lattice.model import MAX_EDGE_COST, Lattice
from ..lattice.places import SearchGraph
from ..lattice.reading import Reading
from ..lattice.search import LatticeSearch, best_traces, check_search, reading_of
from ..lattice.trace import Trace
from ..lattice.words import WordMatcher
from .corrections import Correction
from .disfluency import Said
from .doubts import Doubts, is_beyond_doubt
from .holes import RepairedFrames
from .markers import Reparser
from .network import RepairNetwork
from .typed import TypedLattice

_SUPPLY_TO_WORD = 0.7
_SKIP_TO_SUPPLY = 4
# Fillers swallow short words, so a near tie goes to the reading that keeps more.
_REWARD_TO_WORD = 0.05
# What a reading's confidence is multiplied by for each reason to doubt it.
_DOUBTED = 0.4
# Of the evidence of a word, if it was surely said and is harmless.
_HARMLESS_WEIGHT = 0.25


class EditCosts(NamedTuple):
    skip_cost: float | None
    supply_cost: float | None

    def check(self) -> None:
        for name, value in self._asdict().items():
            if value is not None and not 0 <= value <= MAX_EDGE_COST:
                raise ValueError(f"{name} must be a finite number, 0 or more")

    def prices(self, graph: SearchGraph) -> Prices:
        """A cost that is not given follows the other, or else the lattice's scores."""
        skip, supply = self
        if supply is not None:
            return Prices(_SKIP_TO_SUPPLY * supply if skip is None else skip, supply)
        if skip is not None:
            return Prices(skip, skip / _SKIP_TO_SUPPLY)
        supply = _SUPPLY_TO_WORD * graph.word_cost or 1.0
        return Prices(
            _SKIP_TO_SUPPLY * supply, supply, _REWARD_TO_WORD * graph.word_cost
        )


class Repairer:
    def __init__(self, search: LatticeSearch) -> None:
        self._search, self._engine = search, search.engine
        self._frames = RepairedFrames(search.engine)
        lexicon, index = search.engine.lexicon, search.network.index
        self._network = network = RepairNetwork(lexicon, index, self._frames.meaning)
        scanner, agreeing = search.engine.scanner, network.agreeing_words()
        self._matcher = WordMatcher(scanner, lambda: index, agreeing)
        self._doubts = Doubts(search.engine, network)

    def text_readings(self, text: str, nbest: int, edits: EditCosts) -> list[Reading]:
        """A text that is a sentence has the frame that `parse` gives it."""
        check_search(nbest)
        edits.check()
        lattice = TypedLattice(text, self._matcher)
        try:
            frame = self._engine.parse(text)
        except ParseError:
            return self.readings(lattice, nbest, edits)
        words, edges = list(frame._words), lattice.edges
        times: list[Any] = [None] * len(words)
        exact = Reading(
            words, 0.0, frame.slots, [], [], [], [], 1.0, times, frame, edges
        )
        others = self.readings(lattice, nbest, edits) if nbest > 1 else []
        return [exact, *(other for other in others if other.words != words)][:nbest]

    def readings(
        self,
        lattice: Lattice,
        nbest: int,
        edits: EditCosts,
        bigram: Bigram | None = None,
        beam: float | None = None,
    ) -> list[Reading]:
        check_search(nbest, beam)
        edits.check()
        names = self._search.names
        graph = SearchGraph(lattice, self._matcher, bigram, skipping=True, names=names)
        prices = edits.prices(graph)
        if isinstance(lattice, TypedLattice) and edits == (None, None):
            graph.cheap = self._doubts.cheap_words(lattice, graph)
        frame_of = partial(self._frames.frame, lattice)
        reparser = Reparser(self._search, self._network, self._matcher, frame_of)
        # With no other path, the words are what was said and no recogniser's errors.
        is_said = all(len(links) < 2 for links in lattice._graph.values())
        found: dict[str, Reading] = {}
        for cost, trace in best_traces(self._network, graph, nbest, beam, prices):
            silent = not trace.damaged and not any(step.word for step in trace.steps)
            heard = sum(bool(step.link) for step in trace.kept)
            if silent or heard:
                best, unexplained = reparser.corrected(trace, prices), list[Said]()
                if is_said or not all(
                    step.sense and step.sense.known for step in trace.heard
                ):
                    best, unexplained = self._explained(trace, best, prices, reparser)
                doubts = self._doubts.is_guess(best, reparser) + sum(
                    is_said or is_beyond_doubt(word.sense, graph)
                    for word in unexplained
                )
                weight = _HARMLESS_WEIGHT if is_said else 1.0
                confidence = _DOUBTED**doubts * reading_confidence(
                    graph, best.trace, best.frame, _path_cost(graph, trace), weight
                )
                cost += prices.reward * heard
                reading = reading_of(best.trace, cost, best.frame, confidence)
                found.setdefault(reading.text, reading._replace(edges=trace.edges))
        return list(found.values())

    def _explained(
        self, trace: Trace, best: Correction, prices: Prices, reparser: Reparser
    ) -> tuple[Correction, list[Said]]:
        """A path's `best` reading or a better one, and the skipped words that matter.

        The cheapest repair of "twenty, no, five" skips only the marker. So the word
        before it is taken back too, if that explains all. A marker may also
        be a pause, so a reading with no other fault keeps its slots.
        """
        unexplained = self._doubts.unexplained(trace, best)
        at = next((word.index for word in unexplained if word.is_marker), 0)
        other = reparser.without(trace, at - 1, prices) if at else None
        if other and other.trace.missing == best.trace.missing:
            fits = (
                other.frame.slots.keys() == best.frame.slots.keys()
                or not all(word.is_marker for word in unexplained)
                or len(other.trace.supplied) < len(best.trace.supplied)
            )
            if fits and not self._doubts.unexplained(trace, other):
                return other, []
        return best, unexplained


def _path_cost(graph: SearchGraph, trace: Trace) -> float:
    """What the lattice alone charges."""
    path = [step.link for step in trace.steps if step.link]
    end = path[-1].end if path else graph.start
    return float(sum(link.cost for link in path) + graph.finals[end])
