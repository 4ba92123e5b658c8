"""A value goes to the slot that the word beside it names, even if another is cheaper.

The cheapest repair of "from Ulm" may be "to Ulm". So where a repair has touched a
slot's neighbour, the heard words are parsed again with the two tied together. That
parse wins if it gives the value to another slot.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any, NamedTuple

from ..lattice.chart_items import Prices
from ..lattice.model import Edge, Lattice, edge_of
from ..lattice.places import SearchGraph
from ..lattice.search import LatticeSearch, best_traces
from ..lattice.trace import Trace, TracedWord
from ..lattice.words import WordMatcher, loose_spelling
from ..meaning.frame import Frame
from .corrections import Correction, edges_of_steps
from .network import RepairGoal, RepairNetwork

# How often a path is parsed again, and how many words those parses may have in all.
_SECOND_PARSES = 8
_SECOND_WORDS = 100
_KEEPING_ALL = Prices(1e9, 1)
# How many ways to supply words are compared, and at what prices.
_RIVALS = 6
_RIVAL_PRICES = Prices(4, 1)


class _Doubt(NamedTuple):
    """Another way to take a slot's `word`. Words are known by their index as heard."""

    slot: str
    word: int
    tied: frozenset[int] = frozenset()  # each to the word before it
    dropped: frozenset[int] = frozenset()
    may_skip: bool = True  # more than the cheapest repair does
    may_miss: bool = True
    stays: bool = False  # whether the word is to stay in its slot


def _with_links(trace: Trace, heard: list[TracedWord]) -> Trace:
    """The trace of a chain of words that were heard, with their own links."""
    steps = []
    for step in trace.steps:
        start, end = edge_of(step.link)[:2] if step.link else (0, 0)
        if not step.link:
            steps.append(step)
        elif step.word:
            steps.append(heard[start]._replace(word=step.word, skipped=step.skipped))
        else:
            steps += [word._replace(skipped=True) for word in heard[start:end]]
    return trace._replace(steps=steps)


def _meaning_of(label: Any) -> Any:
    if isinstance(label, RepairGoal):
        return (
            (label.symbol, label.shape)
            if label.is_command
            else label.slot and (label.slot,)
        )
    return None


class Reparser:
    """Parses the words of one path again."""

    def __init__(
        self,
        search: LatticeSearch,
        network: RepairNetwork,
        matcher: WordMatcher,
        frame_of: Callable[[Trace], Frame],
    ) -> None:
        self._search, self._network, self._matcher = search, network, matcher
        self.frame_of = frame_of

    def corrected(self, trace: Trace, prices: Prices) -> Correction:
        """The trace with each value in its own slot, and each slot's last value."""
        if not (trace.missing or trace.skips) or not self._network.slot_symbols:
            return Correction(trace, self.frame_of(trace), self._search, {})
        best = self._reconsidered(trace, prices._replace(reward=0.0))
        steps = best.steps()
        if steps is not None:
            dropped = frozenset(i for i, step in enumerate(steps) if step.skipped)
            spliced = self._parse(steps, _KEEPING_ALL, dropped=dropped)
            if spliced:
                best = self._reconsidered(spliced, _KEEPING_ALL, dropped)
        return best

    def without(self, trace: Trace, heard: int, prices: Prices) -> Correction | None:
        """The cheapest repair that skips the n-th word that was heard."""
        prices = prices._replace(reward=0.0)
        parsed = self._parse(trace.heard, prices, dropped=frozenset([heard]))
        return self._correction(parsed) if parsed else None

    def _correction(self, trace: Trace) -> Correction:
        symbols = self._network.slot_symbols
        return Correction(trace, self.frame_of(trace), self._search, symbols)

    def _parse(
        self,
        heard: list[TracedWord],
        prices: Prices,
        tied: frozenset[int] = frozenset(),
        dropped: frozenset[int] = frozenset(),
    ) -> Trace | None:
        """The cheapest repair that skips the `dropped` words, and parts no `tied`."""
        edges = [
            Edge(i, i + 1, "") if i in dropped else edge
            for i, edge in enumerate(edges_of_steps(heard))
        ]
        edges += [Edge(i - 1, i + 1, "", 2.001 * prices.skip) for i in sorted(tied)]
        graph = SearchGraph(Lattice(edges), self._matcher, tied=tied)
        for _, trace in best_traces(self._network, graph, 1, None, prices):
            return _with_links(trace, heard)
        return None

    def completions(self, kept: list[TracedWord], margin: float) -> list[Trace]:
        """The cheapest ways to supply words, within a `margin` of supplied words.

        They differ in a command, or in the slot that a word is in.
        """
        graph = SearchGraph(Lattice(edges_of_steps(kept, False)), self._matcher)
        found = best_traces(
            self._network,
            graph,
            _RIVALS,
            None,
            _RIVAL_PRICES,
            _meaning_of,
            margin,
        )
        return [_with_links(trace, kept) for _, trace in found]

    def _reconsidered(
        self, trace: Trace, prices: Prices, dropped: frozenset[int] = frozenset()
    ) -> Correction:
        heard, tied = trace.heard, frozenset[int]()
        best = self._correction(trace)
        doubts = self._doubts(best)
        tried: set[_Doubt] = set()
        for _ in range(min(_SECOND_PARSES, _SECOND_WORDS // (len(heard) + 1))):
            doubt = next((d for d in doubts if d not in tried), None)
            if doubt is None:
                break
            tried.add(doubt)
            if (tied | doubt.tied | {i - 1 for i in doubt.tied}) & dropped:
                continue
            parsed = self._parse(
                heard, prices, tied | doubt.tied, dropped | doubt.dropped
            )
            if not parsed:
                continue
            other = self._correction(parsed)
            if self._settles(doubt, best.trace, other):
                best, doubts = other, self._doubts(other)
                tied, dropped = tied | doubt.tied, dropped | doubt.dropped
        return best

    def _settles(self, doubt: _Doubt, trace: Trace, other: Correction) -> bool:
        owner = other.owner(doubt.word)
        return (
            (doubt.may_skip or other.trace.skips <= trace.skips)
            and (doubt.may_miss or len(other.trace.missing) <= len(trace.missing))
            and owner is not None
            and (owner == doubt.slot) == doubt.stays
        )

    def _doubts(self, correction: Correction) -> Iterator[_Doubt]:
        trace = correction.trace
        steps = [step for step in trace.steps if step.word]
        places = [index for index, step in enumerate(steps) if step.link]
        spellings = [loose_spelling(steps[place].word) for place in places]

        def is_skipped(index: int) -> bool:
            return 0 <= index < len(places) and steps[places[index]].skipped

        def is_marker(index: int) -> bool:
            """Whether a word of the grammar is skipped there that need not agree."""
            sense = steps[places[index]].sense if is_skipped(index) else None
            if sense is None or not sense.known:
                return False
            return not any(isinstance(label, str) for label, _ in sense.matches)

        def supplied_between(left: int, right: int) -> bool:
            """Whether a word is supplied among the skipped ones next to these two."""
            while is_skipped(left):
                left -= 1
            while is_skipped(right):
                right += 1
            begin = places[left] if left >= 0 else 0
            end = places[right] if right < len(places) else len(steps)
            return any(not step.link for step in steps[begin:end])

        for slot, span in correction.filled.items():
            own = [i for i, p in enumerate(places) if p in span and not is_skipped(i)]
            if not own:
                continue
            first, last = own[0], own[-1]
            before = supplied_between(first - 1, first)
            resumed = [word for word in own[1:] if is_skipped(word - 1)]
            for word, begun in product(resumed[-_SECOND_PARSES:], own):
                # "um acht Uhr, nein, um neun" begins anew, and is no "acht Uhr neun".
                again = begun < word and spellings[begun] == spellings[word - 1]
                if again and not is_skipped(begun + 1):
                    dropped = frozenset(range(begun, word - 1))
                    yield _Doubt(
                        slot, word, dropped=dropped, may_miss=False, stays=True
                    )
            if is_marker(first - 1):
                yield _Doubt(slot, first, frozenset([first]))
            if is_marker(last + 1) and supplied_between(last, last + 1):
                yield _Doubt(slot, last, frozenset([last + 1]))
            if before and is_skipped(first - 1):
                # "to Ulm, no, Bonn" corrects a slot, and does not open another.
                yield _Doubt(slot, first, dropped=frozenset(own), may_miss=False)
            elif before and first and trace.missing:
                # The word before may have been left with the slot that is missing.
                yield _Doubt(slot, first, frozenset([first]), may_skip=False)
