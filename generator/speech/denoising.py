"""Measuring steady noise, and weakening it by spectral subtraction."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .endpoints import levels_of
from .scorer import Floats
from .wav import Samples

# Decibels from the quiet to the peak, of clear speech and of speech in full noise.
_CLEAR, _NOISY = 35.0, 20.0
_WINDOW, _OVERLAP = 512, 4
_HOP = _WINDOW // _OVERLAP
# Subtracting more than this distorts speech, which costs more than the noise did.
_QUIET_PERCENTILE, _OVERSUBTRACTION, _LEAST_GAIN = 20, 2.0, 0.2


def noisiness(samples: Samples) -> float:
    """From 0 for clear speech to 1."""
    quiet, peak = np.percentile(levels_of(samples), [5, 97])
    return float(np.interp(peak - quiet, [_NOISY, _CLEAR], [1, 0]))


def denoised(samples: Samples) -> Samples:
    """The noise at each frequency is what its quietest moments have."""
    window = np.hanning(_WINDOW + 1)[:-1]
    padded = np.pad(samples, _WINDOW, "reflect")
    spectra = np.fft.rfft(sliding_window_view(padded, _WINDOW)[::_HOP] * window)
    powers = _smoothed(_smoothed(np.abs(spectra) ** 2, 5).T, 7).T + 1e-20
    noise = np.percentile(powers, _QUIET_PERCENTILE, axis=0) * _OVERSUBTRACTION
    gains = np.sqrt(np.maximum(1 - noise / powers, _LEAST_GAIN**2))
    pieces = (np.fft.irfft(spectra * gains) * window).reshape(-1, _OVERLAP, _HOP)
    total = np.zeros((len(pieces) + _OVERLAP - 1, _HOP), np.float32)
    for shift in range(_OVERLAP):
        total[shift : shift + len(pieces)] += pieces[:, shift]
    return total.ravel()[_WINDOW : _WINDOW + len(samples)]


def _smoothed(rows: Floats, count: int) -> Floats:
    padded = np.pad(rows, [(count // 2, count // 2), (0, 0)], "edge")
    return np.asarray(sliding_window_view(padded, count, axis=0).mean(axis=-1))
