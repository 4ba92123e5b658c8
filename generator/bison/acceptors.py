"""Three ways to recognise a language word by word, behind one interface."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Protocol

from ..grammar.model import Grammar, Terminal
from ..lalr.automaton import Automaton
from ..lalr.items import END
from ..language.automaton import WordAutomaton
from ..runtime.core.graphs import bits
from ..runtime.core.recogniser import Recogniser, Stacks
from ..runtime.core.tables import Tables

# Bison's choices can leave an endless run of reductions.
_PATIENCE = 10_000
_STEP_EFFORT = 10


class Acceptor(Protocol):
    """States are hashable, and equal ones accept the same."""

    terminals: Sequence[Terminal]
    start: Any

    def shift(self, state: Any, terminal: Terminal) -> Any | None: ...
    def complete(self, state: Any) -> bool: ...
    def effort(self, state: Any) -> int: ...


class Guide(Acceptor, Protocol):
    def allowed(self, state: Any) -> Iterable[Terminal]: ...


class FiniteAcceptor:
    def __init__(self, automaton: WordAutomaton) -> None:
        terminals = dict.fromkeys(t for row in automaton.arcs for t in row)
        self.terminals: Sequence[Terminal] = list(terminals)
        self.start = 0
        self._automaton = automaton

    def shift(self, state: int, terminal: Terminal) -> int | None:
        return self._automaton.arcs[state].get(terminal)

    def complete(self, state: int) -> bool:
        return state in self._automaton.finals

    def allowed(self, state: int) -> Iterable[Terminal]:
        return self._automaton.arcs[state]

    def effort(self, state: int) -> int:
        return 0


class GlrAcceptor:
    """The parser that aslgen generates."""

    def __init__(self, grammar: Grammar, tables: Tables) -> None:
        self.terminals: Sequence[Terminal] = grammar.terminals
        self.start = Recogniser(tables).start
        self._numbers = {t: number for number, t in enumerate(grammar.terminals, 1)}

    def shift(self, state: Stacks, terminal: Terminal) -> Stacks | None:
        return state.shift(self._numbers[terminal])

    def complete(self, state: Stacks) -> bool:
        return bool(state.terminals & 1)

    def allowed(self, state: Stacks) -> Iterable[Terminal]:
        return [self.terminals[number] for number in bits(state.terminals >> 1)]

    def effort(self, state: Stacks) -> int:
        """The edges of the stack graph, each of which a step may have to walk."""
        seen, pending, edges = set(state.tops), list(state.tops), _STEP_EFFORT
        while pending:
            below = pending.pop().below
            edges += len(below)
            pending += [node for node in below if node not in seen]
            seen.update(below)
        return edges


class LalrAcceptor:
    """Bison's plain parser: a shift wins a conflict, or else the earliest rule."""

    def __init__(self, automaton: Automaton) -> None:
        self.terminals: Sequence[Terminal] = automaton.items.grammar.terminals
        self.start = (0,)
        self._automaton = automaton
        self._numbers = {t: number for number, t in enumerate(self.terminals, 1)}

    def shift(
        self, state: tuple[int, ...], terminal: Terminal
    ) -> tuple[int, ...] | None:
        stack = list(state)
        return tuple(stack) if self._step(stack, self._numbers[terminal]) else None

    def complete(self, state: tuple[int, ...]) -> bool:
        """A yacc rule may read the end of the input, and Bison then reads it again."""
        stack, automaton = list(state), self._automaton
        for _ in range(_PATIENCE):
            if not self._step(stack, END):
                break
            if automaton.items.rule[automaton.states[stack[-1]].kernel[0]] == 0:
                return True
        return False

    def effort(self, state: tuple[int, ...]) -> int:
        return 0

    def _step(self, stack: list[int], terminal: int) -> bool:
        items, states = self._automaton.items, self._automaton.states
        for _ in range(_PATIENCE):
            state = states[stack[-1]]
            if target := state.successor(terminal):
                stack.append(target)
                return True
            rules = (r for r, admitted in state.reductions if admitted >> terminal & 1)
            rule = next(rules, None)
            if rule is None or state.errors >> terminal & 1:
                return False
            del stack[len(stack) - len(items.rhs[rule]) :]
            stack.append(states[stack[-1]].successor(items.lhs[rule]) or 0)
        return False
