"""Exactly which terminals a stack graph can shift next.

A table row says too much, because LALR merges lookaheads. So the reductions are traced
on the real stacks, for all lookaheads at once. Each answer stays on the node where the
reduction arrives, so a right-recursive chain is not walked down again at every word.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from .glr import Node
from .graphs import components
from .tables import State


class Outcomes(NamedTuple):
    """What a state can do, also after empty rules have pushed others on it."""

    shifts: int
    # The lookaheads of reductions, by left side and number of nodes popped below it.
    exits: dict[tuple[int, int], int]


class Follow:
    def __init__(self) -> None:
        self._outcomes: dict[State, Outcomes] = {}

    def after(self, tops: Iterable[Node]) -> int:
        """The terminals that some stack can shift, after any reductions."""
        terminals = 0
        for top in tops:
            for node in top.below:
                if top.state.number not in node.follows:
                    self._solve(node, top.state)
                terminals |= node.follows[top.state.number]
        return terminals

    def _solve(self, start: Node, pushed: State) -> None:
        """Find what follows `pushed` on `start`, and all that it depends on."""
        known: dict[tuple[Node, State], int] = {}
        needs: dict[tuple[Node, State], list[tuple[tuple[Node, State], int]]] = {}

        def unsolved(pair: tuple[Node, State]) -> list[tuple[Node, State]]:
            node, state = pair
            terminals, exits = self._outcomes.get(state) or self._find_outcomes(state)
            missing = needs[pair] = []
            for (lhs, depth), lookaheads in exits.items():
                origins: Collection[Node] = (node,)
                for _ in range(depth):
                    origins = {lower for upper in origins for lower in upper.below}
                for origin in origins:
                    target = origin.state.after[lhs]
                    if target.number in origin.follows:
                        terminals |= origin.follows[target.number] & lookaheads
                    else:
                        missing.append(((origin, target), lookaheads))
            known[pair] = terminals
            return [other for other, _ in missing]

        for component in components([(start, pushed)], unsolved):
            grew = True
            while grew:
                grew = False
                for pair in component:
                    for other, lookaheads in needs[pair]:
                        if known[other] & lookaheads & ~known[pair]:
                            known[pair] |= known[other] & lookaheads
                            grew = len(component) > 1
            for node, state in component:
                node.follows[state.number] = known[node, state]

    def _find_outcomes(self, start: State) -> Outcomes:
        """The least fixed point over the states that empty rules lead to."""
        found = {start: Outcomes(0, {})}
        users: dict[State, set[State]] = {start: set()}
        pending = [start]
        while pending:
            state = pending.pop()
            outcomes, used = self._improve(state, found)
            for other in used:
                if other not in found:
                    found[other], users[other] = Outcomes(0, {}), set()
                    pending.append(other)
                users[other].add(state)
            if outcomes != found[state]:
                found[state] = outcomes
                pending += users[state]
        self._outcomes.update(found)
        return found[start]

    def _improve(
        self, state: State, found: dict[State, Outcomes]
    ) -> tuple[Outcomes, list[State]]:
        """A state's outcomes by what is known so far, and the states it asked about."""
        shifts = state.shifts
        exits: dict[tuple[int, int], int] = {}
        pushed: dict[int, int] = {}
        used = []
        steps = [(r.lhs, r.length, r.lookaheads) for r in state.reductions]
        while steps:
            lhs, length, lookaheads = steps.pop()
            if length:
                exits[lhs, length - 1] = exits.get((lhs, length - 1), 0) | lookaheads
            elif lookaheads & ~pushed.get(lhs, 0):
                pushed[lhs] = pushed.get(lhs, 0) | lookaheads
                upper = state.after[lhs]
                above = self._outcomes.get(upper)
                if above is None:
                    used.append(upper)
                    above = found.get(upper, Outcomes(0, {}))
                shifts |= above.shifts & lookaheads
                for (symbol, depth), admitted in above.exits.items():
                    if admitted & lookaheads:
                        steps.append((symbol, depth, admitted & lookaheads))
        return Outcomes(shifts, exits), used
