"""From audio to readings: find the speech, and have an engine hear it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import soxr
from numpy.typing import ArrayLike

from ..runtime.meaning.api import BaseParser
from .dictionary import Dictionary
from .endpoints import FRAMES_PER_SECOND, speech_frames, utterances
from .engine import DEFAULT_ENGINE, Heard, Language, Model, make_engine
from .sources import Origin, Source
from .wav import MAX_RATE, MIN_RATE, Samples

MAX_SPEECH_SECONDS = 60
MIN_CONFIDENCE = 0.5
# In a stream, a sound below this share of the last sentence's level is a rustle.
_FAINT = 0.05


class Listener:
    """Recognises sentences, for one thread at a time. Raises `InputError`.

    The source is a file, a parser, or a dialogue, whose parser it follows from turn to
    turn. `model` names one for the `engine`. A `dictionary` adds to PocketSphinx's
    English one, and overrides it. `context` is given to the parser.
    """

    def __init__(
        self,
        source: Source,
        *,
        goal: str | None = None,
        engine: str = DEFAULT_ENGINE,
        model: Model = None,
        dictionary: Dictionary | None = None,
        context: Mapping[str, Any] | None = None,
        min_confidence: float = MIN_CONFIDENCE,
    ) -> None:
        self._origin = Origin(source, goal)
        self._engine = make_engine(engine, model, dictionary)
        self._context = context
        self._min_confidence = min_confidence
        self._expected: BaseParser | None = None
        self._follow()

    @property
    def parser(self) -> BaseParser:
        """What it listens for. Setting another keeps the model loaded."""
        return self._origin.parser

    @parser.setter
    def parser(self, source: Source) -> None:
        self._origin = Origin(source, None)

    def listen(self, samples: ArrayLike, rate: float) -> Heard | None:
        """The sentence in one utterance of mono samples. Raises `ValueError`."""
        rate = _checked_rate(rate)
        audio = _checked(samples)
        frames = speech_frames(audio, rate)
        if not len(frames):
            return None
        if len(frames) > MAX_SPEECH_SECONDS * FRAMES_PER_SECOND:
            raise ValueError(
                f"an utterance has at most {MAX_SPEECH_SECONDS} seconds of speech; "
                "as a stream (`- < FILE`) it is split at its pauses"
            )
        # Long pauses go, as they would skew the recogniser's estimate of the channel.
        edges = np.array([frames, frames + 1]).T * rate // FRAMES_PER_SECOND
        speech = np.concatenate([audio[begin:end] for begin, end in edges])
        self._follow()
        heard = self._engine.hear(
            _levelled(soxr.resample(speech, rate, self._engine.rate))
        )
        if not heard or heard.confidence < self._min_confidence:
            return None
        times = np.array([heard.start, heard.end]) * FRAMES_PER_SECOND
        start, end = np.interp(times, range(len(frames)), frames) / FRAMES_PER_SECOND
        return heard._replace(start=_rounded(start), end=_rounded(end))

    def readings(self, samples: ArrayLike, rate: float) -> list[Heard]:
        """Each sentence in a recording of mono samples. Raises `ValueError`."""
        heard = self.listen(samples, rate)
        return [heard] if heard else []

    def stream(
        self, blocks: Iterable[ArrayLike], rate: float
    ) -> Iterator[Heard | None]:
        """Listen to each utterance in blocks of samples, a second after it has ended.

        None stands for speech that was not understood.
        """
        rate = _checked_rate(rate)
        voice = 0.0
        for samples, offset, brief in utterances(map(_checked, blocks), rate):
            heard, level = self.listen(samples, rate), float(np.ptp(samples))
            if heard:
                voice = level
                start, end = (_rounded(t + offset) for t in (heard.start, heard.end))
                yield heard._replace(start=start, end=end)
            elif not brief and level > _FAINT * voice:
                yield None

    def _follow(self) -> None:
        parser = self.parser
        if parser is not self._expected:
            self._engine.expect(Language(parser, self._context, self._origin.name))
            self._expected = parser


def _checked_rate(rate: float) -> int:
    if not MIN_RATE <= rate <= MAX_RATE:
        raise ValueError(f"the rate must be from {MIN_RATE:,} to {MAX_RATE:,} Hz")
    return round(rate)


def _checked(samples: ArrayLike) -> Samples:
    if isinstance(samples, (bytes, bytearray)):
        samples = np.frombuffer(samples, "<i2")
    audio = np.asarray(samples, dtype=np.float32)
    if audio.ndim != 1 or not np.isfinite(audio).all():
        raise ValueError("expected one channel of finite samples")
    return audio


def _levelled(samples: Samples) -> Samples:
    centred = samples - samples.mean()
    return np.asarray(centred / max(np.abs(centred).max(), 1e-20), np.float32)


def _rounded(seconds: float) -> float:
    return round(float(seconds), 2)
