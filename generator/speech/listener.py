"""From audio to readings: find the speech, decode it within the language, and parse."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..grammar.model import Grammar
from ..language.automaton import WordAutomaton
from ..language.errors import TooLargeError, too_large
from ..language.pairs import pair_automaton
from ..language.regular import MAX_AUTOMATON_STATES, approximate_automaton
from ..runtime.meaning.frame import Frame
from ..runtime.text.diagnostics import input_error
from .dictionary import Dictionary
from .endpoints import FRAMES_PER_SECOND, dynamic_range, speech_frames, utterances
from .resampling import resampled
from .sources import Source, compiled, vocabulary
from .sphinx import Segment, Sphinx
from .wav import MAX_RATE, MIN_RATE, Samples

MAX_SPEECH_SECONDS = 60
MAX_WORD_ARCS = 200_000
MIN_CONFIDENCE = 0.5
_FINE_STATES = 20_000
_FINE_ARCS = 50_000
# The score a second at which confidence is one half, and how fast it changes there.
_DOUBTFUL_FIT = -720.0
_FIT_SCALE = 50.0
# Noise makes all sounds score alike, so a smaller range in decibels needs a closer fit.
_CLEAR_RANGE = 30.0
_FIT_A_DECIBEL = 5.0
_PEAK = 16_000
# In a stream, a sound below this share of the last sentence's level is a rustle.
_FAINT = 0.05


class Heard(NamedTuple):
    """A sentence that was spoken from `start` to `end`, in seconds."""

    words: list[str]
    slots: dict[str, Any]
    confidence: float
    start: float
    end: float
    frame: Frame


class Listener:
    """Recognises a source's sentences, for one thread at a time. Raises `InputError`.

    `model` is the folder of a PocketSphinx acoustic model. A `dictionary` adds to the
    recogniser's English one, and overrides it.
    """

    def __init__(
        self,
        source: Source,
        *,
        goal: str | None = None,
        model: str | os.PathLike[str] | None = None,
        dictionary: Dictionary | None = None,
        min_confidence: float = MIN_CONFIDENCE,
    ) -> None:
        compilation = compiled(source, goal)
        language = compilation.language
        words = vocabulary(language)
        if not words:
            raise input_error(language.location.file, "there is no word to listen for")
        self._sphinx = Sphinx(words, model, dictionary)
        self._sphinx.expect(_automaton(language))
        self._parser = compilation.parser
        self._min_confidence = min_confidence

    def listen(self, samples: ArrayLike, rate: int) -> Heard | None:
        """The sentence in one utterance of mono samples. Raises `ValueError`."""
        audio = _checked(samples, rate)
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
        path = self._sentence(_pcm(resampled(speech, rate, self._sphinx.rate)))
        spoken = [segment for segment in path if segment.word]
        confidence = _confidence(path, dynamic_range(audio, rate)) if spoken else 0.0
        if not spoken or confidence < self._min_confidence:
            return None
        words = [segment.word for segment in spoken]
        frame = self._parser.parse(words)
        times = np.array([spoken[0].start, spoken[-1].end]) * FRAMES_PER_SECOND
        start, end = np.interp(times, range(len(frames)), frames) / FRAMES_PER_SECOND
        return Heard(
            words, frame.slots, confidence, _rounded(start), _rounded(end), frame
        )

    def stream(self, blocks: Iterable[ArrayLike], rate: int) -> Iterator[Heard | None]:
        """Listen to each utterance in blocks of samples, a second after it has ended.

        None stands for speech that was not understood.
        """
        _checked([], rate)
        checked = (_checked(block, rate) for block in blocks)
        voice = 0.0
        for samples, offset, brief in utterances(checked, rate):
            heard, level = self.listen(samples, rate), float(np.ptp(samples))
            if heard:
                voice = level
                start, end = (_rounded(t + offset) for t in (heard.start, heard.end))
                yield heard._replace(start=start, end=end)
            elif not brief and level > _FAINT * voice:
                yield None

    def _sentence(self, samples: bytes) -> list[Segment]:
        """The best path that the parser accepts, or none."""
        path = self._sphinx.decode(samples)
        if not path or self._parser.accepts([s.word for s in path if s.word]):
            return path
        lattice = self._sphinx.lattice()
        readings = self._parser.parse_lattice(lattice) if lattice else []
        return self._sphinx.align(samples, readings[0].words) if readings else []


def _automaton(language: Grammar) -> WordAutomaton:
    """The language's own automaton, else that of a superset, at last its word pairs."""
    try:
        automaton = approximate_automaton(language, _FINE_STATES)
    except TooLargeError:
        automaton = pair_automaton(language, MAX_AUTOMATON_STATES)
    if automaton.word_arc_count() > _FINE_ARCS:
        pairs = pair_automaton(language, MAX_AUTOMATON_STATES)
        automaton = min(automaton, pairs, key=WordAutomaton.word_arc_count)
    if automaton.word_arc_count() > MAX_WORD_ARCS:
        message = f"the recogniser takes at most {MAX_WORD_ARCS:,} word transitions"
        raise too_large(language, f"{message}; choose a smaller goal")
    return automaton


def _checked(samples: ArrayLike, rate: int) -> Samples:
    if not MIN_RATE <= rate <= MAX_RATE:
        raise ValueError(f"the rate must be from {MIN_RATE:,} to {MAX_RATE:,} Hz")
    if isinstance(samples, (bytes, bytearray)):
        samples = np.frombuffer(samples, "<i2")
    audio = np.asarray(samples, dtype=np.float32)
    if audio.ndim != 1 or not np.isfinite(audio).all():
        raise ValueError("expected one channel of finite samples")
    return audio


def _pcm(samples: Samples) -> bytes:
    """At a fixed level, over faint noise, as models never met digital silence."""
    centred = samples - samples.mean()
    noise = np.random.default_rng(0).standard_normal(len(samples))
    scaled = centred * (_PEAK / max(float(np.abs(centred).max()), 1e-20)) + noise
    return bytes(np.round(scaled).astype(np.int16))


def _confidence(path: list[Segment], decibels: float) -> float:
    """The whole must fit as well as the words: a short one fits in any talk."""
    fit = min(
        sum(s.score for s in part) / sum(s.end - s.start for s in part)
        for part in (path, [segment for segment in path if segment.word])
    )
    fit -= _FIT_A_DECIBEL * max(_CLEAR_RANGE - decibels, 0)
    return round(0.5 + 0.5 * math.tanh((fit - _DOUBTFUL_FIT) / _FIT_SCALE / 2), 3)


def _rounded(seconds: float) -> float:
    return round(float(seconds), 2)
