"""Deterministic automata over words, and their minimisation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..grammar.model import Terminal
from ..grammar.partition import alike
from .reduction import spellings


class WordAutomaton(NamedTuple):
    """State 0 is the start, and every state leads to a final one.

    No two terminals share a word, but one terminal may stand for many.
    """

    arcs: Sequence[dict[Terminal, int]]
    finals: frozenset[int]

    def word_arcs(self) -> Iterator[tuple[int, str, int]]:
        """Each (state, word, next state), in that order; an open class is `<CLASS>`."""
        for state, row in enumerate(self.arcs):
            yield from sorted(
                (state, word, target)
                for terminal, target in row.items()
                for word in spellings(terminal)
            )

    def word_arc_count(self) -> int:
        return sum(len(terminal.words) or 1 for row in self.arcs for terminal in row)


def minimised(automaton: WordAutomaton) -> WordAutomaton:
    """The smallest automaton of the same language, numbered breadth first."""
    ends = (state in automaton.finals for state in range(len(automaton.arcs)))
    block_of = alike(ends, (row.items() for row in automaton.arcs))
    numbers = {block_of[0]: 0}
    kept = [0]
    arcs = []
    for state in kept:
        row = {}
        for terminal, target in automaton.arcs[state].items():
            number = row[terminal] = numbers.setdefault(block_of[target], len(kept))
            if number == len(kept):
                kept.append(target)
        arcs.append(row)
    return WordAutomaton(
        arcs, frozenset(numbers[block_of[s]] for s in automaton.finals)
    )
