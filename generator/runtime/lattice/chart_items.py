"""What the weighted chart is made of: places and arcs, calls and items."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from .model import Link
from .rule_network import ANY_TERMINAL, Descent, Gap, Remainder


class Prices(NamedTuple):
    """What a robust search charges for a word, and gives for one that it keeps."""

    skip: float
    supply: float
    reward: float = 0.0


@dataclass(eq=False)
class Arc:
    """A step in the lattice. A scan keeps its word, and a move skips it."""

    __slots__ = ("cost", "end", "link", "surcharge", "word")
    cost: float
    end: Place
    link: Link | None
    word: str  # empty for a filler
    surcharge: float  # for skipping it inside a slot


class Place:
    """A node of the lattice, as the chart sees it."""

    def __init__(self, node: Any, estimate: float, tied: bool = False) -> None:
        self.node = node  # None once the arcs are filled in
        self.estimate = estimate  # of the cost from here to the end
        self.tied = tied  # whether no repair may touch or part the words that meet here
        self.moves: list[Arc] = []
        self.scans: dict[Any, list[Arc]] = {}
        self.terminals = ANY_TERMINAL  # those that can be scanned here
        self.calls: dict[Remainder, Call] = {}
        self.lowest = math.inf  # of the priorities here


class Call:
    """A goal that is sought from a place, or without one from the first word."""

    __slots__ = ("bounds", "caller", "completed", "cost", "place", "start", "waiting")

    def __init__(
        self, start: Remainder, place: Place | None, cost: float, caller: Item | None
    ) -> None:
        self.start = start
        self.place = place
        self.cost = cost  # of the cheapest way to it, which is the `caller`
        self.caller = caller
        self.waiting: list[tuple[Item, Descent]] = []
        self.completed: list[Item] = []
        # By state and place: what a new item must cost less than.
        self.bounds: dict[Remainder, dict[Place, float]] = {}


@dataclass(eq=False)
class Item:
    """How far a call has got, at what cost, and by which last step."""

    __slots__ = ("call", "chain", "cost", "label", "place", "previous", "state", "step")
    call: Call
    state: Remainder
    place: Place
    cost: float
    # A call's first item has no step. If it leads, it follows the root's last move.
    previous: Item | None
    step: Arc | Gap | Item | None  # an item is the last of a completed call
    label: Any  # what the step gets past in the rules; None for a move
    chain: tuple[int, int]  # the hash of its words, and its base ** their number

    @property
    def total(self) -> float:
        """The cost from the start of the lattice."""
        return self.call.cost + self.cost
