"""What the weighted chart is made of: places and arcs, calls and items."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from .rule_network import ANY_TERMINAL, Descent, Gap, Remainder

# The hash of some words, and its base to the power of their number.
WordChain = tuple[int, int]
EMPTY_CHAIN: WordChain = 0, 1


class Prices(NamedTuple):
    """What a robust search charges for a word, and gives for one that it keeps."""

    skip: float
    supply: float
    reward: float = 0.0


class Arc:
    """A step in the lattice. A scan keeps its word, and a move skips it."""

    __slots__ = ("cost", "end", "link", "sense", "word")

    def __init__(
        self,
        cost: float,
        end: Place,
        link: Any = None,
        sense: Any = None,
        word: str = "",
    ) -> None:
        self.cost, self.end, self.link, self.sense = cost, end, link, sense
        self.word = word  # empty for a filler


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


class Item:
    """How far a call has got, at what cost, and by which last step."""

    __slots__ = ("call", "chain", "cost", "label", "place", "previous", "state", "step")

    def __init__(
        self,
        call: Call,
        state: Remainder,
        place: Place,
        cost: float,
        previous: Item | None = None,
        step: Arc | Gap | Item | None = None,
        label: Any = None,
    ) -> None:
        self.call, self.state, self.place = call, state, place
        self.cost = cost
        # A call's first item has no step. If it leads, it follows the root's last move.
        self.previous = previous
        self.step = step  # an item is the last of a completed call
        self.label = label  # what the step gets past in the rules; None for a move
        self.chain = EMPTY_CHAIN

    @property
    def total(self) -> float:
        """The cost from the start of the lattice."""
        return self.call.cost + self.cost
