"""Merging nonterminals whose rules are identical, to a fixed point.

This is congruence closure: whenever two merge, those that use them are looked at again.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Hashable

from ..runtime.core.graphs import components
from .rules import Item, Node

# A right side: nonterminals, and words as their spelling.
Side = tuple[Node | str, ...]


class Merging:
    """With `enabled` off nothing merges, so that every reading keeps its own tree."""

    def __init__(self, root: Node, enabled: bool) -> None:
        self._enabled = enabled
        self._merged_into: dict[Node, Node] = {}
        self._users: dict[Node, dict[Node, None]] = defaultdict(dict)
        if enabled:
            found = components([root], self._note_children)
            self._close([node for component in found for node in component])

    def _note_children(self, node: Node) -> list[Node]:
        children = node.children
        for child in children:
            self._users[child][node] = None
        return children

    def _close(self, bottom_up: list[Node]) -> None:
        holders: dict[Hashable, Node] = {}
        pending, waiting = deque(bottom_up), set(bottom_up)
        while pending:
            node = pending.popleft()
            waiting.remove(node)
            if node in self._merged_into:
                continue
            twin = self.find(holders.setdefault(self._key(node), node))
            if twin is not node:
                self._merged_into[node] = twin
                users = self._users.pop(node, {})
                self._users[twin].update(users)
                pending += [user for user in users if user not in waiting]
                waiting.update(users)

    def _key(self, node: Node) -> Hashable:
        if node.kind != "words":
            return tuple(side for side, _ in self.rules(node))
        if node.apart:
            return node
        # The order of entries matters only where one can begin another.
        in_order = any(" " in str(entry) for entry in node.entries)
        return node.entries if in_order else frozenset(node.entries)

    def find(self, node: Node) -> Node:
        """The node that stands for all that this one was merged with."""
        while node in self._merged_into:
            node = self._merged_into[node]
        return node

    def rules(self, node: Node) -> list[tuple[Side, list[Item]]]:
        """A node's rules with their merged right sides; of two alike, the first."""
        pairs = [(self._side(rule), rule) for rule in node.rules]
        if not self._enabled:
            return pairs
        first: dict[Side, list[Item]] = {}
        for side, rule in pairs:
            first.setdefault(side, rule)
        return list(first.items())

    def _side(self, rule: list[Item]) -> Side:
        side: list[Node | str] = []
        for letter, node in rule:
            if node:
                side.append(self.find(node))
            elif letter and letter.word is not None:
                side.append(letter.word)
        return tuple(side)
