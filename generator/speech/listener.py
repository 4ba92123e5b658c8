"""From audio to readings: find the speech, and have an engine hear it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, cast

import numpy as np
import soxr
from numpy.typing import ArrayLike

from ..runtime.meaning.api import BaseParser
from .dictionary import Dictionary
from .endpoints import utterances
from .engine import DEFAULT_ENGINE, MIN_CONFIDENCE, Heard, Language, Model, make_engine
from .pauses import Attempt, Recording
from .sources import Origin, Source
from .voice import RATE
from .wav import MAX_RATE, MIN_RATE, Samples

# In a stream, a sound below this share of the last sentence's level is a rustle.
_FAINT = 0.05


class Listener:
    """Recognises sentences, for one thread at a time. Raises `InputError`.

    The source is a file, a parser, or a dialogue, whose parser it follows from turn to
    turn. `model` names one for the `engine`. A `dictionary` adds to PocketSphinx's
    English one, and overrides it. `context` is for Home Assistant's sentences.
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
        self._follow()

    def listen(self, samples: ArrayLike, rate: float) -> Heard | None:
        """The first sentence in one utterance of mono samples. Raises `ValueError`."""
        recording = _recording(samples, rate)
        recording.require_short()
        return next(iter(self._readings(recording)), None)

    def readings(self, samples: ArrayLike, rate: float) -> list[Heard]:
        """Each sentence in a recording of mono samples. Raises `ValueError`."""
        return self._readings(_recording(samples, rate))

    def stream(
        self, blocks: Iterable[ArrayLike], rate: float
    ) -> Iterator[Heard | None]:
        """Listen to each utterance in blocks of samples, a second after it has ended.

        None stands for speech that was not understood.
        """
        voice = 0.0
        for samples, offset in utterances(_resampled(blocks, rate)):
            for attempt in self._attempts(Recording(samples, offset)):
                level = max(float(np.ptp(s.of(samples))) for s in attempt.speech)
                if heard := self._accepted(attempt):
                    voice = level
                    yield heard
                elif level > _FAINT * voice and not all(
                    s.brief for s in attempt.speech
                ):
                    yield None

    def _readings(self, recording: Recording) -> list[Heard]:
        return list(filter(None, map(self._accepted, self._attempts(recording))))

    def _attempts(self, recording: Recording) -> list[Attempt]:
        self._follow()
        return recording.attempts(self._engine)

    def _accepted(self, attempt: Attempt) -> Heard | None:
        heard = attempt.heard
        return heard if heard and heard.confidence >= self._min_confidence else None

    def _follow(self) -> None:
        parser = self.parser
        if parser is not self._expected:
            self._expected = None  # in case the engine refuses
            situated = _in_context(parser, self._context)
            self._engine.expect(Language(situated, self._origin.name))
            self._expected = parser


def _in_context(parser: BaseParser, context: Mapping[str, Any] | None) -> BaseParser:
    if not context:
        return parser
    if not hasattr(parser, "with_context"):
        raise ValueError("a context goes only with Home Assistant's sentences")
    return cast(BaseParser, parser.with_context(context))


def _recording(samples: ArrayLike, rate: float) -> Recording:
    return Recording(np.concatenate(list(_resampled([samples], rate))))


def _resampled(blocks: Iterable[ArrayLike], rate: float) -> Iterator[Samples]:
    if not MIN_RATE <= rate <= MAX_RATE:
        raise ValueError(f"the rate must be from {MIN_RATE:,} to {MAX_RATE:,} Hz")
    resampler = soxr.ResampleStream(rate, RATE, 1)
    for block in blocks:
        yield resampler.resample_chunk(_checked(block))
    yield resampler.resample_chunk(_checked([]), last=True)


def _checked(samples: ArrayLike) -> Samples:
    if isinstance(samples, (bytes, bytearray)):
        samples = np.frombuffer(samples, "<i2")
    audio = np.asarray(samples, dtype=np.float32)
    if audio.ndim != 1 or not np.isfinite(audio).all():
        raise ValueError("expected one channel of finite samples")
    return audio
