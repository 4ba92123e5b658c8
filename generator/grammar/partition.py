"""Which states of a deterministic automaton behave alike, by Hopcroft's algorithm.

A block splits the others by the letters that lead into it. Of two halves only the
smaller has to do so anew, which bounds the work by arcs times the log of the states.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence


def alike(
    labels: Iterable[Hashable], arcs: Iterable[Iterable[tuple[Hashable, int]]]
) -> list[int]:
    """Each state's block, numbered in the order of their first members.

    States share a block if their labels are equal, and each letter leads from both
    into one block or from neither. `arcs` has the (letter, target) of each state.
    """
    block_of = _numbered(labels)
    blocks: list[set[int]] = [set() for _ in range(max(block_of, default=-1) + 1)]
    for state, block in enumerate(block_of):
        blocks[block].add(state)
    incoming: list[list[tuple[Hashable, int]]] = [[] for _ in block_of]
    for state, row in enumerate(arcs):
        for letter, target in row if len(blocks[block_of[state]]) > 1 else ():
            incoming[target].append((letter, state))
    # Arcs may be missing, so none of the first blocks is implied by the others.
    splitters = list(range(len(blocks)))
    while splitters:
        sources: dict[Hashable, list[int]] = defaultdict(list)
        for target in blocks[splitters.pop()]:
            for letter, state in incoming[target]:
                sources[letter].append(state)
        for states in sources.values():
            touched: dict[int, set[int]] = defaultdict(set)
            for state in states:
                touched[block_of[state]].add(state)
            for block, part in touched.items():
                if len(part) < len(blocks[block]):
                    blocks[block] -= part
                    if len(part) > len(blocks[block]):
                        part, blocks[block] = blocks[block], part
                    for state in part:
                        block_of[state] = len(blocks)
                    splitters.append(len(blocks))
                    blocks.append(part)
    return _numbered(block_of)


def first_members(blocks: Sequence[int]) -> list[int]:
    """By block: its first state."""
    firsts: dict[int, int] = {}
    for state, block in enumerate(blocks):
        firsts.setdefault(block, state)
    return list(firsts.values())


def _numbered(keys: Iterable[Hashable]) -> list[int]:
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]
