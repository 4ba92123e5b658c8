"""Tables for only some of the goal's concepts, or without some terminals.

Taking rules away leaves states that lead nowhere, and their words must not be offered.
So the LR(0) automaton of the rules that are left is built as the parser asks for it.
Each of its states is paired with the LALR state of the same symbols, whose lookaheads
it keeps. Every stack of that automaton can be completed, so next words stay exact.
"""

from __future__ import annotations

from functools import cached_property
from itertools import count
from typing import Any

from .derivable import derivable
from .graphs import bit_set
from .rows import Memo
from .tables import END, Production, Reduction, State, Tables

# The (rule, dot) of each item that a state is entered with.
_Kernel = frozenset[tuple[int, int]]
_KEPT_RESTRICTIONS = 32


class _LiveState(State):
    __slots__ = ()

    def __init__(
        self, tables: RestrictedTables, number: int, twin: State | None, kernel: _Kernel
    ) -> None:
        self.number = number
        lookaheads = {r.rule: r.lookaheads for r in twin.reductions} if twin else {}
        moves: dict[int, list[tuple[int, int]]] = {}
        self.reductions = []
        items = sorted(kernel)
        for rule, dot in items:
            lhs, rhs, _ = tables.rules[rule]
            if dot < len(rhs):
                if rhs[dot] not in moves:
                    items += [(r, 0) for r in tables.live_rules.get(rhs[dot], ())]
                moves.setdefault(rhs[dot], []).append((rule, dot + 1))
            elif rule:  # A new start symbol is followed by the end alone.
                self.reductions.append(
                    Reduction(rule, lhs, dot, lookaheads.get(rule, 1))
                )
        self.shifts = bit_set(s for s in moves if s < tables.first_nonterminal)

        def successor(symbol: int) -> State:
            is_new = symbol == END or symbol >= tables.whole.symbol_count
            after = None if is_new or twin is None else twin.after[symbol]
            return tables.live_states[after, frozenset(moves[symbol])]

        self.after = Memo(successor)


class RestrictedTables(Tables):
    """Rules keep their numbers. A dead one has a right side that derives nothing."""

    def __init__(self, whole: Tables, goals: tuple[str, ...] | None, dead: int) -> None:
        vars(self).update(vars(whole), goals=goals, dead=dead)
        start, nothing = whole.symbol_count, whole.symbol_count + 1
        self.symbol_count += 2
        rules = [whole.rules[rule] for rule in range(whole.rule_count)]
        old_start = rules[0].rhs[0]
        if goals is not None:
            rules[0] = Production(rules[0].lhs, [start, END])
            self.goal_shapes = {}
            for names, symbol, shape in whole.options["goals"]:
                if not set(names).isdisjoint(goals):
                    self.goal_shapes[len(rules)] = shape
                    rules.append(Production(start, [symbol]))
        self.rule_count = len(rules)
        spoken = [t for t in range(self.first_nonterminal) if not dead >> t & 1]
        live = derivable([rule[:2] for rule in rules], spoken)
        self.live_rules: dict[int, list[int]] = {}
        for number, (lhs, rhs, meaning) in enumerate(rules):
            if live.issuperset(rhs):
                self.live_rules.setdefault(lhs, []).append(number)
            elif number:
                rules[number] = Production(lhs, [nothing], meaning)
        self.rules = Memo(rules.__getitem__)
        self.names = Memo(lambda s: whole.names[s if s < start else old_start])
        self.concepts = Memo(lambda s: whole.concepts[s] if s < start else "")
        numbers = count()
        self.live_states: Memo[State] = Memo(
            lambda key: _LiveState(self, next(numbers), *key)
        )
        self.start = self.live_states[whole.start, frozenset([(0, 0)])]

    @classmethod
    def narrow(cls, whole: Tables, goals: tuple[str, ...] | None, dead: int) -> Tables:
        # Under precedence the rules alone say too much, and cannot guide a parser.
        if whole.resolved or (goals is None and not dead):
            return whole
        kept = vars(whole).setdefault("_restrictions", {})
        found: Tables | None = kept.get((goals, dead))
        if found is None:
            if len(kept) >= _KEPT_RESTRICTIONS:
                kept.clear()
            found = kept[goals, dead] = cls(whole, goals, dead)
        return found

    @cached_property
    def continuations(self) -> Any:
        return self.whole.continuations

    def __reduce__(self) -> tuple[Any, ...]:
        return self.narrow, (self.whole, self.goals, self.dead)
