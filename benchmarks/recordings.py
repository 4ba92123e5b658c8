"""The recorded coffee orders in two fixed parts, clean and mixed with noise."""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterator
from functools import cache
from typing import Any, Literal, NamedTuple

import numpy as np

from aslgen.speech import Audio, read_wav

from .harness import DATA

COFFEE = DATA / "coffee"
_FRAME = 2_048


class Condition(NamedTuple):
    noise: str | None = None
    decibels: int = 0

    def __str__(self) -> str:
        return f"{self.noise}, {self.decibels} dB" if self.noise else "clean"


class Order(NamedTuple):
    name: str
    audio: Audio
    slots: dict[str, Any]


CLEAN = Condition()
CONDITIONS = (
    CLEAN,
    Condition("dishes", 6),
    Condition("babble", 12),
    Condition("babble", 6),
)


def orders(
    part: Literal["tune", "report"], condition: Condition = CLEAN
) -> Iterator[Order]:
    """Every other recording by name. Nothing may be tuned on the part to report on."""
    labels = json.loads((COFFEE / "labels.json").read_text())
    for path in sorted((COFFEE / "audio").iterdir())[part == "report" :: 2]:
        audio = mixed(read_wav(path), condition, zlib.crc32(path.stem.encode()))
        yield Order(path.stem, audio, labels[path.stem])


def mixed(audio: Audio, condition: Condition, seed: int) -> Audio:
    """As in Picovoice's benchmark, the ratio is that of the two loudest frames."""
    if not condition.noise:
        return audio
    samples, noise = audio.samples, _noise(condition.noise)
    assert audio.rate == noise.rate
    begin = np.random.default_rng(seed).integers(len(noise.samples) - len(samples))
    stretch = noise.samples[begin : begin + len(samples)]
    ratio = _peak_energy(samples) / _peak_energy(stretch)
    total = samples + stretch * (ratio / 10 ** (condition.decibels / 10)) ** 0.5
    return Audio(total / max(float(np.abs(total).max()), 1), audio.rate)


@cache
def _noise(name: str) -> Audio:
    return read_wav(DATA / "noise" / f"{name}.wav")


def _peak_energy(samples: np.ndarray) -> float:
    frames = samples[: len(samples) // _FRAME * _FRAME].reshape(-1, _FRAME)
    return float((frames**2).sum(axis=1).max())
