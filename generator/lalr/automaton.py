"""The finished LALR(1) automaton, with every conflicting action kept."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from ..runtime.core.graphs import bit_set
from .items import Items

Outcome = Literal["shift", "reduce", "error"]


class Row:
    """Transitions that several states share."""

    def __init__(self, transitions: dict[int, int], first_nonterminal: int) -> None:
        self.transitions = transitions
        self._first_nonterminal = first_nonterminal

    @property
    def terminals(self) -> list[int]:
        return [s for s in self.transitions if s < self._first_nonterminal]

    @cached_property
    def shifts(self) -> int:
        return bit_set(self.terminals)


class Conflicts(NamedTuple):
    shift_reduce: int
    reduce_reduce: int


class Resolution(NamedTuple):
    """What precedence made of a shift/reduce conflict."""

    rule: int
    terminal: int
    outcome: Outcome


@dataclass
class State:
    """Sets of terminals are integers, with bit `n` for symbol `n` of `Items`."""

    kernel: tuple[int, ...]
    predicted: frozenset[int]  # the nonterminals whose rules the closure holds
    shared: Row
    own: Row  # goes before `shared`
    # (rule, lookaheads) by rule. No reduction is a default. Rule 0 accepts.
    reductions: list[tuple[int, int]]
    resolutions: tuple[Resolution, ...] = ()

    @property
    def errors(self) -> int:
        """The terminals that %nonassoc forbids here."""
        if not self.resolutions:
            return 0
        return bit_set(r.terminal for r in self.resolutions if r.outcome == "error")

    @property
    def transitions(self) -> dict[int, int]:
        return {**self.shared.transitions, **self.own.transitions}

    def successor(self, symbol: int) -> int | None:
        return self.own.transitions.get(symbol) or self.shared.transitions.get(symbol)

    @property
    def shifts(self) -> int:
        return self.shared.shifts | self.own.shifts

    @property
    def contested(self) -> int:
        """The terminals that have more than one action."""
        taken, contested = self.shifts if self.reductions else 0, 0
        for _, lookaheads in self.reductions:
            contested |= taken & lookaheads
            taken |= lookaheads
        return contested

    @property
    def conflicts(self) -> Conflicts:
        """The counts as Bison makes them."""
        if not self.reductions:
            return Conflicts(0, 0)
        reducing = total = 0
        for _, lookaheads in self.reductions:
            reducing |= lookaheads
            total += lookaheads.bit_count()
        return Conflicts(
            (self.shifts & reducing).bit_count(), total - reducing.bit_count()
        )


@dataclass
class Automaton:
    items: Items
    states: list[State]
    # Whether precedence removed an action, so that the rules alone say too much.
    resolved: bool = False

    @cached_property
    def conflicts(self) -> Conflicts:
        counts = [state.conflicts for state in self.states]
        return Conflicts(sum(c[0] for c in counts), sum(c[1] for c in counts))
