"""What the weighted chart is made of."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from ..core.rows import Memo
from .model import Link
from .rule_network import ANY_TERMINAL, Remainder

# (cost, place, link, word, surcharge): a step in the lattice. A move that has a word
# skips it, and costs the surcharge more inside a slot.
Arc = tuple[float, "Place", Link, str, float]
# (priority, serial, cost, state, call, place, chain, previous entry, label, step).
# The step is an arc, a gap, the entry that completed a call, or a 1-tuple of the entry
# that has moved up to the first word.
ChartEntry = tuple[Any, ...]


class Prices(NamedTuple):
    """What a robust search charges for a word, and gives for one that it keeps."""

    skip: float
    supply: float
    reward: float = 0.0


class Place:
    """A node of the lattice, as the chart sees it."""

    __slots__ = (
        "calls",
        "estimate",
        "lowest",
        "moves",
        "node",
        "scans",
        "terminals",
        "tied",
    )

    def __init__(self, node: Any, estimate: float, tied: bool = False) -> None:
        self.tied = tied  # whether no repair may touch or part the words that meet here
        self.node = node  # None once the arcs are filled in
        self.estimate = estimate
        self.moves: list[Arc] = []
        self.scans: dict[Any, list[Arc]] = {}
        self.terminals = ANY_TERMINAL  # those that can be scanned here
        self.calls: dict[Remainder, Call] = {}
        self.lowest = math.inf  # of the priorities here


class Call:
    """A goal that is sought from a place, first by the `caller`."""

    __slots__ = ("caller", "completed", "cost", "costs", "place", "start", "waiting")

    def __init__(
        self, start: Remainder, place: Place | None, cost: float, caller: Any
    ) -> None:
        self.start = start
        self.place = place
        self.cost = cost
        self.caller = caller
        self.waiting: list[tuple[ChartEntry, Any, Memo[Remainder]]] = []
        self.completed: list[ChartEntry] = []
        # By state and place: what a new entry must cost less than.
        self.costs: dict[Remainder, dict[Place, float]] = {}
