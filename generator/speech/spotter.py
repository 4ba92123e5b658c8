"""Constituent hypotheses: the search's results, numbered and with their meaning."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..runtime.meaning.frame import Frame
from ..runtime.text.diagnostics import InputError
from .estimate import Guide
from .scorer import Floats, Scorer
from .search import Found, Search
from .sources import Origin, Source
from .spoken import spoken_grammar, vocabulary

# Of hundreds of words, some short one fits the sounds beside a constituent by chance.
WORD_COST = 1.5


class Hypothesis(NamedTuple):
    """A sentence in the segments from `start` up to, but without, `end`.

    `number` counts from 1. `cost` is negative where the words fit better than the
    background does.
    """

    number: int
    start: int
    end: int
    cost: float
    words: list[str]
    slots: dict[str, Any]
    frame: Frame


class _Charging:
    """A scorer in which each word costs `WORD_COST` more."""

    def __init__(self, scorer: Scorer) -> None:
        self._scorer = scorer
        self.segments, self.pauses = scorer.segments, scorer.pauses

    def forward(self, words: Sequence[str], profiles: Floats) -> Floats:
        return self._scorer.forward(words, profiles) - WORD_COST

    def backward(self, words: Sequence[str], profiles: Floats) -> Floats:
        return self._scorer.backward(words, profiles) - WORD_COST


class Spotter:
    """Finds a source's sentences in utterances. Raises `InputError`."""

    def __init__(self, source: Source, *, goal: str | None = None) -> None:
        origin = Origin(source, goal)
        self._parser = origin.parser
        language = spoken_grammar(self._parser, origin.name, lambda word: False)
        self._words = vocabulary(language)
        self._guide = Guide(language)

    def hypotheses(
        self, scorer: Scorer, *, whole: bool = False
    ) -> Iterator[Hypothesis]:
        """The hypotheses, lazily and best first; with `whole`, of all the speech.

        One that overlaps a better one with the same words is left out. Raises
        `InputError` on words that the scorer lacks, and `SearchLimitError`.
        """
        segments = scorer.segments
        if not len(segments) or not self._words:
            return
        search = self._search(scorer, whole)
        given: dict[tuple[str, ...], list[Found]] = {}
        number = 0
        for found in search:
            same = given.setdefault(tuple(found.words), [])
            if any(found.start < f.end and f.start < found.end for f in same):
                continue
            same.append(found)
            number += 1
            start, end = int(segments[found.start]), int(segments[found.end - 1]) + 1
            frame = self._parser.parse(found.words)
            yield Hypothesis(
                number, start, end, found.cost, found.words, frame.slots, frame
            )

    def _search(self, scorer: Scorer, whole: bool) -> Search:
        charged = scorer if whole else _Charging(scorer)
        try:
            return Search(self._parser._engine.stepper, self._guide, charged, whole)
        except InputError:
            # Ask for all the words at once, so that the error names all that it lacks.
            shape = len(self._words), len(scorer.segments) + 1
            scorer.forward(self._words, np.broadcast_to(0.0, shape))
            raise
