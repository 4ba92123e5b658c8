"""Whether a sentence can still be finished, given a home and what its entries did.

A class may be empty, no entry may fit a template's context, or its intent may be left
out, and then words must not be offered that lead only there. For each state this finds
how its own items can end: with which rule, and which effects on the way. A search then
follows those ends down the real stacks to a template whose group admits the effect.
"""

from __future__ import annotations

from collections.abc import Collection

from ..core.glr import Node
from ..core.graphs import components
from ..core.recogniser import Stacks
from ..core.tables import State
from .context import group_admits
from .lexicon import HomeLexicon
from .moves import Moves

_KEPT_PROSPECTS = 32


class Prospects:
    def __init__(
        self,
        moves: Moves,
        effects: dict[int, frozenset[int]],
        goals: Collection[str] | None,
    ) -> None:
        """`effects` are those of each list's terminal."""
        self._moves = moves
        self._goals = goals
        self._effects = effects
        tables = moves.tables
        # Rule 0 and the intents' come first. A helper's follow those that it uses.
        for lhs, rhs, meaning in (tables.rules[r] for r in range(tables.rule_count)):
            if not meaning:
                found = {0}
                for symbol in effects.keys() & rhs:
                    for _ in range(rhs.count(symbol)):
                        found = {a | b for a in found for b in effects[symbol]}
                effects[lhs] = effects.get(lhs, frozenset()).union(found)
        # By state: each (rule, how many of its symbols are read, effect of the rest).
        self._ends: dict[State, set[tuple[int, int, int]]] = {}
        self._known: dict[tuple[Stacks, int], bool] = {}

    @classmethod
    def of(cls, lexicon: HomeLexicon) -> Prospects:
        """Homes whose entries have the same effects share theirs."""
        kept = lexicon.moves.prospects
        effects = {t: lexicon.effects_of(t) for t in lexicon.tables.forms}
        key = tuple(effects.values()), lexicon.goals
        found: Prospects | None = kept.get(key)
        if found is None:
            if len(kept) >= _KEPT_PROSPECTS:
                kept.clear()
            found = kept[key] = cls(lexicon.moves, effects, lexicon.goals)
        return found

    def admits(self, row: int, effect: int) -> bool:
        group = self._moves.groups[row]
        is_goal = self._goals is None or group["intent"] in self._goals
        return is_goal and group_admits(group, effect)

    def alive(self, stacks: Stacks, effect: int) -> bool:
        """For stacks that have read something."""
        found = self._known.get((stacks, effect))
        if found is None:
            found = self._search(stacks, effect)
            self._moves.recogniser.remember(self._known, (stacks, effect), found)
        return found

    def _search(self, stacks: Stacks, effect: int) -> bool:
        rules = self._moves.tables.rules
        pending = [
            (top.state, node, effect) for top in stacks.tops for node in top.below
        ]
        seen = set(pending)
        while pending:
            state, below, effect = pending.pop()
            for rule, read, more in self._ends_of(state):
                lhs, _, meaning = rules[rule]
                if meaning:
                    if self.admits(meaning[0], effect | more):
                        return True
                    continue
                origins: Collection[Node] = (below,)
                for _ in range(read - 1):
                    origins = {lower for upper in origins for lower in upper.below}
                steps = {(o.state.after[lhs], o, effect | more) for o in origins} - seen
                seen |= steps
                pending += steps
        return False

    def _ends_of(self, root: State) -> set[tuple[int, int, int]]:
        def unknown(state: State) -> list[State]:
            return [] if state in self._ends else [state.after[s] for s in state._own]

        for (state,) in () if root in self._ends else components([root], unknown):
            if state not in self._ends:
                ends = {(r.rule, r.length, 0) for r in state.reductions if r.length}
                ends.update(
                    (rule, read - 1, effect | more)
                    for symbol in state._own
                    for rule, read, effect in self._ends[state.after[symbol]]
                    if read > 1
                    for more in self._effects.get(symbol, (0,))
                    if not self._is_forbidden(rule, more)
                )
                self._ends[state] = ends
        return self._ends[root]

    def _is_forbidden(self, rule: int, effect: int) -> bool:
        meaning = effect and self._moves.tables.rules[rule].meaning
        return bool(
            meaning and effect & self._moves.groups[meaning[0]].get("forbids", 0)
        )
