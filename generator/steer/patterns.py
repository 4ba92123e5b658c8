"""The words that match a regular expression, as an automaton over their bytes.

Python's own parser reads the expression, Thompson's construction makes states of it,
and subsets of those are built on demand. `re` itself decides what each single
character matches, so classes, case and Unicode mean what they mean to the scanner. The
first bytes of a character are allowed if some character that begins so is.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..language.patterns import ATOMS, PARSER, atom_source, group_flags
from ..runtime.core.graphs import components
from .spellings import Node

MAX_PATTERN_STATES = 20_000
_BLANKS = "".join(filter(str.isspace, map(chr, range(0x3001))))
_END = 0
_Atom = re.Pattern[str]


class _State(NamedTuple):
    atom: _Atom | None  # the character that it takes, if any
    targets: list[int]
    blank: bool = False  # a word neither begins nor ends with white space


class Pattern:
    """Raises `ValueError` for what an automaton cannot do, such as looking ahead."""

    def __init__(self, source: str, flags: int = 0, *, free: bool = False) -> None:
        self.source, self.free = source, free
        self.states = [_State(None, [])]
        self._nodes: dict[tuple[frozenset[int], bytes], Node] = {}
        tree = PARSER.parse(source, flags)
        first = self._sequence(tree, tree.state.flags, _END, (True, True))
        self._live = self._live_states()
        firsts = self._closure(first) - {_END}
        self.start = self.node({s for s in firsts if not self.states[s].blank}, b"")

    def node(self, states: Iterable[int], begun: bytes) -> Node:
        key = frozenset(states), begun
        return self._nodes.get(key) or self._nodes.setdefault(key, _Subset(self, *key))

    def after(self, state: int) -> set[int]:
        """Where the state's character leads."""
        _, (target,), blank = self.states[state]
        return self._closure(target) - ({_END} if blank else set())

    def _closure(self, state: int) -> set[int]:
        states = self.states
        found = _reached([state], lambda s: () if states[s].atom else states[s].targets)
        return found & self._live

    def _live_states(self) -> set[int]:
        """The end, and the states with a character from which a word gets there."""
        states = self.states
        sources: list[list[int]] = [[] for _ in states]
        for number, state in enumerate(states):
            for target in state.targets:
                sources[target].append(number)
        near = _reached([_END], lambda s: () if states[s].atom else sources[s])
        lasts = [s for s in near if states[s].atom and not states[s].blank]
        return {
            _END,
            *(s for s in _reached(lasts, sources.__getitem__) if states[s].atom),
        }

    def _state(
        self, *targets: int, atom: _Atom | None = None, blank: bool = False
    ) -> int:
        if len(self.states) >= MAX_PATTERN_STATES:
            raise self._refusal(f"it has over {MAX_PATTERN_STATES:,} states")
        self.states.append(_State(atom, list(targets), blank))
        return len(self.states) - 1

    def _character(self, source: str, flags: int, then: int) -> int:
        halves = []
        for blank, guard in ((False, r"(?u:(?!\s))"), (True, r"(?u:(?=\s))")):
            atom = re.compile(guard + source, flags)
            if atom.search(_BLANKS) if blank else _matches_any(atom, b""):
                halves.append(self._state(then, atom=atom, blank=blank))
        return self._state(*halves)

    def _sequence(
        self, items: Any, flags: int, then: int, ends: tuple[bool, bool]
    ) -> int:
        """The first state of the items. `ends`: are they first, and last, of all?"""
        for index in reversed(range(len(items))):
            kind, value = items[index]
            outer = ends[0] and index == 0, ends[1] and index == len(items) - 1
            then = self._item(kind.name, value, flags, then, outer)
        return then

    def _item(
        self, kind: str, value: Any, flags: int, then: int, ends: tuple[bool, bool]
    ) -> int:
        if kind in ATOMS:
            return self._character(atom_source(kind, value), flags, then)
        if kind == "BRANCH":
            firsts = [self._sequence(items, flags, then, ends) for items in value[1]]
            return self._state(*firsts)
        if kind == "SUBPATTERN":
            _, added, removed, items = value
            return self._sequence(items, group_flags(flags, added, removed), then, ends)
        if kind in ("MAX_REPEAT", "MIN_REPEAT"):
            return self._repeat(*value, flags=flags, then=then)
        if kind == "AT" and "BOUNDARY" not in value.name and ends["END" in value.name]:
            return then
        raise self._refusal("it looks around, refers back or is possessive")

    def _repeat(self, *value: Any, flags: int, then: int) -> int:
        least, most, items = value
        first, inner = self._state(then), (False, False)
        if most == PARSER.MAXREPEAT:
            self.states[first].targets.append(
                self._sequence(items, flags, first, inner)
            )
            most = least
        for count in reversed(range(most)):
            skips = [then] if count >= least else []
            first = self._state(self._sequence(items, flags, first, inner), *skips)
        return first

    def _refusal(self, reason: str) -> ValueError:
        return ValueError(f"no mask can follow the pattern {self.source!r}: {reason}")


class _Subset(Node):
    """The states after some characters, and the bytes of one that has begun."""

    def __init__(self, pattern: Pattern, states: frozenset[int], begun: bytes) -> None:
        self._pattern, self._states, self._begun = pattern, states, begun
        self.final, self.free = _END in states, pattern.free

    def _edges(self) -> dict[int, Node]:
        pattern, edges = self._pattern, {}
        atoms = {state: pattern.states[state].atom for state in self._states}
        for byte in range(0x80, 0xC0) if self._begun else range(0x100):
            begun = self._begun + bytes([byte])
            taken = [
                s for s, atom in atoms.items() if atom and _matches_any(atom, begun)
            ]
            if taken and len(begun) < _length(begun[0]):
                edges[byte] = pattern.node(taken, begun)
            elif taken:
                edges[byte] = pattern.node(set().union(*map(pattern.after, taken)), b"")
        return edges


def _reached(roots: list[int], successors: Callable[[int], Iterable[int]]) -> set[int]:
    return {state for group in components(roots, successors) for state in group}


def _length(first: int) -> int:
    """Of a character in UTF-8, by its first byte."""
    return 1 + (first >= 0xC0) + (first >= 0xE0) + (first >= 0xF0)


@cache
def _characters(begun: bytes) -> str:
    """All whose UTF-8 begins with these bytes."""
    if not begun:
        codes = np.r_[:0xD800, 0xE000:0x110000].astype("<u4")
        return str(codes.tobytes(), "utf-32-le")
    wider = _characters(begun[:-1])
    low = bisect_left(wider, begun, key=str.encode)
    return wider[low : bisect_left(wider, begun + b"\xff", low, key=str.encode)]


@lru_cache(maxsize=100_000)
def _matches_any(atom: _Atom, begun: bytes) -> bool:
    return atom.search(_characters(begun)) is not None
