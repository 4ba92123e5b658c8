"""A view's automaton made ready for rules: trimmed, minimised and read backwards.

After minimisation, variants that lead the same way from every state become one symbol.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from ..grammar.partition import alike, first_members
from ..runtime.core.graphs import components
from .expansion import Ending, Machine, Variant
from .terms import Letter
from .views import View
from .word_sets import Signature

# A modality with up to this many right sides is written out flat.
MAX_FLAT_RULES = 64


class Phrases(NamedTuple):
    """The phrases of a view that have one of these signatures."""

    view: View
    signatures: frozenset[Signature]


class Arc(NamedTuple):
    source: int
    letter: Letter
    fillers: tuple[Phrases, ...]


class Layout:
    """States and arcs are in the order of a depth-first search by preference."""

    def __init__(self, machine: Machine, minimise: bool) -> None:
        live = _live_states(machine)
        same = _equivalent(machine, live) if minimise else {s: s for s in live}
        leaving = _grouped_arcs(machine, same)
        self.arriving: dict[int, list[Arc]] = {0: []}
        self.fan_out = {state: len(arcs) for state, arcs in leaving.items()}
        path = [iter(leaving[0])]
        while path:
            for arc, target in path[-1]:
                is_new = target not in self.arriving
                self.arriving.setdefault(target, []).append(arc)
                if is_new:
                    path.append(iter(leaving[target]))
                    break
            else:
                path.pop()
        final = [state for state in self.arriving if state in machine.endings]
        final.sort(key=lambda state: machine.endings[state].alternative)
        self.endings: dict[int, Ending] = {s: machine.endings[s] for s in final}
        self._final: dict[Signature, list[tuple[int, int]]] = defaultdict(list)
        for rank, (state, ending) in enumerate(self.endings.items()):
            self._final[ending.signature].append((rank, state))
        self.flat = self._is_small()

    def final_states(self, signatures: frozenset[Signature]) -> list[int]:
        return [s for _, s in sorted(p for one in signatures for p in self._final[one])]

    def _is_small(self) -> bool:
        paths = {0: 1}
        for state, *cycle in components(
            self.endings, lambda state: (arc.source for arc in self.arriving[state])
        ):
            arcs = self.arriving[state]
            if cycle or any(arc.source == state for arc in arcs):
                return False
            if state:
                paths[state] = sum(
                    paths[a.source] * (len(a.fillers) or 1) for a in arcs
                )
            if paths[state] > MAX_FLAT_RULES:
                return False
        totals: Counter[int] = Counter()
        for state, ending in self.endings.items():
            totals[ending.alternative] += paths[state]
        return max(totals.values()) <= MAX_FLAT_RULES

    def paths_to(self, state: int) -> Iterator[list[Arc]]:
        """Each path from the start, in a flat layout."""
        pending: list[tuple[int, list[Arc]]] = [(state, [])]
        while pending:
            state, backwards = pending.pop()
            while len(self.arriving[state]) == 1:
                backwards.append(self.arriving[state][0])
                state = backwards[-1].source
            if state == 0:
                yield backwards[::-1]
            pending += [(a.source, [*backwards, a]) for a in self.arriving[state][::-1]]


def _live_states(machine: Machine) -> list[int]:
    sources = defaultdict(list)
    for state, edges in enumerate(machine.edges):
        for _, _, target in edges:
            sources[target].append(state)
    reached = components(machine.endings, sources.__getitem__)
    return sorted(state for component in reached for state in component)


def _equivalent(machine: Machine, live: list[int]) -> dict[int, int]:
    """The first state that each is equivalent to. The start stays apart."""
    index = {state: number for number, state in enumerate(live)}
    rows = [[edge for edge in machine.edges[s] if edge[2] in index] for s in live]
    blocks = alike(
        (
            (state == 0, machine.endings.get(state), *(edge[:2] for edge in row))
            for state, row in zip(live, rows)
        ),
        (enumerate(index[edge[2]] for edge in row) for row in rows),
    )
    firsts = first_members(blocks)
    return {state: live[firsts[block]] for state, block in zip(live, blocks)}


def _grouped_arcs(
    machine: Machine, same: dict[int, int]
) -> dict[int, list[tuple[Arc, int]]]:
    states = [state for state in same if same[state] == state]
    ways: dict[tuple[Letter, Variant | None], list[tuple[int, int]]] = defaultdict(list)
    for state in states:
        for letter, variant, target in machine.edges[state]:
            if target in same:
                ways[letter, variant].append((state, same[target]))
    groups: dict[tuple[Letter, Hashable], list[Variant | None]] = defaultdict(list)
    for (letter, variant), pairs in ways.items():
        groups[letter, tuple(pairs)].append(variant)
    fillers = {}
    for (letter, _), variants in groups.items():
        by_view = defaultdict(list)
        for view, signature in filter(None, variants):
            by_view[view].append(signature)
        fillers[letter, variants[0]] = tuple(
            Phrases(view, frozenset(signatures)) for view, signatures in by_view.items()
        )
    return {
        state: [
            (Arc(state, letter, fillers[letter, variant]), same[target])
            for letter, variant, target in machine.edges[state]
            if target in same and (letter, variant) in fillers
        ]
        for state in states
    }
