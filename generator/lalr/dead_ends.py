"""An automaton that shifts a word only where some sentence goes on with it.

`error` rules and precedence leave stacks that nothing completes. As in canonical LR(1),
each kernel item gets the lookaheads after which the stack below can still be completed,
and a shift is dropped if no item of its target can reach one. The states are then
merged again, and stay apart only where they drop different shifts.

Lookaheads are sets of classes of terminals. Class 0 is never forbidden, so a set with
it allows all that any set can, and is written as `_FREE`. That keeps the states few.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from functools import cache

from ..grammar.partition import alike, first_members
from ..runtime.core.graphs import bits
from ..runtime.text.diagnostics import input_error
from ..source.limits import MAX_STATES, MAX_TABLE_ENTRIES
from .accepted import accepted_language
from .automaton import Automaton, Row, State
from .construct import build_automaton
from .contexts import Contexts, no_sentence, terminal_classes
from .items import END

_FREE = 1
_Refined = tuple[int, tuple[int, ...]]  # a state, and its kernel items' lookaheads


def without_dead_ends(automaton: Automaton) -> Automaton:
    """The automaton itself if it has none."""
    items = automaton.items
    if END in items.unspoken:  # The runtime reads the end of the input only once.
        language = accepted_language(automaton)
        return build_automaton(replace(language, terminals=items.grammar.terminals))
    if not automaton.resolved and not items.unspoken:
        return automaton
    refiner = _Refiner(automaton)
    if not refiner.rest(0, 0, _FREE):
        raise no_sentence(items.grammar)
    origins, rows = refiner.explore()
    states = automaton.states
    if all(len(row) == len(states[o].transitions) for o, row in zip(origins, rows)):
        return automaton
    blocks = alike(origins, (row.items() for row in rows))

    @cache
    def row_of(moves: tuple[tuple[int, int], ...]) -> Row:
        return Row(dict(moves), items.first_nonterminal)

    def rebuilt(state: State, row: dict[int, int]) -> State:
        moves = [(symbol, blocks[target]) for symbol, target in row.items()]
        own = state.own.transitions
        return replace(
            state,
            shared=row_of(tuple(move for move in moves if move[0] not in own)),
            own=row_of(tuple(move for move in moves if move[0] in own)),
        )

    kept = [rebuilt(states[origins[i]], rows[i]) for i in first_members(blocks)]
    return Automaton(items, kept, automaton.resolved)


def _either(left: int, right: int) -> int:
    return _FREE if (left | right) & _FREE else left | right


class _Openings:
    """With which classes a copy can begin, given what follows: a least fixed point."""

    def __init__(self, contexts: Contexts, terminal_count: int) -> None:
        self._copies = contexts.copies
        self._classes = list(terminal_classes(self._copies, terminal_count).values())
        self.of_terminal = {
            terminal: 1 << index
            for index, members in enumerate(self._classes)
            for terminal in bits(members)
        }
        self.classes_in = cache(self._classes_in)
        self._known: dict[tuple[int, int], int] = {}
        self._users: dict[tuple[int, int], set[tuple[int, int]]] = defaultdict(set)
        self._pending: dict[tuple[int, int], None] = {}

    def _classes_in(self, terminals: int) -> int:
        return sum(1 << i for i, each in enumerate(self._classes) if each & terminals)

    def of(self, copy: int, followers: int) -> int:
        """An empty tree begins with its follower."""
        self._so_far(copy, followers, None)
        while self._pending:
            self._improve(self._pending.popitem()[0])
        return self._so_far(copy, followers, None)

    def _so_far(self, copy: int, followers: int, user: tuple[int, int] | None) -> int:
        found = 0
        for follower in bits(followers):
            key = copy, 1 << follower
            if key not in self._known:
                self._known[key], self._pending[key] = 0, None
            if user:
                self._users[key].add(user)
            found = _either(found, self._known[key])
        return found

    def _improve(self, key: tuple[int, int]) -> None:
        found = self._known[key]
        for use in self._copies[key[0]].uses:
            if found == _FREE:
                break
            ahead = key[1] & ~self.classes_in(use.forbidden)
            for symbol in reversed(use.rhs):
                if ahead and symbol < 0:
                    ahead = self._so_far(~symbol, ahead, key)
                elif ahead:
                    ahead = self.of_terminal[symbol]
            found = _either(found, ahead)
        if found != self._known[key]:
            self._known[key] = found
            self._pending.update(dict.fromkeys(self._users[key]))


class _Refiner:
    def __init__(self, automaton: Automaton) -> None:
        self._items = items = automaton.items
        self._states = automaton.states
        self._contexts = Contexts(automaton)
        self._openings = _Openings(self._contexts, items.first_nonterminal)
        self.rest = cache(self._rest)
        self._corner_items: dict[int, list[int]] = defaultdict(list)
        for rule, item in items.first_item.items():
            if items.next_symbol[item] >= items.first_nonterminal:
                self._corner_items[items.lhs[rule]].append(item)
        # By state and kernel item: the item before, or ~lhs if that was predicted.
        self._sources = [
            [
                (
                    ~items.lhs[items.rule[item]]
                    if items.dot(item) == 1 < item
                    else item - 1
                )
                for item in state.kernel
            ]
            for state in self._states
        ]

    def _rest(self, state: int, item: int, lookaheads: int) -> int:
        """With which classes the rest of an item, and then a lookahead, can begin."""
        items, openings = self._items, self._openings
        rule = items.rule[item]
        symbols = items.rhs[rule][items.dot(item) :]
        path = self._contexts.path(state, symbols) if lookaheads else None
        if path is None:
            return 0
        forbidden = self._contexts.forbidden(path[-1], rule)
        ahead = lookaheads & ~openings.classes_in(forbidden)
        for before, symbol in reversed(list(zip(path, symbols))):
            if ahead and symbol >= items.first_nonterminal:
                ahead = openings.of(self._contexts.copy(before, symbol), ahead)
            elif ahead:
                ahead = openings.of_terminal[symbol]
        return ahead

    def _closure(self, state: State, kernel: tuple[int, ...]) -> dict[int, int]:
        """The lookaheads of kernel items, and under ~lhs those of predicted ones."""
        items = self._items
        known = dict(zip(state.kernel, kernel))
        pending = list(known.items())
        while pending:
            item, lookaheads = pending.pop()
            symbol = items.next_symbol[item]
            if symbol < items.first_nonterminal:
                continue
            after = self.rest(state.successor(symbol), item + 1, lookaheads)
            grown = _either(known.get(~symbol, 0), after)
            if grown != known.get(~symbol, 0):
                known[~symbol] = grown
                pending += [(corner, grown) for corner in self._corner_items[symbol]]
        return known

    def explore(self) -> tuple[list[int], list[dict[int, int]]]:
        """By refined state: the state that it refines, and its transitions."""
        items = self._items
        refined: list[_Refined] = [(0, (_FREE,))]
        numbers = {refined[0]: 0}
        rows = []
        entries = 0
        for origin, kernel in refined:
            known = self._closure(self._states[origin], kernel)
            row = {}
            for symbol, target in self._states[origin].transitions.items():
                if symbol in items.unspoken:
                    continue
                key = target, tuple([known.get(s, 0) for s in self._sources[target]])
                if key not in numbers:
                    if symbol < items.first_nonterminal and not self._is_alive(*key):
                        continue
                    numbers[key] = len(refined)
                    refined.append(key)
                row[symbol] = numbers[key]
            rows.append(row)
            entries += len(row)
            if len(refined) > MAX_STATES or entries > MAX_TABLE_ENTRIES:
                raise input_error(
                    items.grammar.location,
                    f"exact next words under this precedence pass the limit of"
                    f" {MAX_STATES:,} states or {MAX_TABLE_ENTRIES:,} table entries",
                )
        return [origin for origin, _ in refined], rows

    def _is_alive(self, state: int, kernel: tuple[int, ...]) -> bool:
        pairs = zip(self._states[state].kernel, kernel)
        return any(self.rest(state, item, lookaheads) for item, lookaheads in pairs)
