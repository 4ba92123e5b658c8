"""Counting distinct sentences, as the paths of a deterministic automaton."""

from __future__ import annotations

import contextlib
from collections import Counter
from itertools import islice

from ..grammar.model import Grammar, Terminal
from ..runtime.core.graphs import components
from .automaton import WordAutomaton
from .errors import NotRegularError, TooLargeError, too_large
from .listing import list_sentences
from .phrases import outline
from .recursion import longest_length
from .reduction import reduced
from .regular import MAX_AUTOMATON_STATES, automata_of, minimal_automaton

_MAX_LISTED = 100_000


def count_sentences(
    grammar: Grammar,
    max_length: int | None = None,
    max_states: int = MAX_AUTOMATON_STATES,
) -> int | None:
    """How many sentences a trimmed grammar has; None if infinitely many.

    An open class counts as one word. Raises `TooLargeError`.
    """
    grammar = reduced(grammar)
    longest = longest_length(grammar)
    if max_length is None or (longest is not None and longest <= max_length):
        return None if longest is None else _count_finite(grammar, max_states)
    with contextlib.suppress(NotRegularError, TooLargeError):
        return _short_paths(minimal_automaton(grammar, max_states), max_length)
    listed = islice(list_sentences(grammar, max_length), _MAX_LISTED + 1)
    count = sum(1 for _ in listed)
    if count > _MAX_LISTED:
        raise too_large(
            grammar,
            f"there are more than {_MAX_LISTED:,} such sentences, "
            "and no automaton to count them with",
        )
    return count


def _count_finite(grammar: Grammar, max_states: int) -> int:
    grammar, phrases = outline(grammar, max_states)
    sizes = {letter: _paths(automaton, {}) for letter, automaton in phrases.items()}
    return _paths(automata_of(grammar, [grammar.start], max_states)[0], sizes)


def _paths(automaton: WordAutomaton, sizes: dict[Terminal, int]) -> int:
    arcs = automaton.arcs
    paths = [0] * len(arcs)
    for (state,) in components([0], lambda state: arcs[state].values()):
        paths[state] = (state in automaton.finals) + sum(
            (len(terminal.words) or sizes.get(terminal, 1)) * paths[target]
            for terminal, target in arcs[state].items()
        )
    return paths[0]


def _short_paths(automaton: WordAutomaton, max_length: int) -> int:
    total, reaching = 0, Counter({0: 1})
    for _ in range(max_length + 1):
        following: Counter[int] = Counter()
        for state, count in reaching.items():
            total += count * (state in automaton.finals)
            for terminal, target in automaton.arcs[state].items():
                following[target] += count * (len(terminal.words) or 1)
        reaching = following
    return total
