"""The weighted chart: Earley's algorithm over a lattice, best first as Knuth orders it.

An item is a state of the rule network, the call that it serves, and a place. It leads
to others by five steps: it *scans* a word, *moves* past a filler or a skipped word,
crosses a *gap* in the rules, *predicts* a call, or *completes* those that wait for it.

Its priority is the cheapest way to the call, plus its own cost, plus the place's
estimate of the rest, which is consistent whatever the signs of the costs (A*). So an
item is at its cheapest when it leaves the agenda, and is settled only then.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from heapq import heapify, heappop, heappush
from itertools import count
from typing import Any

from .chains import Chains
from .chart_items import Arc, Call, Item, Place, Prices
from .rule_network import Descent, Gap, Remainder, RuleNetwork

MAX_CHART_ENTRIES = 3_000_000
# Once a search with gaps has this many items, a state at a place serves only the
# cheapest few of a goal's calls.
EXACT_REPAIR_ENTRIES = 20_000
_CALLS_A_STATE = 2


class SearchLimitError(ValueError):
    """A lattice search would need more memory than it may take."""


class LatticeChart:
    def __init__(
        self,
        network: RuleNetwork,
        fill: Callable[[Place], None],
        root: Remainder,
        start: Place,
        nbest: int = 1,
        prices: Prices | None = None,
        mark: Callable[[Any], Any] | None = None,
    ) -> None:
        """`fill` gives a place its arcs when it is first reached."""
        self._network, self._fill, self._prices = network, fill, prices
        self._chains = Chains(nbest, mark) if nbest > 1 else None
        self._agenda: list[tuple[float, int, Item]] = []
        self._serial = count(0, -1)  # Of equals the newest goes first, to end sooner.
        self._leading: dict[Remainder, Call] = {}
        self._led: set[tuple[Call, Any]] = set()
        self._served: dict[Any, set[Call]] = {}
        # While the lattice grows: the items that were settled at each place.
        self.settled: dict[Place, list[Item]] | None = None
        self._root = Call(root, None, 0.0, None)
        self._offer(self._root, root, start, 0.0)

    def run(
        self, end: Place | None, beam: float = math.inf, margin: float = math.inf
    ) -> Iterator[Item]:
        """The items that reach the end, cheapest first, one for each word chain.

        What costs `beam` more than the best at its place is put aside, and taken up
        with a beam twice as wide if nothing else reaches the end. Once something has,
        the search goes on to what costs `margin` more.
        """
        agenda, chains, aside = self._agenda, self._chains, []
        ceiling, found, thinning = math.inf, False, self._prices is not None
        while agenda and agenda[0][0] <= ceiling:
            priority, serial, item = offer = heappop(agenda)
            place = item.place
            if priority < place.lowest:  # noqa: PLR1730
                place.lowest = priority
            if item.cost > item.call.bounds[item.state].get(place, math.inf):
                pass
            elif place is not end and (
                priority > place.lowest + beam
                or (thinning and self._is_crowded(item, -serial))
            ):
                aside.append(offer)
            elif -serial > MAX_CHART_ENTRIES:
                raise SearchLimitError(
                    f"the search needs more than {MAX_CHART_ENTRIES:,} steps;"
                    " use a beam, fewer readings or a smaller lattice"
                )
            elif chains is None or chains.admit(item):
                if place is end:
                    found, ceiling = True, min(ceiling, priority + margin)
                    yield item
                else:
                    self._settle(item)
            if aside and not agenda and not found:
                nearest = min(rank - late.place.lowest for rank, _, late in aside)
                beam = max(2 * beam, nearest * 1.001)
                agenda += aside
                heapify(agenda)
                aside, thinning = [], False

    def release(self, places: Iterable[Place]) -> None:
        """Undo the cycles, which the collector would take long to find."""
        self._leading[self._root.start] = self._root
        for calls in (self._leading, *(place.calls for place in places)):
            for call in calls.values():
                del call.waiting[:], call.completed[:]
            calls.clear()

    def _is_crowded(self, item: Item, age: int) -> bool:
        call = item.call
        calls = self._served.setdefault((call.start, item.state, item.place), set())
        if len(calls) < _CALLS_A_STATE:
            calls.add(call)
        elif age > EXACT_REPAIR_ENTRIES:
            return call not in calls and item.place is not call.place
        return False

    def _offer(
        self,
        call: Call,
        state: Remainder,
        place: Place,
        cost: float,
        previous: Item | None = None,
        step: Arc | Gap | Item | None = None,
        label: Any = None,
    ) -> None:
        """Put an item on the agenda, unless it leads nowhere or is no improvement."""
        if not state.first & place.terminals and not place.moves:
            return
        bounds = call.bounds.get(state)
        if bounds is None:
            bounds = call.bounds[state] = {}
        if cost < bounds.get(place, math.inf):
            if self._chains is None:
                bounds[place] = cost
            item = Item(call, state, place, cost, previous, step, label)
            priority = call.cost + cost + place.estimate
            heappush(self._agenda, (priority, next(self._serial), item))

    def _settle(self, item: Item) -> None:
        call, state, place = item.call, item.state, item.place
        if state.key is not None:
            self._network.expand(state)
        if place.node is not None:
            self._fill(place)
        if self.settled is not None:
            self.settled.setdefault(place, []).append(item)
        # After a move the call has been completed already, and its callers have moved.
        if state.result and (item.label is not None or item.step is None):
            call.completed.append(item)
            for waiter, descent in call.waiting:
                self._complete(waiter, descent, item)
        for descent in state.descents:
            if descent.first & place.terminals:
                leads = call.place is None and state is call.start
                (self._lead if leads else self._predict)(item, descent)
        if state.gaps and place.terminals and not place.tied:
            skip, supply, _ = self._prices or (0, 0, 0)
            for label, gap, target in state.gaps:
                cost = item.cost + (gap.skips * skip + gap.supplies * supply)
                self._offer(call, target, place, cost, item, gap, label)
        self.follow(item, place)

    def _predict(self, item: Item, descent: Descent) -> None:
        start, place = descent.start, item.place
        callee = place.calls.get(start)
        # In a growing lattice, a later edge may bring a cheaper way to the same call.
        if callee is None or (self.settled and item.total < callee.cost - 1e-9):
            callee = place.calls[start] = Call(start, place, item.total, item)
            self._offer(callee, start, place, 0.0)
        self._wait(item, descent, callee)

    def _lead(self, item: Item, descent: Descent) -> None:
        """Predict before the first word. One call serves wherever that word is.

        So the callee's first item takes over what the moves up to here have cost.
        """
        call, start, place = item.call, descent.start, item.place
        if (call, descent.goal) not in self._led:
            self._led.add((call, descent.goal))
            waiter = Item(call, item.state, place, 0.0)
            callee = self._leading.setdefault(start, Call(start, None, 0.0, waiter))
            self._wait(waiter, descent, callee)
        moved = item if call is self._root else item.previous
        self._offer(self._leading[start], start, place, item.cost, moved)

    def _wait(self, waiter: Item, descent: Descent, callee: Call) -> None:
        callee.waiting.append((waiter, descent))
        for done in callee.completed:
            self._complete(waiter, descent, done)

    def _complete(self, waiter: Item, descent: Descent, done: Item) -> None:
        state, cost = descent.after[done.state.result], waiter.cost + done.cost
        self._offer(waiter.call, state, done.place, cost, waiter, done, descent.goal)

    def follow(self, item: Item, arcs: Place) -> None:
        """Scan and move along the arcs of an item's place, or along some new ones."""
        call, state, cost, offer = item.call, item.state, item.cost, self._offer
        for label in state.scans if len(state.scans) < len(arcs.scans) else arcs.scans:
            if label in state.scans and label in arcs.scans:
                target = state.scans[label]
                for arc in arcs.scans[label]:
                    offer(call, target, arc.end, cost + arc.cost, item, arc, label)
        # What has only just been called stays, since its caller moves.
        called = state is call.start and call is not self._root
        if called or item.place is call.place or not (state.scans or state.descents):
            return
        bound = call.bounds[state].get
        for arc in arcs.moves:
            moved = cost + arc.cost
            # Within a slot, a word of the grammar costs twice as much to skip.
            if state.tight and arc.word and self._prices and arc.sense.known:
                moved += self._prices.skip
            if moved < bound(arc.end, math.inf):
                offer(call, state, arc.end, moved, item, arc)
