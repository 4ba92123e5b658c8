"""The PocketSphinx engine: decode within an automaton of the language, and parse.

How well a sentence fits the sound tells commands from other talk. In noise it does not
tell right from wrong, since all sounds score alike. There the sentence is taken from
denoised sound, and must then win again in the sound as it was, with its words under a
handicap. A meaning that survives both has a margin over all its rivals.
"""

from __future__ import annotations

import math

from ..grammar.model import Grammar
from ..language.automaton import WordAutomaton
from ..language.errors import TooLargeError, too_large
from ..language.pairs import pair_automaton
from ..language.regular import MAX_AUTOMATON_STATES, approximate_automaton
from ..runtime.meaning.frame import Frame
from ..runtime.text.diagnostics import input_error
from .denoising import denoised, noisiness
from .dictionary import Dictionary
from .engine import MIN_CONFIDENCE, Heard, Language, Model
from .sphinx import Segment, Sphinx
from .spoken import spoken_grammar, vocabulary
from .wav import Samples

MAX_WORD_ARCS = 200_000
_FINE_STATES = 20_000
_FINE_ARCS = 50_000
# The score a second at which confidence is one half, and how fast it changes there.
_DOUBTFUL_FIT = -720.0
_FIT_SCALE = 50.0
# In full noise: how much closer the fit must be, and a word's handicap in nats.
_CLOSER_FIT = 20.0
_HANDICAP = 12.0
# What is left of the confidence in a meaning that lost to a rival.
_BEATEN = 0.4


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
        noise = noisiness(samples)
        path, frame = self._sentence(denoised(samples) if noise else samples)
        if not frame:
            return None
        spoken, words = [segment for segment in path if segment.word], _words(path)
        confidence = _confidence(path, noise)
        if noise and (
            confidence < MIN_CONFIDENCE or self._loses(samples, words, frame, noise)
        ):
            confidence *= _BEATEN
        start, end = spoken[0].start, spoken[-1].end
        return Heard(words, frame.slots, round(confidence, 3), start, end, frame)

    def _loses(
        self, samples: Samples, words: list[str], frame: Frame, noise: float
    ) -> bool:
        with self._sphinx.against(words, _HANDICAP * noise):
            _, winner = self._sentence(samples)
        return not winner or _meaning(winner) != _meaning(frame)

    def _sentence(self, samples: Samples) -> tuple[list[Segment], Frame | None]:
        """The best path that the parser accepts, and its frame."""
        path = self._sphinx.decode(samples)
        words = _words(path)
        frame = self._language.frame(words) if words else None
        search = getattr(self._language.parser, "parse_lattice", None)
        if frame or not words or not search:
            return path, frame
        lattice = self._sphinx.lattice()
        readings = search(lattice) if lattice else []
        if not readings or not readings[0].words:
            return [], None
        with self._sphinx.only(readings[0].words):
            path = self._sphinx.decode(samples)
        return path, self._language.frame(_words(path)) if path else None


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


def _words(path: list[Segment]) -> list[str]:
    return [segment.word for segment in path if segment.word]


def _meaning(frame: Frame) -> object:
    """Without slots, a program can only go by the words."""
    return frame.concept, frame.slots or frame.text


def _confidence(path: list[Segment], noise: float) -> float:
    """The whole must fit as well as the words: a short one fits in any talk."""
    fit = min(
        sum(s.score for s in part) / sum(s.end - s.start for s in part)
        for part in (path, [segment for segment in path if segment.word])
    )
    excess = fit - _DOUBTFUL_FIT - _CLOSER_FIT * noise
    return 0.5 + 0.5 * math.tanh(excess / _FIT_SCALE / 2)
