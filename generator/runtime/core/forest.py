"""The packed forest: counting trees, choosing one, and listing them lazily.

The forest is binarised, and so at most cubic in size. Its vertices are tuples:

    (symbol, -1, start, end)   a symbol over a stretch of the input
    (rule, dot, start, end)    the rest of a rule, from its dot

Each vertex has options, and an option is the tuple of vertices that it consists of.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count
from typing import Any

from .collector import fewer_collections
from .graphs import components
from .tables import Tables
from .tree import Derivation, Tree, tree_from_preorder

Vertex = tuple[int, int, int, int]
Option = tuple[Vertex, ...]


class Packing:
    """What a parse has found, from which the options of a vertex are read.

    A vertex begins at a place and ends at a position. A place is a position times
    `stride`, plus the LALR state there if precedence makes derivations depend on it.
    """

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.stride = len(tables.state_rows) if tables.resolved else 1
        # The rules of a nonterminal, or the places after the first symbol of a rest.
        # Most have one. Numbers and tuples spare the garbage collector a long walk.
        self._found: dict[Vertex, int | set[int]] = {}
        # By (terminal, start, end): the texts that are spoken there.
        self.texts: dict[tuple[int, int, int], list[str]] = {}

    def note(self, vertex: Vertex, way: int) -> None:
        ways = self._found.setdefault(vertex, way)
        if not isinstance(ways, int):
            ways.add(way)
        elif ways != way:
            self._found[vertex] = {ways, way}

    def options(self, vertex: Vertex) -> Sequence[Option]:
        head, dot, place, end = vertex
        if dot < 0 and head < self.tables.first_nonterminal:
            return ((),) * len(self.texts[head, place // self.stride, end])
        rhs = self.tables.rules[head].rhs if dot >= 0 else []
        if dot == len(rhs):
            return ((),)
        if rhs and dot == len(rhs) - 1:
            return (((rhs[dot], -1, place, end),),)
        found = self._found[vertex]
        ways = (found,) if isinstance(found, int) else sorted(found)
        if dot < 0:
            return tuple(((rule, 0, place, end),) for rule in ways)
        return tuple(
            ((rhs[dot], -1, place, split // self.stride), (head, dot + 1, split, end))
            for split in ways
        )


class Forest:
    """All parse trees of an input, with common parts shared. False if there is none."""

    def __init__(self, packing: Packing, roots: list[Vertex]) -> None:
        self._packing = packing
        self._roots = roots
        self._options: dict[Vertex, Sequence[Option]] = {}

    def __bool__(self) -> bool:
        return bool(self._roots)

    def __iter__(self) -> Iterator[Tree]:
        return self.trees()

    @cached_property
    def _bottom_up(self) -> list[Sequence[Vertex]]:
        def parts(vertex: Vertex) -> list[Vertex]:
            options = self._options[vertex] = self._packing.options(vertex)
            return [part for option in options for part in option]

        with fewer_collections():
            return list(map(tuple, components(self._roots, parts)))

    def count(self) -> int | float:
        """The number of trees; `math.inf` if a cycle of rules makes them endless."""
        counts: dict[Vertex, int] = {}
        for vertex, *cycle in self._bottom_up:
            if cycle:
                return math.inf
            total = 0
            for option in self._options[vertex]:
                product = 1
                for part in option:
                    product *= counts[part]
                total += product
            counts[vertex] = total
        return sum(counts[root] for root in self._roots)

    @cached_property
    def _ranking(self) -> _Ranking:
        return _Ranking(self._bottom_up, self._options)

    def trees(self) -> Iterator[Tree]:
        """Each tree once, lazily, the preferred one first.

        Where they are endless, those that go round cycles less often come first.
        """
        for choices in self._choices():
            yield self._tree(choices)

    def _derivations(self) -> Iterator[Derivation]:
        """The trees in the form that frames are made from."""
        rules, stride = self._packing.tables.rules, self._packing.stride
        for choices in self._choices():
            built: list[Derivation] = []
            for vertex, index, *_ in reversed(choices):
                _, dot, place, end = vertex
                if dot < 0:
                    option = self._options[vertex][index]
                    rule = option[0][0] if option else -1
                    children = [built.pop() for _ in rules[rule].rhs] if option else []
                    built.append((rule, place // stride, end, children))
            yield built[0]

    def _tree(self, choices: list[Any]) -> Tree:
        packing, tables = self._packing, self._packing.tables
        preorder: list[tuple[str, int] | str] = []
        for vertex, index, *_ in choices:
            symbol, dot, place, end = vertex
            start = place // packing.stride
            if dot >= 0:
                continue
            if symbol < tables.first_nonterminal:
                preorder.append(packing.texts[symbol, start, end][index])
            else:
                rule = self._options[vertex][index][0][0]
                preorder.append((tables.names[symbol], len(tables.rules[rule].rhs)))
        return tree_from_preorder(preorder)

    def _choices(self) -> Iterator[list[Any]]:
        for turns in count() if self._ranking.cyclic else range(1):
            for root in self._roots:
                yield from self._backtrack(root, turns)

    def _backtrack(self, root: Vertex, turns: int) -> Iterator[list[Any]]:
        """The trees that take exactly `turns` options which may go round a cycle.

        A tree is its choices in preorder: (vertex, option, vertices still to do as a
        linked list, turns left before it).
        """
        order, grounded = self._ranking.order, self._ranking.grounded
        choices: list[Any] = []
        todo: Any = (root, None)
        rank = 0
        while True:
            while todo:
                vertex, rest = todo
                index = order[vertex][rank] if vertex in order else 0
                choices.append((vertex, index, rank, rest, turns))
                turns -= rank >= grounded.get(vertex, rank + 1)
                todo, rank = rest, 0
                for part in reversed(self._options[vertex][index]):
                    todo = (part, todo)
            if not turns:
                yield choices
            while not todo:
                if not choices:
                    return
                vertex, _, rank, rest, turns = choices.pop()
                rank += 1
                if rank < len(self._options[vertex]) and (
                    turns or rank < grounded.get(vertex, rank + 1)
                ):
                    todo = (vertex, rest)


class _Ranking:
    """Puts each vertex's preferred option first.

    Of two trees, the preferred one has the earlier rule where their leftmost
    derivations first differ: it is the one that a backtracking parser would find.
    """

    def __init__(
        self,
        bottom_up: list[Sequence[Vertex]],
        options: Mapping[Vertex, Sequence[Option]],
    ) -> None:
        self._options = options
        self._best: dict[Vertex, Option] = {}
        self._compared: dict[tuple[Vertex, Vertex], bool] = {}
        # The order of the options of each vertex that has several.
        self.order: dict[Vertex, list[int]] = {}
        # For vertices on cycles: how many of those lead off the cycle for certain.
        self.grounded: dict[Vertex, int] = {}
        for component in bottom_up:
            if len(component) > 1:
                self._settle_cycle(component)
            elif len(choices := options[component[0]]) > 1:
                self._settle(component[0], list(range(len(choices))), [])
            else:
                self._best[component[0]] = choices[0]
        self.cyclic = bool(self.grounded)

    def _settle(self, vertex: Vertex, usable: list[int], looping: list[int]) -> None:
        options, best = self._options[vertex], usable[0]
        if vertex[1] >= 0:
            for index in usable[1:]:
                if self._precedes(options[index][0], options[best][0]):
                    best = index
        self._best[vertex] = options[best]
        if len(options) > 1:
            self.order[vertex] = [best, *(i for i in usable if i != best), *looping]
        if looping:
            self.grounded[vertex] = len(usable)

    def _settle_cycle(self, component: Sequence[Vertex]) -> None:
        """Settle in rounds those vertices that have an option of settled parts."""
        while component:
            ready, waiting = [], []
            for vertex in component:
                usable: list[int] = []
                looping: list[int] = []
                for index, option in enumerate(self._options[vertex]):
                    settled = all(part in self._best for part in option)
                    (usable if settled else looping).append(index)
                if usable:
                    ready.append((vertex, usable, looping))
                else:
                    waiting.append(vertex)
            for vertex, usable, looping in ready:
                self._settle(vertex, usable, looping)
            component = waiting

    def _precedes(self, left: Vertex, right: Vertex) -> bool:
        """Compare the best trees of one symbol from one place to two different ends."""
        path = []
        while (left, right) not in self._compared:
            path.append((left, right))
            pairs = zip(self._best[left], self._best[right])
            differing = next((pair for pair in pairs if pair[0] != pair[1]), None)
            if differing is None:  # Terminals: the longer entry goes first.
                self._compared[left, right] = left[3] > right[3]
            elif differing[0][0] != differing[1][0]:
                self._compared[left, right] = differing[0][0] < differing[1][0]
            else:
                left, right = differing
        result = self._compared[left, right]
        self._compared.update(dict.fromkeys(path, result))
        return result
