"""The trees that a resolved automaton accepts, as a grammar with follow restrictions.

A shift that precedence removed takes a rule away from a nonterminal in some states. A
removed reduction forbids a terminal after the rule. So each nonterminal that this can
touch is copied for each state where it begins, and copies that behave alike are merged.
Rules with `error` are left out.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..grammar.model import Grammar
from ..grammar.partition import alike, first_members
from ..runtime.core.graphs import bit_set
from ..runtime.text.diagnostics import InputError, input_error
from .automaton import Automaton, State
from .items import END

MAX_CONTEXT_RULES = 5_000_000
_ANYWHERE = -1


class Use(NamedTuple):
    """A rule as one copy of its left side has it."""

    rule: int  # 0 for the end of the input within a rule, which is an empty copy
    rhs: tuple[int, ...]  # terminals, and ~copy for nonterminals
    forbidden: int  # the terminals that may not follow


class Copy(NamedTuple):
    symbol: int
    uses: list[Use]


def is_plain(grammar: Grammar) -> bool:
    """Whether the parser accepts just what the rules say."""
    return all(t.spoken and not t.precedence for t in grammar.terminals)


def no_sentence(grammar: Grammar) -> InputError:
    return input_error(
        grammar.location, f"precedence leaves the goal {grammar.start} no sentence"
    )


def forbidden_after(state: State, rule: int) -> int:
    """The lookaheads on which precedence keeps the state from reducing the rule."""
    if not state.resolutions:
        return 0
    return bit_set(
        terminal
        for loser, terminal, outcome in state.resolutions
        if outcome == "error" or (outcome == "shift" and loser == rule)
    )


def merged(copies: list[Copy]) -> tuple[list[Copy], list[int]]:
    """Without copies that equal an earlier one, and where each copy has gone."""
    blocks = alike(
        (
            (symbol, *((use.rule, use.forbidden) for use in uses))
            for symbol, uses in copies
        ),
        (enumerate(~s for use in uses for s in use.rhs if s < 0) for _, uses in copies),
    )

    def moved(use: Use) -> Use:
        return use._replace(rhs=tuple(~blocks[~s] if s < 0 else s for s in use.rhs))

    kept = [copies[index] for index in first_members(blocks)]
    return [Copy(symbol, list(map(moved, uses))) for symbol, uses in kept], blocks


class Contexts:
    """`copies[0]` is the start symbol."""

    def __init__(self, automaton: Automaton) -> None:
        self._items = items = automaton.items
        self._states = automaton.states
        self._touched = _touched(automaton)
        self._numbers: dict[tuple[int, int], int] = {}
        self._pending: list[tuple[int, int]] = []
        self._forbidden: dict[tuple[int, int], int] = {}
        self._number(0, items.rhs[0][0])
        copies, size = [], 0
        for state, symbol in self._pending:
            copies.append(Copy(symbol, list(self._uses(state, symbol))))
            size += len(copies[-1].uses)
            if size > MAX_CONTEXT_RULES:
                raise input_error(
                    items.grammar.location,
                    "the rules that precedence touches, counted in each state, pass"
                    f" the limit of {MAX_CONTEXT_RULES:,}",
                )
        self.copies, self._blocks = merged(copies)

    def copy(self, state: int, nonterminal: int) -> int:
        """The copy that begins in a state."""
        return self._blocks[self._numbers[self._key(state, nonterminal)]]

    def path(self, state: int, symbols: tuple[int, ...]) -> list[int] | None:
        """The states before, between and after the symbols, if all can be read."""
        path = [state]
        for symbol in symbols:
            successor = self._states[path[-1]].successor(symbol)
            if successor is None or symbol != END and symbol in self._items.unspoken:
                return None
            path.append(successor)
        return path

    def forbidden(self, state: int, rule: int) -> int:
        if (state, rule) not in self._forbidden:
            self._forbidden[state, rule] = forbidden_after(self._states[state], rule)
        return self._forbidden[state, rule]

    def _key(self, state: int, symbol: int) -> tuple[int, int]:
        return state if symbol in self._touched else _ANYWHERE, symbol

    def _number(self, state: int, symbol: int) -> int:
        key = self._key(state, symbol)
        if key not in self._numbers:
            self._numbers[key] = len(self._pending)
            self._pending.append(key)
        return self._numbers[key]

    def _uses(self, state: int, lhs: int) -> Iterator[Use]:
        items = self._items
        if lhs == END:
            yield Use(0, (), (1 << items.first_nonterminal) - 2)
        for rule in items.rules_of.get(lhs, ()):
            symbols = items.rhs[rule]
            if state != _ANYWHERE:
                path = self.path(state, symbols)
            elif (items.unspoken - {END}).isdisjoint(symbols):
                path = [_ANYWHERE] * (len(symbols) + 1)
            else:
                path = None
            if path:
                rhs = tuple(
                    s if END < s < items.first_nonterminal else ~self._number(at, s)
                    for at, s in zip(path, symbols)
                )
                forbidden = 0 if state == _ANYWHERE else self.forbidden(path[-1], rule)
                yield Use(rule, rhs, forbidden)


def _touched(automaton: Automaton) -> set[int]:
    """The nonterminals in whose trees precedence decides something."""
    items = automaton.items
    users: dict[int, set[int]] = defaultdict(set)
    openers: dict[int, set[int]] = defaultdict(set)
    for rule in items.useful:
        for symbol in items.rhs[rule]:
            users[symbol].add(items.lhs[rule])
        for symbol in items.rhs[rule][:1]:
            openers[symbol].add(items.lhs[rule])
    touched: set[int] = set()
    for state in automaton.states:
        for _, terminal, outcome in state.resolutions:
            if outcome != "shift":
                touched |= openers[terminal] & state.predicted
        if state.resolutions:
            touched.update(items.lhs[items.rule[item]] for item in state.kernel)
            touched.update(items.lhs[rule] for rule, _ in state.reductions)
    pending = list(touched)
    while pending:
        fresh = users[pending.pop()] - touched
        touched |= fresh
        pending += fresh
    return touched


def terminal_classes(copies: list[Copy], count: int) -> dict[frozenset[int], int]:
    """The terminals, grouped by which sets of forbidden ones they are in."""
    masks = {use.forbidden for copy in copies for use in copy.uses} - {0}
    members: dict[frozenset[int], list[int]] = {frozenset(): []}
    for terminal in range(count):
        pattern = frozenset(mask for mask in masks if mask >> terminal & 1)
        members.setdefault(pattern, []).append(terminal)
    return {pattern: bit_set(terminals) for pattern, terminals in members.items()}
