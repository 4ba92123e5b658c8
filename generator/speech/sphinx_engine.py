"""The PocketSphinx engine: decode within an automaton of the language, and parse."""

from __future__ import annotations

import math

import numpy as np

from ..grammar.model import Grammar
from ..language.automaton import WordAutomaton
from ..language.errors import TooLargeError, too_large
from ..language.pairs import pair_automaton
from ..language.regular import MAX_AUTOMATON_STATES, approximate_automaton
from ..runtime.text.diagnostics import input_error
from .dictionary import Dictionary
from .endpoints import dynamic_range
from .engine import Heard, Language, Model
from .sphinx import Segment, Sphinx
from .spoken import spoken_grammar, vocabulary
from .wav import Samples

MAX_WORD_ARCS = 200_000
_FINE_STATES = 20_000
_FINE_ARCS = 50_000
# The score a second at which confidence is one half, and how fast it changes there.
_DOUBTFUL_FIT = -720.0
_FIT_SCALE = 50.0
# Noise makes all sounds score alike, so a smaller range in decibels needs a closer fit.
_CLEAR_RANGE = 30.0
_FIT_A_DECIBEL = 5.0
_PEAK = 16_000


class SphinxEngine:
    def __init__(self, model: Model, dictionary: Dictionary | None) -> None:
        self._sphinx = Sphinx(model, dictionary)
        self.rate = self._sphinx.rate

    def expect(self, language: Language) -> None:
        grammar = spoken_grammar(language.parser, language.name)
        words = vocabulary(grammar)
        if not words:
            raise input_error(language.name, "there is no word to listen for")
        self._sphinx.learn(words)
        self._sphinx.expect(_automaton(grammar))
        self._language = language

    def hear(self, samples: Samples) -> Heard | None:
        path = self._sentence(_pcm(samples))
        spoken = [segment for segment in path if segment.word]
        words = [segment.word for segment in spoken]
        frame = self._language.frame(words) if words else None
        if not frame:
            return None
        confidence = _confidence(path, dynamic_range(samples, self.rate))
        start, end = spoken[0].start, spoken[-1].end
        return Heard(words, frame.slots, confidence, start, end, frame)

    def _sentence(self, samples: bytes) -> list[Segment]:
        """The best path that the parser accepts, or none."""
        parser = self._language.parser
        path = self._sphinx.decode(samples)
        if not path or parser.accepts([s.word for s in path if s.word]):
            return path
        lattice = self._sphinx.lattice()
        search = getattr(parser, "parse_lattice", None)
        readings = search(lattice) if lattice and search else []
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


def _pcm(samples: Samples) -> bytes:
    """Over faint noise, as models never met digital silence."""
    noise = np.random.default_rng(0).standard_normal(len(samples))
    return bytes(np.round(samples * _PEAK + noise).astype(np.int16))


def _confidence(path: list[Segment], decibels: float) -> float:
    """The whole must fit as well as the words: a short one fits in any talk."""
    fit = min(
        sum(s.score for s in part) / sum(s.end - s.start for s in part)
        for part in (path, [segment for segment in path if segment.word])
    )
    fit -= _FIT_A_DECIBEL * max(_CLEAR_RANGE - decibels, 0)
    return round(0.5 + 0.5 * math.tanh((fit - _DOUBTFUL_FIT) / _FIT_SCALE / 2), 3)
