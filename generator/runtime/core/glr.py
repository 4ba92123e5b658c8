"""The reductions of a GLR parser on a graph-structured stack.

A reduction pops one edge at a time, and each (node, rule, dot) is visited once for a
lookahead, which bounds parsing by the cube of the input's length. A pop that passes a
node which is still growing waits there and is repeated for each later edge, so that
empty rules, hidden left recursion and cycles need no special case.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Protocol

from .tables import State


class Node:
    """All stacks that have `state` on top of a stack of a node `below`."""

    __slots__ = ("below", "follows", "place", "state")

    def __init__(self, state: State, below: Collection[Node], place: int = 0) -> None:
        self.state = state
        self.below = below
        self.place = place  # where in the input, while a forest is being built
        # By a state's number: what can be shifted once that is pushed on this node.
        # The garbage collector passes over a dict of numbers.
        self.follows: dict[int, int] = {}


class Recorder(Protocol):
    """Is told how the stack graph grows."""

    def place(self, state: State) -> int:
        """The place of a new node."""

    def popped(self, rule: int, dot: int, lower: Node, upper: Node) -> None:
        """The symbol after the rule's dot lies between two nodes."""

    def reduced(self, rule: int, lhs: int, origin: Node) -> None:
        """The rule's right side lies above the node."""


def reduce_all(
    tops: Iterable[Node], lookaheads: int, recorder: Recorder | None = None
) -> list[Node]:
    """The given nodes and all that reductions make of them. No old node is changed."""
    level = list(tops)
    growing: dict[State, tuple[Node, set[Node]]] = {}
    waiting: dict[Node, list[tuple[int, int, int]]] = {}
    agenda = [
        (top, rule, lhs, length)
        for top in level
        for rule, lhs, length, admitted in top.state.reductions
        if admitted & lookaheads
    ]
    seen: set[tuple[Node, int, int, int]] = set()
    while agenda:
        task = agenda.pop()
        if task in seen:
            continue
        seen.add(task)
        node, rule, lhs, dot = task
        if dot:
            dot -= 1
            if node in waiting:
                waiting[node].append((rule, lhs, dot))
            for lower in node.below:
                agenda.append((lower, rule, lhs, dot))
                if recorder:
                    recorder.popped(rule, dot, lower, node)
            continue
        if recorder:
            recorder.reduced(rule, lhs, node)
        state = node.state.after[lhs]
        if state not in growing:
            below = {node}
            upper = Node(state, below, recorder.place(state) if recorder else 0)
            growing[state] = upper, below
            waiting[upper] = []
            level.append(upper)
            for rule, lhs, length, admitted in state.reductions:
                if admitted & lookaheads:
                    agenda.append((upper, rule, lhs, length))
            continue
        upper, below = growing[state]
        if node not in below:
            below.add(node)
            for rule, lhs, dot in waiting[upper]:
                agenda.append((node, rule, lhs, dot))
                if recorder:
                    recorder.popped(rule, dot, node, upper)
    return level


def shift_all(level: Iterable[Node], terminal: int) -> dict[State, list[Node]]:
    """The nodes that can shift the terminal, by the state that this leads to."""
    shifted: dict[State, list[Node]] = {}
    for node in level:
        if node.state.shifts >> terminal & 1:
            shifted.setdefault(node.state.after[terminal], []).append(node)
    return shifted


def reduce_empty(level: Iterable[Node], rule: int) -> dict[State, list[Node]]:
    """The nodes that can reduce an empty rule, by the state that this leads to."""
    pushed: dict[State, list[Node]] = {}
    for node in level:
        for lhs in [r.lhs for r in node.state.reductions if r.rule == rule]:
            pushed.setdefault(node.state.after[lhs], []).append(node)
    return pushed
