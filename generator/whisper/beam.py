"""Beam search through the transcripts of a language, beside a search without one.

Hypotheses with the same letters differ only in spelling, so one of them is kept, and
the beam is left to real rivals. Free text takes whatever the model likes best and would
crowd out the listed words, so hypotheses that have some get a beam of their own. One
more row of the decoder follows the model's own choice, to say what steering has cost.
Scores are natural logarithms of the model's probabilities, which no mask renormalises.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..runtime.core.rows import Memo
from ..steer.reach import Reach, Tokens
from ..steer.texts import Place
from .confidence import TEXT_COST, hopeless
from .transcripts import Transcripts
from .vocabulary import Vocabulary

# By row and token.
Scores = NDArray[np.float32]
# Makes new rows of these rows, each with one more token.
Extend = Callable[[Sequence[int], Sequence[int]], Scores]

# The hypotheses kept without free text, and with it; and how far behind the best.
_WIDTHS = 6, 2
MAX_ROWS = sum(_WIDTHS) + 1
_BEHIND = 8.0
_CANDIDATES = 24  # for each hypothesis; most are other spellings
_MAX_PLACES = 300


class Hypothesis(NamedTuple):
    score: float
    tokens: tuple[int, ...]
    place: Place
    letters: bytes = b""
    has_text: bool = False
    row: int = 0  # the one that it came from

    @property
    def worth(self) -> float:
        return self.score - TEXT_COST * self.has_text


class _Unsteered:
    """The greedy search, in the last row."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self.score, self.row, self.token = 0.0, 0, -1

    @property
    def ended(self) -> bool:
        return self.token == self._vocabulary.end

    def step(self, scores: Scores) -> None:
        end, self.row = self._vocabulary.end, len(scores) - 1
        spoken = scores[self.row, : end + 1].copy()
        spoken[self._vocabulary.unspoken + [end] * (self.token < 0)] = -np.inf
        self.token = int(spoken.argmax())
        self.score += float(spoken[self.token])


class Search:
    def __init__(self, vocabulary: Vocabulary, transcripts: Transcripts) -> None:
        self._vocabulary, self._transcripts = vocabulary, transcripts
        self._reach = Reach(transcripts, vocabulary.trie)
        self._allowed: Memo[list[Tokens]] = Memo(self._tokens)

    def run(
        self, scores: Scores, extend: Extend, limit: int
    ) -> tuple[list[Hypothesis], float]:
        """Whole transcripts of under `limit` tokens, and the score without steering.

        That score is exact only where it is the better one.
        """
        self._limit_memory()
        beam, finished = [Hypothesis(0.0, (), self._transcripts.start())], []
        unsteered, end = _Unsteered(self._vocabulary), self._vocabulary.end
        seen: dict[tuple[bytes, bool], float] = {}
        for length in range(1, limit + 1):
            if not unsteered.ended:
                unsteered.step(scores)
            finished += [
                hypothesis._replace(score=hypothesis.score + float(own[end]))
                for hypothesis, own in zip(beam, scores)
                if hypothesis.place.complete
            ]
            best = max((h.worth for h in finished), default=-np.inf)
            floor = max(best - _BEHIND, hopeless(length, unsteered.score))
            beam = self._extended(beam, scores, floor, seen)
            steps = [(hypothesis.row, hypothesis.tokens[-1]) for hypothesis in beam]
            if not unsteered.ended and (beam or -np.inf < best < unsteered.score):
                steps.append((unsteered.row, unsteered.token))
            if not steps:
                break
            scores = extend(*zip(*steps))
        return finished, unsteered.score

    def _extended(
        self,
        beam: list[Hypothesis],
        scores: Scores,
        floor: float,
        seen: dict[tuple[bytes, bool], float],
    ) -> list[Hypothesis]:
        """The next beam. `seen` has the best score so far of each run of letters."""
        groups: tuple[list[Hypothesis], ...] = [], []
        vocabulary, candidates = self._vocabulary, self._candidates(beam, scores, floor)
        for score, row, token, has_text in sorted(candidates, reverse=True):
            group, before = groups[has_text], beam[row]
            lags = bool(group) and score < group[0].score - _BEHIND
            if lags or len(group) == _WIDTHS[has_text]:
                continue
            letters = before.letters + vocabulary.letters[token]
            key = letters, letters == before.letters
            if score <= seen.get(key, -np.inf):
                continue
            place = self._transcripts.advance(before.place, vocabulary.folded[token])
            if place.threads:
                seen[key] = score
                tokens = (*before.tokens, token)
                group.append(Hypothesis(score, tokens, place, letters, has_text, row))
        return groups[0] + groups[1]

    def _candidates(
        self, beam: list[Hypothesis], scores: Scores, floor: float
    ) -> Iterator[tuple[float, int, int, bool]]:
        for row, hypothesis in enumerate(beam):
            for is_text, tokens in enumerate(self._allowed[hypothesis.place]):
                has_text = hypothesis.has_text or bool(is_text)
                own = scores[row, tokens] + hypothesis.score
                good = np.flatnonzero(own - TEXT_COST * has_text > floor)
                for index in good[np.argsort(-own[good])[:_CANDIDATES]]:
                    yield float(own[index]), row, int(tokens[index]), has_text

    def _tokens(self, place: Place) -> list[Tokens]:
        """Those that words, digits and patterns allow, and those of free text alone."""
        masks = np.zeros((2, self._vocabulary.end), np.bool_)
        for tokens, is_text in self._reach.tokens(place.threads):
            masks[int(is_text), tokens] = True
        masks[1, self._vocabulary.unspoken] = False
        return [np.flatnonzero(masks[0]), np.flatnonzero(masks[1] & ~masks[0])]

    def _limit_memory(self) -> None:
        if len(self._allowed) > _MAX_PLACES:
            self._allowed.clear()
            self._transcripts.forget()
            self._reach.forget()
