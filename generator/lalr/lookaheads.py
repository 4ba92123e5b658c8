"""LALR(1) lookaheads, as reachability in a graph of terminal sets.

Each kernel item of each state has a vertex, which leads to the vertices whose terminals
it inherits. Closure items have none: states that share a closure pool what they pass
through it, so the graph grows with kernels and closures, not with their product.
"""

from __future__ import annotations

from collections import defaultdict

from ..runtime.core.first_sets import first_sets, union_over_paths
from ..source.progress import Progress
from .items import Items
from .lr0 import Closure, Lr0

Reductions = list[tuple[int, int]]  # (rule, bit set of terminals), by rule


def compute_lookaheads(items: Items, lr0: Lr0, progress: Progress) -> list[Reductions]:
    """Each state's reductions."""
    graph = _Graph(items, lr0)
    closures = list(dict.fromkeys(lr0.closures))
    for done, closure in enumerate(closures):
        if done % 200 == 0:
            progress(f"lookaheads: closure {done:,} of {len(closures):,}")
        graph.add_closure(closure)
    progress("lookaheads: propagating")
    union_over_paths(graph.values, graph.edges)
    return [graph.reductions(state) for state in range(len(lr0.kernels))]


def _rests(items: Items) -> tuple[list[int], list[bool]]:
    """By item after a nonterminal: FIRST of its rest, and whether that is nullable."""
    first = first_sets(items.useful_rules, items.nullable, items.nonterminals)
    starters = [0] * len(items.rule)
    vanishes = [symbol < 0 for symbol in items.next_symbol]
    for item in reversed(range(1, len(items.rule))):
        symbol = items.next_symbol[item]
        if symbol < 0 or items.next_symbol[item - 1] < items.first_nonterminal:
            continue
        if symbol in items.nullable:
            starters[item] = first[symbol] | starters[item + 1]
            vanishes[item] = vanishes[item + 1]
        else:
            is_terminal = symbol < items.first_nonterminal
            starters[item] = 1 << symbol if is_terminal else first[symbol]
    return starters, vanishes


class _Graph:
    def __init__(self, items: Items, lr0: Lr0) -> None:
        self._items = items
        self._lr0 = lr0
        self.values: list[int] = []
        self.edges: list[list[int]] = []
        self._starters, self._vanishes = _rests(items)
        # Items of one state with the same left side and dot have the same history, and
        # so share a vertex. Their key is `dot * len(symbols) + lhs`.
        size = len(items.symbols)
        self._key = [
            items.dot(item) * size + items.lhs[rule]
            for item, rule in enumerate(items.rule)
        ]
        self._vertices = [
            {key: self._vertex() for key in {self._key[item] for item in kernel}}
            for kernel in lr0.kernels
        ]
        self._empty_rules: dict[int, list[int]] = defaultdict(list)
        self._empty_vertices: dict[int, Reductions] = defaultdict(list)
        # By nonterminal: the symbols that begin its rules; what follows each such
        # nonterminal there; and those that may also end the rule.
        self._openers: dict[int, set[int]] = defaultdict(set)
        self._after_corner: dict[int, dict[int, int]] = defaultdict(dict)
        self._heirs: dict[int, set[int]] = defaultdict(set)
        self._fans: dict[tuple[int, ...], int] = {}
        self._descendants: dict[int, list[int]] = {}
        for rule in items.useful:
            self._index_rule(rule)

    def _index_rule(self, rule: int) -> None:
        lhs, rhs = self._items.lhs[rule], self._items.rhs[rule]
        if not rhs:
            self._empty_rules[lhs].append(rule)
            return
        self._openers[lhs].add(rhs[0])
        if rhs[0] >= self._items.first_nonterminal:
            rest = self._items.first_item[rule] + 1
            after = self._after_corner[lhs]
            after[rhs[0]] = after.get(rhs[0], 0) | self._starters[rest]
            if self._vanishes[rest]:
                self._heirs[lhs].add(rhs[0])

    def _vertex(self, value: int = 0, edges: list[int] | None = None) -> int:
        self.values.append(value)
        self.edges.append(edges or [])
        return len(self.values) - 1

    def _inheriting(self, nonterminal: int) -> list[int]:
        """The left corners that whatever follows the nonterminal follows too."""
        if nonterminal not in self._descendants:
            found, seen = [nonterminal], {nonterminal}
            for parent in found:
                found += self._heirs[parent] - seen
                seen |= self._heirs[parent]
            self._descendants[nonterminal] = found
        return self._descendants[nonterminal]

    def _add_kernel(self, state: int) -> dict[int, int]:
        """Link the kernel to its successors.

        Returns, for each nonterminal after a dot, a vertex for what follows it there.
        """
        items, vertices = self._items, self._vertices[state]
        transitions = self._lr0.transitions[state]
        follows: dict[int, int] = {}
        linked: set[tuple[int, int]] = set()
        for item in self._lr0.kernels[state]:
            symbol = items.next_symbol[item]
            if symbol < 0:
                continue
            vertex = vertices[self._key[item]]
            if (vertex, symbol) not in linked:
                linked.add((vertex, symbol))
                successor = self._vertices[transitions[symbol]][self._key[item + 1]]
                self.edges[successor].append(vertex)
            if symbol >= items.first_nonterminal:
                if symbol not in follows:
                    follows[symbol] = self._vertex()
                self.values[follows[symbol]] |= self._starters[item + 1]
                if self._vanishes[item + 1]:
                    self.edges[follows[symbol]].append(vertex)
        return follows

    def _spontaneous(self, closure: Closure) -> dict[int, int]:
        """What follows each predicted nonterminal within the closure alone."""
        follow = dict.fromkeys(closure.nonterminals, 0)
        for parent in closure.nonterminals:
            for corner, terminals in self._after_corner[parent].items():
                follow[corner] |= terminals
        pending = [n for n in closure.nonterminals if follow[n]]
        while pending:
            parent = pending.pop()
            for heir in self._heirs[parent]:
                if follow[parent] & ~follow[heir]:
                    follow[heir] |= follow[parent]
                    pending.append(heir)
        return follow

    def add_closure(self, closure: Closure) -> None:
        """Add the closure's states, and what they pass to the items that it begins."""
        spontaneous = self._spontaneous(closure)
        # By nonterminal and state: the vertices of the kernel that it inherits from.
        inherited: dict[int, dict[int, list[int]]] = defaultdict(dict)
        own_readers: dict[int, list[int]] = defaultdict(list)
        for state in closure.members:
            for seed, vertex in self._add_kernel(state).items():
                for nonterminal in self._inheriting(seed):
                    inherited[nonterminal].setdefault(state, []).append(vertex)
            for symbol in self._lr0.transitions[state]:
                own_readers[symbol].append(state)
        pools: dict[tuple[int, ...], int] = {}
        for nonterminal in closure.nonterminals:
            follow = _Follow(spontaneous[nonterminal], inherited[nonterminal], pools)
            self._pass_on(closure, nonterminal, follow, own_readers)
            for rule in self._empty_rules.get(nonterminal, ()):
                for state in closure.members:
                    vertex = self._vertex(follow.terminals, follow.by_state.get(state))
                    self._empty_vertices[state].append((rule, vertex))

    def _pass_on(
        self,
        closure: Closure,
        nonterminal: int,
        follow: _Follow,
        own_readers: dict[int, list[int]],
    ) -> None:
        """Give what follows a nonterminal to the items one symbol into its rules."""
        key = len(self._items.symbols) + nonterminal
        values, edges, vertices = self.values, self.edges, self._vertices
        openers = self._openers[nonterminal]
        contested = own_readers.keys() & openers
        if rest := openers - contested if contested else openers:
            fan = self._fan(key, *map(closure.transitions.__getitem__, rest))
            values[fan] |= follow.terminals
            if follow.by_state:
                edges[fan].append(self._pool(follow, ()))
        for symbol in contested:
            apart = own_readers[symbol]
            for state in apart:
                vertex = vertices[self._lr0.transitions[state][symbol]][key]
                values[vertex] |= follow.terminals
                edges[vertex] += follow.by_state.get(state, ())
            if symbol in closure.transitions:
                vertex = vertices[closure.transitions[symbol]][key]
                values[vertex] |= follow.terminals
                if follow.by_state:
                    edges[vertex].append(self._pool(follow, tuple(apart)))

    def _fan(self, *target: int) -> int:
        """One vertex that the items of a key inherit from, in all of some states.

        A word class leads to the same states from most closures, so they share it.
        """
        fan = self._fans.get(target)
        if fan is None:
            key, *states = target
            vertices = [self._vertices[state][key] for state in states]
            fan = self._fans[target] = self._vertex() if states[1:] else vertices.pop()
            for vertex in vertices:
                self.edges[vertex].append(fan)
        return fan

    def _pool(self, follow: _Follow, apart: tuple[int, ...]) -> int:
        """One vertex for what all of a closure's states but some pass on."""
        if apart not in follow.without:
            excluded = set(apart)
            sources = tuple(
                vertex
                for state, vertices in follow.by_state.items()
                if state not in excluded
                for vertex in vertices
            )
            if sources not in follow.pools:
                follow.pools[sources] = self._vertex(0, list(sources))
            follow.without[apart] = follow.pools[sources]
        return follow.without[apart]

    def reductions(self, state: int) -> Reductions:
        items = self._items
        found = self._empty_vertices.get(state, []) + [
            (items.rule[item], self._vertices[state][self._key[item]])
            for item in self._lr0.kernels[state]
            if items.next_symbol[item] < 0
        ]
        return sorted((rule, self.values[vertex]) for rule, vertex in found)


class _Follow:
    """What follows one predicted nonterminal in the states of one closure."""

    def __init__(
        self,
        terminals: int,
        by_state: dict[int, list[int]],
        pools: dict[tuple[int, ...], int],
    ) -> None:
        self.terminals = terminals
        self.by_state = by_state
        self.pools = pools  # the closure's pooled vertices, by their sources
        self.without: dict[tuple[int, ...], int] = {}  # the same, by states left out
