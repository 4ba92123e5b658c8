"""The PocketSphinx engine: decode within an automaton of the language, and parse.

How well a sentence fits the sound tells commands from other talk. In noise it does not
tell right from wrong, since all sounds score alike. There the sentence is taken from
denoised sound, and must then win again in the sound as it was, with its words under a
handicap. A meaning that survives both has a margin over all its rivals. One that fits
loosely gets the same test.
"""

from __future__ import annotations

import math
from typing import cast

import numpy as np

from ..grammar.model import Grammar
from ..language.automaton import WordAutomaton
from ..language.errors import TooLargeError, too_large
from ..language.pairs import pair_automaton
from ..language.regular import MAX_AUTOMATON_STATES, approximate_automaton
from ..runtime.home.lexicon import HomeLexicon
from ..runtime.meaning.frame import Frame
from ..runtime.text.diagnostics import input_error
from .denoising import denoised, noisiness
from .dictionary import Dictionary
from .engine import Heard, Language, Model
from .sphinx import Segment, Sphinx
from .spoken import home_grammar, spoken_grammar
from .wav import Samples

MAX_WORD_ARCS = 200_000
_FINE_STATES = 20_000
_FINE_ARCS = 50_000
# The score a second at which confidence is one half, and how fast it changes there.
_DOUBTFUL_FIT = -720.0
_FIT_SCALE = 50.0
_LOCAL_SLACK = 150.0  # for the worst second
# From one to the other, doubt fades from half of that in full noise to none.
_LOOSE_FITS = -620.0, -520.0
_LONGEST_PHONE = 0.2  # seconds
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
        lexicon, sayable = (
            language.parser._engine.lexicon,
            self._sphinx.pronouncer.knows,
        )
        self._is_home = "home" in lexicon.tables.options
        if self._is_home:
            grammar = home_grammar(cast(HomeLexicon, lexicon), language.name, sayable)
        else:
            grammar = spoken_grammar(language.parser, language.name, sayable)
        self._sphinx.expect(_automaton(grammar))
        self._language = language

    def _frame(self, words: list[str]) -> Frame | None:
        """Home Assistant's skip words are skipped only in text."""
        if not words:
            return None
        return self._language.frame(" ".join(words) if self._is_home else words)

    def hear(self, samples: Samples) -> Heard | None:
        noise = noisiness(samples)
        path, frame = self._sentence(denoised(samples) if noise else samples)
        if not frame:
            return None
        spoken, words = [segment for segment in path if segment.word], _words(path)
        whole, worst = _fits(path)
        excess = min(whole, worst + _LOCAL_SLACK) - _DOUBTFUL_FIT - _CLOSER_FIT * noise
        confidence = 0.5 + 0.5 * math.tanh(excess / _FIT_SCALE / 2)
        doubt = max(noise, float(np.interp(whole, _LOOSE_FITS, [0.5, 0])))
        if any(map(self._is_drawn_out, spoken)) or (
            doubt and (excess < 0 or self._loses(samples, words, frame, doubt))
        ):
            confidence *= _BEATEN
        start, end = spoken[0].start, spoken[-1].end
        return Heard(words, frame.slots, round(confidence, 3), start, end, frame)

    def _is_drawn_out(self, segment: Segment) -> bool:
        """A hiss or a run of knocks fits one of its phones, for as long as it lasts."""
        phones = max(map(len, self._sphinx.pronouncer.pronunciations(segment.word)))
        return segment.end - segment.start > _LONGEST_PHONE * (phones + 3)

    def _loses(
        self, samples: Samples, words: list[str], frame: Frame, doubt: float
    ) -> bool:
        with self._sphinx.against(words, _HANDICAP * doubt):
            _, winner = self._sentence(samples)
        meaning = self._language.meaning
        return not winner or meaning(winner) != meaning(frame)

    def _sentence(self, samples: Samples) -> tuple[list[Segment], Frame | None]:
        """The best path that the parser accepts, or else its nearest, and the frame."""
        path = self._sphinx.decode(samples)
        words = _words(path)
        frame = self._frame(words)
        search = getattr(self._language.parser, "parse_lattice", None)
        if frame or not words or not search or self._is_home:
            return path, frame
        lattice = self._sphinx.lattice()
        readings = (search(lattice) or search(lattice, robust=True)) if lattice else []
        if not readings or not readings[0].words:
            return [], None
        with self._sphinx.only(readings[0].words):
            path = self._sphinx.decode(samples)
        return path, self._frame(_words(path))


def _automaton(language: Grammar) -> WordAutomaton:
    """The language's own automaton, else that of a superset, at last its word pairs."""
    if not language.terminals:
        raise input_error(language.name, "there is no word to listen for")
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


def _fits(path: list[Segment]) -> tuple[float, float]:
    """The score a second of the whole, or of its words if less, and the worst second's.

    A short sentence fits somewhere in any talk, and a long one hides a wrong part.
    """
    times = [0, *(segment.end for segment in path)]
    sums = np.cumsum([0, *(segment.score for segment in path)])
    spoken = [segment for segment in path if segment.word]
    words = sum(s.score for s in spoken) / sum(s.end - s.start for s in spoken)
    grid = np.arange(0, times[-1], 0.05)
    seconds = np.interp(grid + 1, times, sums) - np.interp(grid, times, sums)
    return min(words, sums[-1] / times[-1]), seconds.min()
