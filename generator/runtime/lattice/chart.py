"""The weighted chart: Earley's items over a lattice, best first by Knuth's algorithm.

An item is a state of the rule network, the call that it serves, and a place. Its
priority is the cheapest way to the call, plus its own cost, plus the place's estimate
of the rest, which is consistent whatever the signs of the costs (A*). So each item is
settled once, or for the n best sentences once for each of its n best word chains.
Supplied words are no part of a chain, so no reading only adds some to a better one.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from heapq import heapify, heappop, heappush
from itertools import count
from operator import mul
from typing import Any

from ..core.rows import Memo
from .chart_items import Call, ChartEntry, Place, Prices
from .rule_network import Remainder, RuleNetwork
from .words import loose_spelling

MAX_CHART_ENTRIES = 3_000_000
# Once a search with gaps has this many entries, a state at a place serves only the
# cheapest few of a goal's calls.
EXACT_REPAIR_ENTRIES = 20_000
_CALLS_A_STATE = 2
# Word chains are compared by a polynomial hash, as (value, base ** length).
_CHAIN_PRIME = (1 << 127) - 1
_CHAIN_BASE = 0x5851F42D4C957F2D14057B7EF767814F


class SearchLimitError(ValueError):
    """A lattice search would need more memory than it may take."""


def _joined_chains(left: tuple[int, int], right: tuple[int, int]) -> tuple[int, int]:
    value = (left[0] * right[1] + right[0]) % _CHAIN_PRIME
    return value, left[1] * right[1] % _CHAIN_PRIME


class LatticeChart:
    def __init__(
        self,
        network: RuleNetwork,
        fill: Callable[[Place], None],
        nbest: int = 1,
        prices: Prices | None = None,
    ) -> None:
        """`fill` gives a place its arcs when it is first reached."""
        self._network = network
        self._fill = fill
        self._nbest = nbest
        self._prices = prices
        self._agenda: list[ChartEntry] = []
        self._serial = count(0, -1)  # Of equals the newest goes first, to end sooner.
        self._empty = (0, 1) if nbest > 1 else None
        self._chains: dict[Any, set[Any]] = {}
        codes = Memo(lambda spelling: (len(codes) + 1, _CHAIN_BASE))
        self._codes = Memo(lambda word: codes[loose_spelling(word)])
        self._leading: dict[Remainder, Call] = {}
        self._led: set[tuple[Call, Any]] = set()
        # While the lattice grows: the entries that were settled at each place.
        self.settled: dict[Place, list[ChartEntry]] | None = None

    def begin(self, state: Remainder, place: Place) -> None:
        self._root = Call(state, None, 0.0, None)
        self._start(self._root, place)

    def _start(self, call: Call, place: Place) -> None:
        entry = 0.0, 0, 0.0, call.start, call, place, self._empty
        self._push(entry, 0.0, call.start, place, None, None, None)

    def _push(
        self,
        entry: ChartEntry,
        cost: float,
        state: Remainder,
        place: Place,
        chain: Any,
        label: Any,
        step: Any,
    ) -> None:
        """Offer what follows from an entry by one step, which adds a cost and words."""
        if not state.first & place.terminals and not place.moves:
            return
        call = entry[4]
        cost += entry[2]
        costs = call.costs.get(state)
        if costs is None:
            costs = call.costs[state] = {}
        if cost < costs.get(place, math.inf):
            if self._empty:
                chain = _joined_chains(entry[6], chain) if chain else entry[6]
            else:
                costs[place] = cost
            rank = call.cost + cost + place.estimate, next(self._serial)
            back = entry if step else None
            item = cost, state, call, place, chain, back, label, step
            heappush(self._agenda, rank + item)

    def run(self, end: Place | None, beam: float = math.inf) -> Iterator[ChartEntry]:
        """The entries that reach the end, cheapest first, one for each word chain.

        What costs `beam` more than the best at its place is put aside, and taken up
        with a beam twice as wide if nothing else reaches the end.
        """
        agenda, aside, found = self._agenda, [], False
        served: dict[Any, set[Call]] | None = {} if self._prices else None
        while agenda:
            entry = heappop(agenda)
            priority, serial, cost, state, call, place = entry[:6]
            if beam < math.inf:
                place.lowest = min(place.lowest, priority)
            if cost > call.costs[state].get(place, cost):
                pass
            elif place is not end and (
                priority > place.lowest + beam
                or (served is not None and self._is_crowded(entry, served))
            ):
                aside.append(entry)
            elif self._is_new(entry):
                if -serial > MAX_CHART_ENTRIES:
                    raise SearchLimitError(
                        f"the search needs more than {MAX_CHART_ENTRIES:,} steps;"
                        " use a beam, fewer readings or a smaller lattice"
                    )
                if place is end:
                    found = True
                    yield entry
                else:
                    self._settle(entry)
            if aside and not agenda and not found:
                beam = max(2 * beam, min(e[0] - e[5].lowest for e in aside) * 1.001)
                agenda += aside
                heapify(agenda)
                aside, served = [], None

    def _is_crowded(self, entry: ChartEntry, served: dict[Any, set[Call]]) -> bool:
        _, serial, _, state, call, place = entry[:6]
        calls = served.setdefault((call.start, state, place), set())
        if len(calls) < _CALLS_A_STATE:
            calls.add(call)
        elif -serial > EXACT_REPAIR_ENTRIES:
            return call not in calls and place is not call.place
        return False

    def _is_new(self, entry: ChartEntry) -> bool:
        if not self._empty:
            return True
        _, _, _, state, call, place, chain = entry[:7]
        chains = self._chains.setdefault((state, call, place), set())
        if chain in chains:
            return False
        chains.add(chain)
        if len(chains) == self._nbest:
            call.costs[state][place] = -math.inf
        return True

    def _settle(self, entry: ChartEntry) -> None:
        _, _, cost, state, call, place, chain, _, label, step = entry
        push = self._push
        if state.key is not None:
            self._network.expand(state)
        if place.node is not None:
            self._fill(place)
        if self.settled is not None:
            self.settled.setdefault(place, []).append(entry)
        # After a move the call has been completed already, and its callers have moved.
        if state.result and (label is not None or step is None):
            call.completed.append(entry)
            for waiter, goal, after in call.waiting:
                push(waiter, cost, after[state.result], place, chain, goal, entry)
        if place.terminals:
            for first, goal, start, after in state.calls:
                if first & place.terminals:
                    if call.place is None and state is call.start:
                        self._lead_into(start, entry, goal, after)
                    else:
                        self._wait(self._call(start, entry), entry, goal, after)
            for label, gap, target in () if place.tied else state.gaps:
                charge = sum(map(mul, gap.cost, self._prices or ()))
                push(entry, charge, target, place, None, label, gap)
        self.follow(entry, place)

    def _wait(self, callee: Call, entry: ChartEntry, goal: Any, after: Any) -> None:
        callee.waiting.append((entry, goal, after))
        for done in callee.completed:
            target = after[done[3].result]
            self._push(entry, done[2], target, done[5], done[6], goal, done)

    def _lead_into(
        self, start: Remainder, entry: ChartEntry, goal: Any, after: Any
    ) -> None:
        """Call a goal before the first word. One call serves wherever that word is."""
        _, _, cost, state, call, place, chain, _, _, step = entry
        callee = self._leading.get(start)
        if callee is None or (call, goal) not in self._led:
            waiter = 0.0, 0, 0.0, state, call, place, chain, None, None, None
            if callee is None:
                callee = self._leading[start] = Call(start, None, 0.0, waiter)
            self._led.add((call, goal))
            self._wait(callee, waiter, goal, after)
        lead = (entry,) if call is self._root else step
        self._push(
            (0.0, 0, cost, start, callee, place, chain),
            0,
            start,
            place,
            None,
            goal,
            lead,
        )

    def _call(self, start: Remainder, entry: ChartEntry) -> Call:
        place, cost = entry[5], entry[4].cost + entry[2]
        call: Call | None = place.calls.get(start)
        # In a growing lattice, a later edge may bring a cheaper way to the same call.
        if call is None or (self.settled is not None and cost < call.cost - 1e-9):
            call = place.calls[start] = Call(start, place, cost, entry)
            self._start(call, place)
        return call

    def follow(self, entry: ChartEntry, arcs: Place) -> None:
        """Take an entry along the arcs of its place, or along some that are new."""
        _, _, cost, state, call, place = entry[:6]
        if state.scans and arcs.scans:
            few = state.scans if len(state.scans) < len(arcs.scans) else arcs.scans
            for label in few:
                if label in state.scans and label in arcs.scans:
                    target = state.scans[label]
                    for arc in arcs.scans[label]:
                        word = self._empty and arc[3] and self._codes[arc[3]] or None
                        self._push(entry, arc[0], target, arc[1], word, label, arc)
        # What has only just been called stays, since its caller moves.
        stays = place is call.place or (state is call.start and call is not self._root)
        if arcs.moves and not stays and (state.scans or state.calls):
            known = call.costs[state].get
            for arc in arcs.moves:
                more = arc[0] + arc[4] if state.tight else arc[0]
                if cost + more < known(arc[1], math.inf):
                    self._push(entry, more, state, arc[1], None, None, arc)
