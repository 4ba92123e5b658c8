"""An upper bound on the score of a chain's rest, by a backward pass over an automaton.

The automaton accepts at least the language. A state's bound at a boundary is the best,
over its words, of the word's backward step from the bound of the next state. That is
never less than any one continuation's backward probability, as it may choose anew at
each boundary. Cycles are iterated to their fixed point.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..grammar.model import Grammar, Terminal
from ..language.automaton import WordAutomaton
from ..language.errors import TooLargeError
from ..language.pairs import pair_automaton
from ..language.regular import MAX_AUTOMATON_STATES, approximate_automaton
from ..runtime.core.graphs import components
from ..runtime.lattice.chart import SearchLimitError
from .scorer import Floats, Indices, Scorer, loop_backward, running_sums

MAX_TABLE_CELLS = 20_000_000  # 160 MB
MAX_ESTIMATE_CELLS = 20_000_000  # counting every round of a cycle
_FINE_STATES = 5_000
_FINE_STEPS = 20_000
_CHUNK_CELLS = 50_000
_SETTLED = 1e-10


class _Layer(NamedTuple):
    """States that need only earlier layers, and one another if `cyclic`."""

    states: list[int]
    entering: Indices  # the steps that lead to them
    inner: Indices  # those of the steps that these states take themselves


class Guide:
    """The automaton. A step is a word and the state after it, from any state."""

    def __init__(self, language: Grammar) -> None:
        automaton = _automaton(language)
        self.finals = automaton.finals
        numbers: dict[tuple[str, int], int] = {}
        self.steps_from = [
            np.array(
                [numbers.setdefault(step, len(numbers)) for step in _steps(row)],
                dtype=np.intp,
            )
            for row in automaton.arcs
        ]
        self.words = [word for word, _ in numbers]
        self.targets = np.array([target for _, target in numbers], dtype=np.intp)
        self.layers = list(self._layers(automaton))

    def _layers(self, automaton: WordAutomaton) -> Iterator[_Layer]:
        heights = np.full(len(automaton.arcs), -1)
        for component in components([0], lambda state: automaton.arcs[state].values()):
            after = (t for state in component for t in automaton.arcs[state].values())
            heights[component] = 1 + max((heights[t] for t in after), default=-1)
        step_heights = heights[self.targets]
        for height in range(heights.max() + 1):
            states = np.flatnonzero(heights == height).tolist()
            entering = np.flatnonzero(step_heights == height)
            taken = np.concatenate([self.steps_from[state] for state in states])
            yield _Layer(states, entering, np.intersect1d(entering, taken))


def _steps(row: dict[Terminal, int]) -> list[tuple[str, int]]:
    """Of words that sound alike the first wins, so numerals come after their words."""
    steps = [(w.spelling, target) for t, target in row.items() for w in t.words]
    return sorted(steps, key=lambda step: step[0][0].isdigit())


def _automaton(language: Grammar) -> WordAutomaton:
    """The finest automaton that a backward pass can afford."""
    try:
        fine = approximate_automaton(language, _FINE_STATES)
    except TooLargeError:
        return pair_automaton(language, MAX_AUTOMATON_STATES)
    if _step_count(fine) <= _FINE_STEPS:
        return fine
    return min(fine, pair_automaton(language, MAX_AUTOMATON_STATES), key=_step_count)


def _step_count(automaton: WordAutomaton) -> int:
    steps = {arc for row in automaton.arcs for arc in row.items()}
    return sum(len(terminal.words) for terminal, _ in steps)


class Estimate:
    """For one utterance, the bound before each step and at each state, by boundary.

    `ending` scores the end of a chain at each boundary. A state's bound includes the
    pause before its next word.
    """

    def __init__(self, guide: Guide, scorer: Scorer, ending: Floats) -> None:
        self._guide, self._scorer, self._ending = guide, scorer, ending
        self._pause_sums = running_sums(scorer.pauses)
        self._work = 0
        if (len(guide.words) + len(guide.steps_from)) * len(ending) > MAX_TABLE_CELLS:
            raise _too_long()
        self.before_step = np.full((len(guide.words), len(ending)), -np.inf)
        self.at_state = np.full((len(guide.steps_from), len(ending)), -np.inf)
        for layer in guide.layers:
            self._update_states(layer.states)
            stale = layer.inner
            while len(stale):
                self._update_steps(stale)
                risen = self._update_states(layer.states)
                stale = layer.inner[np.isin(guide.targets[layer.inner], risen)]
            self._update_steps(layer.entering)

    def _update_steps(self, steps: Indices) -> None:
        self._spend(len(steps))
        size = max(_CHUNK_CELLS // len(self._ending), 1)
        for begin in range(0, len(steps), size):
            chunk = steps[begin : begin + size]
            words = [self._guide.words[step] for step in chunk]
            rests = self.at_state[self._guide.targets[chunk]]
            self.before_step[chunk] = self._scorer.backward(words, rests)

    def _update_states(self, states: list[int]) -> list[int]:
        """Gives the states whose bounds rose."""
        bounds = np.array(
            [
                self.before_step[self._guide.steps_from[s]].max(axis=0, initial=-np.inf)
                for s in states
            ]
        )
        bounds = loop_backward(bounds, self._pause_sums)
        finals = [state in self._guide.finals for state in states]
        bounds[finals] = np.maximum(bounds[finals], self._ending)
        risen = (bounds > self.at_state[states] + _SETTLED).any(axis=1)
        self.at_state[states] = bounds
        return [state for state, rose in zip(states, risen) if rose]

    def _spend(self, steps: int) -> None:
        # A call's overhead is worth about a thousand cells.
        self._work += steps * len(self._ending) + 1000
        if self._work > MAX_ESTIMATE_CELLS:
            raise _too_long()


def _too_long() -> SearchLimitError:
    return SearchLimitError(
        "the input is too long for this grammar; split it at pauses"
    )
