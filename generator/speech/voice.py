"""Whether a sound is a voice: microVAD, a small neural detector, and where it errs."""

from __future__ import annotations

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from .extras import imported
from .wav import Samples

RATE = 16_000
FRAME = 160  # samples in a hundredth of a second
# It answers about so many frames late, and only after it has heard these many.
LAG = 60
_WARM_UP = 80
_SLACK = 15
_THRESHOLD = 0.5
_PEAK = 16_000
# Spectra are of 50 ms, and so have bins of 20 Hz.
_WINDOW = 5 * FRAME
_VOWEL_BINS, _SPEECH_BINS = slice(4, 75), slice(10, 190)
_PITCH_LAGS = slice(RATE // 400, RATE // 70)
_PERIODIC, _VOWEL_WINDOWS = 0.5, 2
_TONE_BINS, _TONE_SHARE, _TONE_WINDOWS = 8, 0.995, 10

_Float = TypeVar("_Float", np.float32, np.float64)
Mask = NDArray[np.bool_]


class Detector:
    """Takes samples at `RATE` and any scale, block by block."""

    def __init__(self) -> None:
        self._vad = imported("pymicro_vad", "microVAD").MicroVad()
        self._peak = 1e-20
        self.voiced(np.zeros(_WARM_UP * FRAME, np.float32))

    def voiced(self, samples: Samples) -> Mask:
        """For each whole frame, whether someone spoke in the `LAG` frames before it."""
        frames = in_frames(samples)
        if len(frames):
            frames = frames - frames.mean()
            self._peak = max(self._peak, float(np.ptp(frames)))
        pcm = (frames / self._peak * _PEAK).astype("<i2")
        chances = [self._vad.process_10ms(frame.tobytes()) for frame in pcm]
        return np.array(chances) > _THRESHOLD


def voiced_frames(samples: Samples) -> Mask:
    """The frames of a whole recording that are in or near speech."""
    late = Detector().voiced(np.pad(samples, (0, LAG * FRAME), "mean"))
    return on_time(late)[:-LAG]


def has_vowel(samples: Samples) -> bool:
    """Whether most of the power is low, and repeats at the pitch of a voice."""
    powers = _spectra(samples)
    low = np.zeros_like(powers)
    low[:, _VOWEL_BINS] = powers[:, _VOWEL_BINS]
    repeating = np.fft.irfft(low)[:, _PITCH_LAGS].max(axis=1)
    vowels = repeating > _PERIODIC * np.fft.irfft(powers)[:, 0]
    return bool(vowels.sum() >= _VOWEL_WINDOWS)


def is_tone(samples: Samples) -> bool:
    """The detector takes a siren for a voice, and to a recogniser any word fits it."""
    powers = np.sort(_spectra(samples)[:, _SPEECH_BINS])
    pure = powers[:, -_TONE_BINS:].sum() > _TONE_SHARE * powers.sum()
    return bool(pure and len(powers) >= _TONE_WINDOWS)


def _spectra(samples: Samples) -> NDArray[np.float64]:
    windows = samples[: len(samples) // _WINDOW * _WINDOW].reshape(-1, _WINDOW)
    centred = windows - windows.mean(axis=1, keepdims=True)
    return np.asarray(np.abs(np.fft.rfft(centred * np.hanning(_WINDOW))) ** 2)


def in_frames(samples: NDArray[_Float]) -> NDArray[_Float]:
    """A row for each whole frame."""
    return samples[: len(samples) // FRAME * FRAME].reshape(-1, FRAME)


def on_time(late: Mask) -> Mask:
    """The frames that the detector's answers may be about, and a few more."""
    return widened(late, LAG + _SLACK, _SLACK)


def widened(mask: Mask, before: int, after: int) -> Mask:
    counts = np.convolve(mask, np.ones(before + after + 1))
    return np.asarray(counts[before : before + len(mask)] > 0)
