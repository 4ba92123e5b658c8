"""Robust parsing: the cheapest sentence when words may be skipped and supplied."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, partial
from typing import Any, NamedTuple

from ..core.attributes import Features
from ..core.errors import ParseError
from ..core.tables import Tables
from ..lattice.bigram import Bigram
from ..lattice.chart_items import Prices
from ..lattice.confidence import reading_confidence
from ..lattice.model import MAX_EDGE_COST, Lattice
from ..lattice.places import SearchGraph
from ..lattice.reading import Reading
from ..lattice.search import LatticeSearch, best_traces, check_search, reading_of
from ..lattice.trace import NO_RULE, Trace
from ..lattice.words import WordMatcher
from ..meaning.agreement import Registers
from ..meaning.frame import Frame
from ..meaning.network_frames import NetworkFrames
from ..meaning.shapes import ConceptView, Meaning, ShapeStep
from ..text.sentence import Sentence
from .corrections import Correction
from .doubts import Doubts, is_beyond_doubt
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
_KEEPING_ALL = Prices(1e9, 1)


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


class _LenientRegisters(Registers):
    """Where the parts disagree, their readings still meet the restrictions."""

    def __init__(self, strict: Registers) -> None:
        self._strict, self._outputs = strict, strict._outputs
        self.empty, self.filters = strict.empty, strict.filters
        self.updates = {
            role: [(column, register, False) for column, register, _ in updates]
            for role, updates in strict.updates.items()
        }

    def solve(self, parts: Iterable[Any]) -> dict[Features, Any]:
        parts = list(parts)
        return self._strict.solve(parts) or super().solve(parts)


class _LenientMeaning(Meaning):
    def _view(self, index: int) -> ConceptView:
        view = super()._view(index)
        view.registers = view.registers and _LenientRegisters(view.registers)
        return view


class _FramesWithHoles(NetworkFrames):
    def __init__(self, tables: Tables) -> None:
        super().__init__(tables)
        self.meaning = _LenientMeaning(tables.whole)

    def _steps(self, shape: Any, node: Any) -> list[tuple[list[ShapeStep], Any]]:
        return [
            ([s for s in steps if s[0] < 0 or parent[3][s[0]][0] != NO_RULE], parent)
            for steps, parent in super()._steps(shape, node)
        ]


def _drop_unheard_values(root: Frame, trace: Trace) -> None:
    """No slot falls back on words that have a gap, nor a formula on its `else`."""
    slots = {(s.label.slot, s.start, s.end) for s in trace.spans if s.damaged}
    damaged = {(start, end) for _, start, end in slots}

    def is_heard(frame: Frame, name: str | None, part: Any, is_default: bool) -> bool:
        if name is None or is_default:
            return True
        if not isinstance(part, Frame):
            return name not in trace.missing or (frame.start, frame.end) not in damaged
        has_value = "value" in part.attributes or bool(part._risen())
        return has_value or (name, part.start, part.end) not in slots

    frames = [root]
    for frame in frames:
        frames += [part for _, part, _ in frame._reports if isinstance(part, Frame)]
    for frame in reversed(frames):
        frame._reports = [r for r in frame._reports if is_heard(frame, *r)]


class Repairer:
    def __init__(self, search: LatticeSearch) -> None:
        self._search = search
        self._engine = search.engine

    @cached_property
    def _frames(self) -> NetworkFrames | None:
        is_network = isinstance(self._engine.frames, NetworkFrames)
        return _FramesWithHoles(self._engine.tables) if is_network else None

    @cached_property
    def _network(self) -> RepairNetwork:
        meaning = self._frames.meaning if self._frames else None
        return RepairNetwork(self._engine.lexicon, self._search.network.index, meaning)

    @cached_property
    def _matcher(self) -> WordMatcher:
        return WordMatcher(
            self._engine.walker, self._search.attachable, self._network.agreeing_words()
        )

    @cached_property
    def _doubts(self) -> Doubts:
        return Doubts(self._search, self._network)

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
        graph = SearchGraph(lattice, self._matcher, bigram, skipping=True)
        prices = edits.prices(graph)
        if isinstance(lattice, TypedLattice) and edits == (None, None):
            graph.cheap = self._doubts.cheap_words(lattice, graph)
        found: dict[str, Reading] = {}
        for cost, trace in best_traces(self._network, graph, nbest, beam, prices):
            silent = not trace.damaged and not any(step.word for step in trace.steps)
            heard = sum(bool(step.link) for step in trace.kept)
            if silent or heard:
                reading = self._reading(
                    lattice, graph, trace, cost + prices.reward * heard, prices
                )
                found.setdefault(reading.text, reading)
        return list(found.values())

    def _reading(
        self,
        lattice: Lattice,
        graph: SearchGraph,
        trace: Trace,
        cost: float,
        prices: Prices,
    ) -> Reading:
        path = [step.link for step in trace.steps if step.link]
        path_cost = sum(link[3] for link in path)
        path_cost += graph.finals[path[-1][1] if path else graph.start]
        frame_of = partial(self._frame, lattice)
        reparser = Reparser(
            self._network, self._matcher, partial(self._correction, lattice)
        )
        final, frame = self._corrected(trace, prices, reparser) or (
            trace,
            frame_of(trace),
        )
        # With no other path, the words are what was said and no recogniser's errors.
        is_said = all(len(links) < 2 for links in lattice._graph.values())
        doubts = int(self._doubts.is_guess(final, frame, reparser, frame_of))
        for word in (
            self._doubts.unexplained(trace, final, frame) if final.skips else ()
        ):
            doubts += is_said or (
                not word.sense.known and is_beyond_doubt(word.sense, graph)
            )
        weight = _HARMLESS_WEIGHT if is_said else 1.0
        confidence = reading_confidence(graph, final, frame, path_cost, weight)
        reading = reading_of(final, cost, frame, confidence * _DOUBTED**doubts)
        return reading._replace(edges=trace.edges)

    def _correction(self, lattice: Lattice, trace: Trace) -> Correction:
        frame = self._frame(lattice, trace)
        return Correction(trace, frame, self._search, self._network.slot_symbols)

    def _corrected(
        self, trace: Trace, prices: Prices, reparser: Reparser
    ) -> tuple[Trace, Frame] | None:
        """The trace with each value in its own slot, and each slot's last value."""
        if not ((trace.missing or trace.skips) and self._network.slot_symbols):
            return None
        best = reparser.reconsidered(trace, prices._replace(reward=0.0))
        steps = best.steps()
        if steps is not None:
            dropped = frozenset(i for i, step in enumerate(steps) if step.skipped)
            spliced = reparser.parse(steps, _KEEPING_ALL, dropped=dropped)
            if spliced:
                best = reparser.reconsidered(spliced, _KEEPING_ALL, dropped)
        return best.trace, best.frame

    def _frame(self, lattice: Lattice, trace: Trace) -> Frame:
        engine, words = self._engine, Sentence(step.word for step in trace.kept)
        tree, frames = trace.trees[0][1], self._frames or engine.frames
        if not trace.damaged and not trace.disagreeing:
            # Of several trees, a sentence always has the same.
            words = engine.walker.walk(words, True).words
            tree, frames = engine.derive(words) or tree, engine.frames
        if isinstance(lattice, TypedLattice):
            lattice.locate(words, trace.kept)
        frame = frames.frame(tree, words, engine.lexicon)
        if trace.damaged:
            _drop_unheard_values(frame, trace)
        return frame
