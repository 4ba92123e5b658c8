"""Listing distinct sentences lazily: by length, then in the order of their words.

For each length, a depth-first search walks the tree of sentence beginnings, so that no
sentence comes twice however ambiguous it is. A chart guides it at first. A long listing
changes to the minimal automaton if there is one, which is slower to make but faster to
walk.
"""

from __future__ import annotations

import contextlib
import heapq
from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from itertools import islice, repeat
from typing import Any, Protocol

from ..grammar.model import Grammar, Terminal
from ..runtime.core.graphs import bits
from .automaton import WordAutomaton
from .chart import Chart
from .errors import NotRegularError, TooLargeError, too_large
from .recursion import longest_length
from .reduction import reduced, spellings
from .regular import minimal_automaton

MAX_SENTENCE_LENGTH = 10_000
_FIRST_BOUND = 15
_SENTENCES_BY_CHART = 1_000
_AUTOMATON_STATES = 40_000

Sentence = tuple[str, ...]


class _Guide(Protocol):
    lengths: int  # of the sentences, as bits

    def start(self) -> Any: ...
    def choices(self, state: Any, remaining: int) -> list[Terminal]: ...
    def advance(self, state: Any, terminal: Terminal) -> Any: ...


def list_sentences(
    grammar: Grammar, max_length: int | None = None
) -> Iterator[Sentence]:
    """Every sentence of a trimmed grammar, once, shortest first.

    Raises `TooLargeError` on coming to sentences above `MAX_SENTENCE_LENGTH`.
    """
    grammar = reduced(grammar)
    limits = [n for n in (max_length, longest_length(grammar)) if n is not None]
    longest = min(limits, default=MAX_SENTENCE_LENGTH + 1)
    last = min(longest, MAX_SENTENCE_LENGTH)
    sentences = _sentences(partial(Chart, grammar), last)
    yield from islice(sentences, _SENTENCES_BY_CHART)
    for sentence in islice(sentences, 1):
        yield sentence
        with contextlib.suppress(NotRegularError, TooLargeError):
            automaton = minimal_automaton(grammar, _AUTOMATON_STATES)
            sentences = _sentences(partial(_Walk, automaton), last)
            sentences = islice(sentences, _SENTENCES_BY_CHART + 1, None)
    yield from sentences
    if longest > last:
        raise too_long(grammar)


def too_long(grammar: Grammar) -> TooLargeError:
    limit = f"{MAX_SENTENCE_LENGTH:,}"
    return too_large(grammar, f"a sentence passes the limit of {limit} words")


def _sentences(
    guide_up_to: Callable[[int], _Guide], longest: int
) -> Iterator[Sentence]:
    words_of = cache(lambda terminal: sorted(spellings(terminal)))
    done = -1
    while done < longest:
        bound = min(max(2 * done, _FIRST_BOUND), longest)
        guide = guide_up_to(bound)
        start = guide.start()
        for length in bits(guide.lengths):
            if length > done:
                yield from _of_length(guide, start, length, words_of)
        done = bound


def _of_length(
    guide: _Guide, start: Any, length: int, words_of: Callable[[Terminal], list[str]]
) -> Iterator[Sentence]:
    def branch(state: Any, remaining: int) -> Any:
        """The words that may come next, and the state after each."""
        rows = [zip(words_of(t), repeat(t)) for t in guide.choices(state, remaining)]
        words = rows[0] if len(rows) == 1 else heapq.merge(*rows)
        return words, state, {}

    if not length:
        yield ()
        return
    chain: list[str] = []
    path = [branch(start, length)]
    while path:
        words, state, successors = path[-1]
        if len(path) == length:
            yield from [(*chain, word) for word, _ in words]
        word, terminal = next(words, ("", None))
        if terminal is None:
            path.pop()
            del chain[-1:]
            continue
        successor = successors.get(terminal)
        if successor is None:
            successor = guide.advance(state, terminal)
            if len(terminal.words) > 1:
                successors[terminal] = successor
        chain.append(word)
        path.append(branch(successor, length - len(chain)))


class _Walk:
    """An automaton as a guide to sentences of up to `bound` words."""

    def __init__(self, automaton: WordAutomaton, bound: int) -> None:
        self._arcs = automaton.arcs
        sources: list[set[int]] = [set() for _ in self._arcs]
        for state, row in enumerate(self._arcs):
            for target in row.values():
                sources[target].add(state)
        self._lengths = [0] * len(sources)
        level = set(automaton.finals)
        for length in range(bound + 1):
            for state in level:
                self._lengths[state] |= 1 << length
            level = {source for state in level for source in sources[state]}
        self.lengths = self._lengths[0]
        self._choices = lru_cache(maxsize=1 << 16)(self._find_choices)

    def start(self) -> int:
        return 0

    def choices(self, state: int, remaining: int) -> list[Terminal]:
        return self._choices(state, remaining)

    def advance(self, state: int, terminal: Terminal) -> int:
        return self._arcs[state][terminal]

    def _find_choices(self, state: int, remaining: int) -> list[Terminal]:
        wanted = 1 << (remaining - 1)
        return [t for t, s in self._arcs[state].items() if self._lengths[s] & wanted]
