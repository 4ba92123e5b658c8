"""Parse trees of any depth."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

# A tree as the parser makes it: (rule, start, end, children), with one child for each
# symbol of the rule's right side. A terminal has a negative rule and no children.
Derivation = tuple[int, int, int, Sequence[Any]]


class Tree:
    """A nonterminal's name with its children, which are trees and words."""

    __slots__ = ("children", "symbol")

    def __init__(self, symbol: str, children: Sequence[Tree | str]) -> None:
        self.symbol = symbol
        self.children = tuple(children)

    def _preorder(self) -> Iterator[tuple[str, int] | str]:
        pending: list[Tree | str] = [self]
        while pending:
            node = pending.pop()
            if isinstance(node, str):
                yield node
            else:
                yield node.symbol, len(node.children)
                pending += reversed(node.children)

    @property
    def words(self) -> list[str]:
        return [node for node in self._preorder() if isinstance(node, str)]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree):
            return NotImplemented
        return list(self._preorder()) == list(other._preorder())

    def __hash__(self) -> int:
        return hash(tuple(self._preorder()))

    def __reduce__(self) -> tuple[Any, ...]:
        return tree_from_preorder, (list(self._preorder()),)

    def __repr__(self) -> str:
        """The tree in brackets: `(S (NP the dog) barks)`."""
        parts = []
        pending: list[Tree | str] = [self]
        while pending:
            node = pending.pop()
            if isinstance(node, str):
                parts.append(node)
                continue
            parts.append("(" + node.symbol)
            pending.append(")")
            for child in reversed(node.children):
                pending += (child, " ")
        return "".join(parts)


def tree_from_preorder(nodes: list[tuple[str, int] | str]) -> Tree:
    """The tree of words and (symbol, number of children) in preorder."""
    built: list[Any] = []
    for node in reversed(nodes):
        if isinstance(node, str):
            built.append(node)
        else:
            built.append(Tree(node[0], [built.pop() for _ in range(node[1])]))
    root: Tree = built[0]
    return root
