"""Resolving shift/reduce conflicts by declared precedence, as Bison does."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from ..grammar.model import Precedence
from ..runtime.core.graphs import bits
from .automaton import Automaton, Outcome, Resolution, Row, State
from .items import Items

_AT_ONE_LEVEL: dict[str, Outcome] = {
    "left": "reduce",
    "right": "shift",
    "nonassoc": "error",
}


def resolve_by_precedence(automaton: Automaton) -> Automaton:
    """Drop the losing actions, and the states that only they led to."""
    items = automaton.items
    if not any(rule.precedence for rule in items.grammar.rules):
        return automaton
    states = [_resolve(items, state) for state in automaton.states]
    if all(new is old for new, old in zip(states, automaton.states)):
        return automaton
    return Automaton(items, _reachable(items, states), resolved=True)


def _resolve(items: Items, state: State) -> State:
    shifts = state.shifts
    reductions = []
    resolutions = []
    for rule, lookaheads in state.reductions:
        of_rule = items.grammar.rules[rule - 1].precedence if rule else None
        for terminal in bits(lookaheads & shifts) if of_rule else ():
            outcome = _outcome(of_rule, items.precedence.get(terminal))
            if outcome is None:
                continue
            resolutions.append(Resolution(rule, terminal, outcome))
            if outcome != "shift":
                shifts &= ~(1 << terminal)
            if outcome != "reduce":
                lookaheads &= ~(1 << terminal)
        reductions.append((rule, lookaheads))
    if not resolutions:
        return state
    if shifts == state.shifts:
        return replace(state, reductions=reductions, resolutions=tuple(resolutions))
    kept = {
        symbol: target
        for symbol, target in state.transitions.items()
        if symbol >= items.first_nonterminal or shifts >> symbol & 1
    }
    return replace(
        state,
        shared=Row({}, 0),
        own=Row(kept, items.first_nonterminal),
        reductions=reductions,
        resolutions=tuple(resolutions),
    )


def _outcome(rule: Precedence | None, word: Precedence | None) -> Outcome | None:
    if rule is None or word is None:
        return None
    if rule.level != word.level:
        return "reduce" if rule.level > word.level else "shift"
    return _AT_ONE_LEVEL.get(word.associativity)


def _reachable(items: Items, states: list[State]) -> list[State]:
    reached, pending = {0}, [0]
    while pending:
        fresh = set(states[pending.pop()].transitions.values()) - reached
        reached |= fresh
        pending += fresh
    number = {old: new for new, old in enumerate(sorted(reached))}

    @cache
    def renumbered(row: Row) -> Row:
        moves = {s: number[t] for s, t in row.transitions.items() if t in number}
        return Row(moves, items.first_nonterminal)

    return [
        replace(state, shared=renumbered(state.shared), own=renumbered(state.own))
        for old, state in enumerate(states)
        if old in number
    ]
