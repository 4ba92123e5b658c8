"""The CTC forward algorithm over a matrix of character posteriors, word by word."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..runtime.text.diagnostics import input_error
from .scorer import Floats, check_length, log_sum, loop_forward, running_sums

_DELIMITERS = ("|", " ", "<space>", "\u2581")
_SMALLEST_LOG = -200.0


class CtcScorer:
    """Scores words by their spelling against the output of a CTC model.

    `posteriors` has a row for each frame and a column for each entry of the `alphabet`,
    as probabilities, their logarithms or logits. `blank` is the blank's column. The
    `delimiter` between words is `|` or a space unless it is given. Raises `ValueError`.
    """

    def __init__(
        self,
        posteriors: ArrayLike,
        alphabet: Sequence[str],
        *,
        blank: int = 0,
        delimiter: str | None = None,
    ) -> None:
        frames = _log_posteriors(posteriors, len(alphabet))
        if not -len(alphabet) <= blank < len(alphabet):
            raise ValueError(f"the blank's column {blank} is outside the alphabet")
        self._blank = blank % len(alphabet)
        self._columns = {c: n for n, c in enumerate(alphabet) if n != self._blank}
        wanted = _DELIMITERS if delimiter is None else (delimiter,)
        found = [self._columns.pop(c) for c in wanted if c in self._columns]
        if not found:
            raise ValueError("the alphabet has no delimiter between words")
        self._delimiter = found[0]
        scores = frames - _background(frames, self._blank)[:, None]
        # One more frame, a certain delimiter, ends the last word like any other.
        last = np.full((1, len(alphabet)), _SMALLEST_LOG)
        last[0, self._delimiter] = 0
        self._scores = np.concatenate([scores, last]).T
        self.segments = [*range(len(frames)), len(frames) - 1] if len(frames) else []
        self.pauses = np.logaddexp(*self._scores[[self._blank, self._delimiter]])

    def forward(self, words: Sequence[str], profiles: Floats) -> Floats:
        """A word is its letters, with blanks, up to the first frame of a delimiter."""
        after = self._spell(self._spellings(words), profiles, self._scores, False)
        return _one_frame(after, self._scores[self._delimiter])

    def backward(self, words: Sequence[str], profiles: Floats) -> Floats:
        scores = self._scores[:, ::-1]
        mirrored = [letters[::-1] for letters in self._spellings(words)]
        before = _one_frame(profiles[:, ::-1], scores[self._delimiter])
        return self._spell(mirrored, before, scores, True)[:, ::-1]

    def _spell(
        self, words: list[list[int]], profiles: Floats, scores: Floats, mirrored: bool
    ) -> Floats:
        """Blanks may follow each letter, and so precede it if time is `mirrored`."""
        blank = scores[self._blank]
        blank_sums = running_sums(blank)
        profiles = profiles.copy()
        for k in range(max(map(len, words))):
            rows = [row for row, word in enumerate(words) if k < len(word)]
            letter = scores[[words[row][k] for row in rows]]
            before = profiles[rows]
            if k or mirrored:
                doubled = [k > 0 and words[r][k] == words[r][k - 1] for r in rows]
                before[doubled] = _one_frame(before[doubled], blank)
                before = loop_forward(before, blank_sums)
            begun = _one_frame(before, letter)
            profiles[rows] = loop_forward(begun, running_sums(letter))
        return profiles if mirrored else loop_forward(profiles, blank_sums)

    def _spellings(self, words: Iterable[str]) -> list[list[int]]:
        spelt = [(word, self._spelling(word)) for word in words]
        lacking = sorted({word for word, letters in spelt if not letters})
        if lacking:
            message = f"these words cannot be spelt with it: {', '.join(lacking)}"
            raise input_error("alphabet", message)
        return [letters for _, letters in spelt]

    def _spelling(self, word: str) -> list[int]:
        for form in (word, word.lower(), word.upper()):
            if all(letter in self._columns for letter in form):
                return [self._columns[letter] for letter in form]
        return []


def _one_frame(profiles: Floats, scores: Floats) -> Floats:
    after = np.full_like(profiles, -np.inf)
    after[:, 1:] = profiles[:, :-1] + scores
    return after


def _log_posteriors(posteriors: ArrayLike, width: int) -> Floats:
    matrix = np.asarray(posteriors, dtype=np.float64)
    if matrix.ndim != 2 or matrix.shape[1] != width or width < 2:
        message = f"expected frames by {width} characters, not the shape {matrix.shape}"
        raise ValueError(message)
    check_length(len(matrix))
    if not np.isfinite(matrix.max(axis=1)).all():
        raise ValueError("a frame's posteriors are not finite numbers")
    if (matrix >= 0).all() and np.allclose(matrix.sum(axis=1), 1, atol=0.01):
        with np.errstate(divide="ignore"):
            matrix = np.log(matrix)
    return np.maximum(matrix - log_sum(matrix)[:, None], _SMALLEST_LOG)


def _background(frames: Floats, blank: int) -> Floats:
    """Each frame's probability if a blank is free and a character is a blind guess."""
    weights = np.full(frames.shape[1], -np.log(frames.shape[1] - 1))
    weights[blank] = 0
    return log_sum(frames + weights)
