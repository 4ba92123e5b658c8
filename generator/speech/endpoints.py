"""Where speech starts and ends.

The voice detector tells speech from other sounds, but it is late, and takes the talk in
the background for speech too. Loudness against the recording's own quiet then gives the
edges, and leaves out all but the nearest voice. Samples are at `RATE`, lengths in
frames of a hundredth of a second, and levels in decibels.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from .scorer import Floats
from .voice import (
    FRAME,
    LAG,
    RATE,
    Detector,
    Mask,
    has_vowel,
    in_frames,
    is_tone,
    on_time,
    voiced_frames,
    widened,
)
from .wav import Samples

FRAMES_PER_SECOND = RATE // FRAME
CLOSING_PAUSE = 100
_SHORTEST_PAUSE = 40
_BRIEF = 50
_ONE_WORD = 100
_LONGEST_IN_STREAM = 3_000
_SMOOTHING = 5
_VOWEL_LAG = 8  # half a period of 1 kHz
_PEAK_FRAMES = 15
_LEAST_CONTRAST = 6.0
_WIDEST_CONTRAST = 60.0
# From the quiet to the peak: what is heard, where speech begins, and what it reaches.
_AUDIBLE, _LOUD, _NEAR = 0.2, 0.35, 0.6
_DIGITAL_SILENCE = -150.0


class Stretch(NamedTuple):
    """Speech between two pauses."""

    begin: int
    end: int

    @property
    def brief(self) -> bool:
        """Whether it is too short to tell from a cough."""
        return self.end - self.begin < _BRIEF

    def of(self, samples: Samples) -> Samples:
        return samples[self.begin * FRAME : self.end * FRAME]


class Utterance(NamedTuple):
    samples: Samples
    offset: float  # seconds into the stream


def levels_of(samples: Samples) -> Floats:
    """In the band of vowels: differencing removes hum, and averaging hiss."""
    lag = _VOWEL_LAG
    if len(samples) < _PEAK_FRAMES * FRAME:
        return np.zeros(0)
    sums = np.cumsum(np.pad(samples, (2 * lag, 0), "edge"), dtype=np.float64)
    changes = sums[2 * lag :] - 2 * sums[lag:-lag] + sums[: -2 * lag]
    powers = in_frames(changes**2).mean(axis=1)
    smooth = np.convolve(powers, np.ones(_SMOOTHING) / _SMOOTHING, "same")
    return 10 * np.log10(smooth + 1e-20)


def stretches(samples: Samples) -> list[Stretch]:
    """The speech in a recording. Noise and tones have none."""
    levels = levels_of(samples)
    if not len(levels):
        return []
    # The detector is slow, and is spared the silence.
    voiced = np.zeros(len(levels), np.bool_)
    audible = widened(
        _heights(levels, voiced) > _AUDIBLE, _SHORTEST_PAUSE // 2, _SHORTEST_PAUSE
    )
    if not audible.any():
        return []
    voiced[audible] = voiced_frames(in_frames(samples)[audible].ravel())
    heights = _heights(levels, voiced)
    for sound in _sounds(heights):
        # The detector often misses a lone syllable, such as "no".
        if sound.end - sound.begin < _ONE_WORD and not voiced[slice(*sound)].any():
            voiced[slice(*sound)] = has_vowel(sound.of(samples))
    return [s for s in _sounds(heights * voiced) if not is_tone(s.of(samples))]


def _heights(levels: Floats, voiced: Mask) -> Floats:
    """From 0 at the quiet to 1 at the peak of the voice, which a bang may exceed."""
    sounding = levels[levels > _DIGITAL_SILENCE]
    voice = levels[voiced] if voiced.sum() >= _PEAK_FRAMES else sounding
    if min(len(sounding), len(voice)) >= _PEAK_FRAMES:
        quiet, peak = np.percentile(sounding, 10), np.sort(voice)[-_PEAK_FRAMES]
        if peak - quiet >= _LEAST_CONTRAST:
            return np.asarray(1 + (levels - peak) / min(peak - quiet, _WIDEST_CONTRAST))
    return np.zeros(len(levels))


def _sounds(heights: Floats) -> list[Stretch]:
    frames = np.flatnonzero(heights > _LOUD)
    runs = np.split(frames, np.flatnonzero(np.diff(frames) > _SHORTEST_PAUSE) + 1)
    near = (run for run in runs if (heights[run] > _NEAR).any())
    return [Stretch(int(run[0]), int(run[-1]) + 1) for run in near]


def utterances(blocks: Iterable[Samples]) -> Iterator[Utterance]:
    """What may be speech, as soon as a pause has closed it, whatever the blocks."""
    detector = Detector()
    pending, late = np.zeros(0, np.float32), np.zeros(0, np.bool_)
    passed = 0
    for block in _even_blocks(blocks, RATE // 10):
        pending = np.concatenate([pending, block])
        late = np.concatenate([late, detector.voiced(block)])
        active, frames = _active(pending, late), len(late)
        done = 0
        if not active:
            done = max(frames - CLOSING_PAUSE, 0)
        elif frames - active[-1].end > CLOSING_PAUSE or frames > _LONGEST_IN_STREAM:
            yield Utterance(pending, passed / FRAMES_PER_SECOND)
            done = max(active[-1].end, frames - LAG)
        elif active[0].begin > 2 * CLOSING_PAUSE:
            done = active[0].begin - CLOSING_PAUSE
        pending, late, passed = pending[done * FRAME :], late[done:], passed + done
    yield Utterance(pending, passed / FRAMES_PER_SECOND)


def _active(samples: Samples, late: Mask) -> list[Stretch]:
    """The sounds of a voice. Until there is one, any sound may be a syllable."""
    levels = levels_of(samples)
    if not len(levels):
        return []
    voiced = on_time(late)
    heights = _heights(levels, voiced)
    return _sounds(heights * voiced if voiced.any() else heights)


def _even_blocks(blocks: Iterable[Samples], size: int) -> Iterator[Samples]:
    rest = np.zeros(0, dtype=np.float32)
    for block in blocks:
        rest = np.concatenate([rest, block])
        while len(rest) >= size:
            yield rest[:size]
            rest = rest[size:]
    yield rest
