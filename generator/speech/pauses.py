"""Which pauses of a recording end a sentence, and which are only hesitations.

The language decides. Speech is split at its longest pause, and heard in parts and as a
whole. A long pause ends a sentence unless only the whole is understood; a short one
does so only if each part is understood better than the whole.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import soxr

from .endpoints import CLOSING_PAUSE, FRAMES_PER_SECOND, Stretch, stretches
from .engine import MIN_CONFIDENCE, Engine, Heard
from .voice import RATE, in_frames, widened
from .wav import Samples

MAX_SPEECH_SECONDS = 60
# Frames kept beside speech. Long pauses would skew a recogniser's idea of the channel.
_MARGIN = 30
# A whole that is this sure is not tried in parts.
_SURE = 0.95


class Attempt(NamedTuple):
    """Some speech, and the best that the engine made of it."""

    speech: Sequence[Stretch]
    heard: Heard | None

    @property
    def confidence(self) -> float:
        return self.heard.confidence if self.heard else 0


class Recording:
    """Samples at `RATE`, which begin `offset` seconds into a stream."""

    def __init__(self, samples: Samples, offset: float = 0) -> None:
        self._frames, self._offset = in_frames(samples), offset
        self._speech = stretches(samples)

    def require_short(self) -> None:
        _require_short(self._speech)

    def attempts(self, engine: Engine) -> list[Attempt]:
        return self._attempts(engine, self._speech) if self._speech else []

    def _attempts(self, engine: Engine, speech: Sequence[Stretch]) -> list[Attempt]:
        if len(speech) == 1:
            return [self._attempt(engine, speech)]
        pause, cut = _longest_pause(speech)
        before, after = speech[:cut], speech[cut:]
        if pause < CLOSING_PAUSE and _is_short(speech):
            whole = self._attempt(engine, speech)
            if whole.confidence >= _SURE:
                return [whole]
            parts = []
            for side in (before, after):
                parts += self._attempts(engine, side)
                if min(p.confidence for p in parts) < max(
                    whole.confidence, MIN_CONFIDENCE
                ):
                    return [whole]
            return parts
        parts = self._attempts(engine, before) + self._attempts(engine, after)
        # The whole must not swallow one of two sentences.
        understood = sum(part.confidence >= MIN_CONFIDENCE for part in parts)
        if understood < 2 and _is_short(speech):
            whole = self._attempt(engine, speech)
            if whole.confidence >= MIN_CONFIDENCE:
                return [whole]
        return parts

    def _attempt(self, engine: Engine, speech: Sequence[Stretch]) -> Attempt:
        _require_short(speech)
        first = max(speech[0].begin - _MARGIN, 0)
        last = min(speech[-1].end + _MARGIN, len(self._frames))
        spoken = np.zeros(last - first, np.bool_)
        for begin, end in speech:
            spoken[begin - first : end - first] = True
        frames = first + np.flatnonzero(widened(spoken, _MARGIN, _MARGIN))
        samples = self._frames[frames].ravel()
        heard = engine.hear(_levelled(soxr.resample(samples, RATE, engine.rate)))
        if heard:
            places = np.array([heard.start, heard.end]) * FRAMES_PER_SECOND
            times = np.interp(places, range(len(frames)), frames) / FRAMES_PER_SECOND
            start, end = np.round(times + self._offset, 2).tolist()
            heard = heard._replace(start=start, end=end)
        return Attempt(speech, heard)


def _levelled(samples: Samples) -> Samples:
    centred = samples - samples.mean()
    return np.asarray(centred / max(np.abs(centred).max(), 1e-20), np.float32)


def _longest_pause(speech: Sequence[Stretch]) -> tuple[int, int]:
    """Its length, and the stretch after it. Much speech is cut near its middle."""
    skipped = 0 if _is_short(speech) else len(speech) // 8
    cuts = range(1 + skipped, len(speech) - skipped)
    return max((speech[cut].begin - speech[cut - 1].end, cut) for cut in cuts)


def _is_short(speech: Sequence[Stretch]) -> bool:
    frames = sum(end - begin + _MARGIN for begin, end in speech)
    return frames <= MAX_SPEECH_SECONDS * FRAMES_PER_SECOND


def _require_short(speech: Sequence[Stretch]) -> None:
    if not _is_short(speech):
        raise ValueError(
            f"an utterance has at most {MAX_SPEECH_SECONDS} seconds of speech"
        )
