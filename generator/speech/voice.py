"""Whether a sound is a voice, by microVAD, a small neural detector."""

from __future__ import annotations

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

Mask = NDArray[np.bool_]


class Detector:
    """Takes samples at `RATE` and any scale, block by block."""

    def __init__(self) -> None:
        self._vad = imported("pymicro_vad", "microVAD").MicroVad()
        self._peak = 1e-20
        self.voiced(np.zeros(_WARM_UP * FRAME, np.float32))

    def voiced(self, samples: Samples) -> Mask:
        """For each whole frame, whether someone spoke in the `LAG` frames before it."""
        self._peak = max(self._peak, float(np.ptp(samples)) if len(samples) else 0)
        frames = samples[: len(samples) // FRAME * FRAME].reshape(-1, FRAME)
        pcm = np.clip(frames / self._peak * _PEAK, -32768, 32767).astype("<i2")
        chances = [self._vad.process_10ms(frame.tobytes()) for frame in pcm]
        return np.array(chances) > _THRESHOLD


def voiced_frames(samples: Samples) -> Mask:
    """The frames of a whole recording that are in or near speech."""
    late = Detector().voiced(np.pad(samples - samples.mean(), (0, LAG * FRAME)))
    return on_time(late)[:-LAG]


def on_time(late: Mask) -> Mask:
    """The frames that the detector's answers may be about, and a few more."""
    return widened(late, LAG + _SLACK, _SLACK)


def widened(mask: Mask, before: int, after: int) -> Mask:
    counts = np.convolve(mask, np.ones(before + after + 1))
    return np.asarray(counts[before : before + len(mask)] > 0)
