"""The GLR recogniser as a lazily built automaton.

Equal stack graphs are one object (hash consing), and each remembers its successors.
When the memory for that is used up it is all forgotten; what callers still hold stays
valid. Nothing that is shared changes its meaning, so threads need no lock.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any

from .follow import Follow
from .glr import Node, reduce_all, reduce_empty, shift_all
from .graphs import components
from .tables import State, Tables

# How much is remembered, in units of about 400 bytes.
MEMORY_UNITS = 100_000


class Stacks:
    """The parser's stacks after some word chain: a state of the lazy automaton."""

    __slots__ = ("_recogniser", "_successors", "_terminals", "tops")

    def __init__(self, recogniser: Recogniser, tops: frozenset[Node]) -> None:
        self.tops = tops
        self._recogniser = recogniser
        self._successors: dict[int, Stacks] = {}
        self._terminals = -1

    @property
    def terminals(self) -> int:
        """Exactly the terminals that may follow; bit 0 if the chain is complete."""
        if self._terminals < 0:
            self._terminals = self._recogniser.follow.after(self.tops)
        return self._terminals

    def shift(self, terminal: int) -> Stacks | None:
        """The stacks after the terminal, or None if it may not follow."""
        successor = self._successors.get(terminal)
        if successor is None:
            successor = self._recogniser.shift(self.tops, terminal)
            if successor is not None:
                self._recogniser.remember(self._successors, terminal, successor)
        return successor


class Recogniser:
    def __init__(self, tables: Tables) -> None:
        self.follow = Follow()
        self._nodes: dict[tuple[State, Collection[Node]], Node] = {}
        self._stacks: dict[frozenset[Node], Stacks] = {}
        self._caches: list[dict[Any, Any]] = []
        self._used = 0
        floor = Node(tables.start, frozenset())
        self.start = self._share([Node(tables.start, frozenset([floor]))])

    def remember(
        self, cache: dict[Any, Any], key: Any, value: Any, size: int = 1
    ) -> None:
        """Put a value into a cache that is emptied when memory is used up."""
        self._used += size
        if self._used > MEMORY_UNITS:
            self._used = size
            caches, self._caches = self._caches, []
            self._nodes, self._stacks = {}, {}
            for full in caches:
                full.clear()
        cache[key] = value
        self._caches.append(cache)

    def join(self, parts: Collection[Stacks]) -> Stacks:
        """The stacks of all the parts, which may be none."""
        return self._share(top for part in parts for top in part.tops)

    def shift(self, tops: frozenset[Node], terminal: int) -> Stacks | None:
        shifted = shift_all(reduce_all(tops, 1 << terminal), terminal)
        return self._lasting(shifted) if shifted else None

    def after_empty(self, stacks: Stacks, rule: int) -> Stacks:
        """The stacks that have just reduced an empty rule, which may be none."""
        return self._lasting(reduce_empty(reduce_all(stacks.tops, -1), rule))

    def _lasting(self, shifted: dict[State, list[Node]]) -> Stacks:
        shared: dict[Node, Node] = {}
        for nodes in shifted.values():
            for node in nodes:
                self._freeze(node, shared)
        return self._share(
            [self._node(state, nodes, shared) for state, nodes in shifted.items()]
        )

    def _freeze(self, root: Node, shared: dict[Node, Node]) -> None:
        """Note in `shared` the lasting twin of each new node from the root down."""

        def new_below(node: Node) -> list[Node]:
            return [n for n in node.below if type(n.below) is set and n not in shared]

        if type(root.below) is not set or root in shared:
            return
        if not new_below(root):
            shared[root] = self._node(root.state, root.below, shared)
            return
        for component in components([root], new_below):
            node = component[0]
            if len(component) == 1 and node not in node.below:
                shared[node] = self._node(node.state, node.below, shared)
                continue
            for node in component:  # A loop of empty rules is kept as it is.
                node.below = frozenset([shared.get(n, n) for n in node.below])
                self._used += 2

    def _node(
        self, state: State, below: Collection[Node], shared: dict[Node, Node]
    ) -> Node:
        twins = frozenset([shared.get(node, node) for node in below])
        # Most nodes have one below them, and a tuple is a quarter of a set's size.
        key = state, (tuple(twins) if len(twins) == 1 else twins)
        node = self._nodes.get(key)
        if node is None:
            node = self._nodes[key] = Node(*key)
            self._used += 2 + len(below) // 8
        return node

    def _share(self, nodes: Iterable[Node]) -> Stacks:
        tops = frozenset(nodes)
        stacks = self._stacks.get(tops)
        if stacks is None:
            stacks = self._stacks[tops] = Stacks(self, tops)
            self._used += 2
        return stacks
