"""PocketSphinx, set up to decode with an automaton of words."""

from __future__ import annotations

import math
import os
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..language.automaton import WordAutomaton
from ..runtime.lattice.files import read_lattice_file
from ..runtime.lattice.model import Lattice
from ..runtime.text.diagnostics import input_error
from .dictionary import Dictionary, Pronunciation
from .extras import imported
from .pronouncing import Pronouncer
from .voice import in_frames
from .wav import Samples

SETTINGS = {
    # Its second pass ignores the automaton's final states.
    "bestpath": False,
    "beam": 1e-80,
    "pbeam": 1e-80,
    "wbeam": 1e-60,
    "lw": 10,
    # A frame is scored against the best of all sounds, and not only of those that the
    # grammar expects there, which makes a score mean the same for every grammar.
    "compallsen": True,
}
# PocketSphinx applies no language weight to an automaton that it gets in memory.
_ARC_WEIGHT = 6.5
# It also shifts acoustic scores right by ten bits.
_SCORE_SCALE = 1024
_PEAK, _FLOOR = 16_000, 20

_Transitions = Sequence[tuple[Any, ...]]


class Segment(NamedTuple):
    """A word, or "" for silence and noise, from one time to another in seconds."""

    word: str
    start: float
    end: float
    score: float  # the log-likelihood, less that of each frame's best sound


class Sphinx:
    """The recogniser knows words by number, as it gives some spellings a meaning."""

    def __init__(
        self,
        model: str | os.PathLike[str] | None,
        dictionary: Dictionary | None,
    ) -> None:
        package = imported("pocketsphinx", "PocketSphinx")
        defaults = package.Config()
        self._decoder = _decoder(package, os.fspath(model or defaults["hmm"]))
        self.rate = int(self._decoder.config["samprate"])
        self._frame_rate = int(self._decoder.config["frate"])
        self.pronouncer = Pronouncer(dictionary, defaults["dict"])
        self._tokens: dict[str, str] = {}
        self._words: dict[str, str] = {}
        self._sounds: dict[str, list[Pronunciation]] = {}

    def _learn(self, words: list[str]) -> None:
        dictionary = self.pronouncer.dictionary(words)
        refused = []
        for word in words:
            token = f"w{len(self._words)}"
            self._words[token] = word
            self._sounds[token] = dictionary.pronunciations(word)
            for number, phones in enumerate(self._sounds[token], 1):
                name = token if number == 1 else f"{token}({number})"
                if not self._add_word(name, phones):
                    refused.append(f"{word} ({' '.join(phones)})")
                    break
            else:
                self._tokens[word] = token
        if refused:
            message = f"the acoustic model lacks a phone of {', '.join(refused)}"
            raise input_error(dictionary._name, message)

    def _add_word(self, name: str, phones: Pronunciation) -> bool:
        for text in (" ".join(phones), " ".join(phones).upper()):
            try:
                self._decoder.add_word(name, text, False)
            except RuntimeError:
                continue
            return True
        return False

    def expect(self, automaton: WordAutomaton) -> None:
        """Decode with this automaton from now on, at even chances in each state."""
        arcs, finals = list(automaton.word_arcs()), automaton.finals
        self._learn(sorted({word for _, word, _ in arcs} - self._tokens.keys()))
        self._final = final = len(automaton.arcs)
        choices = Counter([*(state for state, _, _ in arcs), *finals])
        chances = {state: count**-_ARC_WEIGHT for state, count in choices.items()}
        self._arcs = [
            # Of words that sound alike, `percent` is to win over `%`.
            (s, t, chances[s] / (1 if word[0].isalpha() else 2), self._tokens[word])
            for s, word, t in arcs
        ]
        self._exits = [(s, final, chances[s]) for s in sorted(finals)]
        self._activate("language", [*self._arcs, *self._exits], final)

    def against(
        self, words: list[str], handicap: float
    ) -> AbstractContextManager[None]:
        """Meanwhile all that sounds like these words costs more, and the rest less."""
        sounds = self._sounds
        said = {phones for word in words for phones in sounds[self._tokens[word]]}
        factors = {
            token: math.exp(handicap if said.isdisjoint(own) else -handicap)
            for token, own in sounds.items()
        }
        arcs = [(s, t, chance * factors[w], w) for s, t, chance, w in self._arcs]
        return self._meanwhile("rivals", [*arcs, *self._exits], self._final)

    def only(self, words: list[str]) -> AbstractContextManager[None]:
        """Meanwhile this is the only sentence, and is aligned however badly it fits."""
        arcs = [(n, n + 1, 1.0, self._tokens[word]) for n, word in enumerate(words)]
        return self._meanwhile("sentence", arcs, len(arcs), 1e-300)

    @contextmanager
    def _meanwhile(
        self, name: str, arcs: _Transitions, final: int, beam: float = 1
    ) -> Iterator[None]:
        before = self._decoder.current_search()
        self._activate(name, arcs, final, beam)
        try:
            yield
        finally:
            self._decoder.activate_search(before)
            self._decoder.remove_search(name)

    def _activate(
        self, name: str, arcs: _Transitions, final: int, beam: float = 1
    ) -> None:
        """A search keeps the beams that it was made with, which `beam` may widen."""
        for key in ("beam", "pbeam", "wbeam"):
            self._decoder.config[key] = min(SETTINGS[key], beam)
        self._decoder.add_fsg(name, self._decoder.create_fsg(name, 0, final, arcs))
        self._decoder.activate_search(name)

    def decode(self, samples: Samples) -> list[Segment]:
        """The best path, if one reaches a final state."""
        self._decoder.reinit_feat()  # It would remember the last utterance's noise.
        self._decoder.start_utt()
        self._decoder.process_raw(_pcm(samples), full_utt=True)
        self._decoder.end_utt()
        return list(self._segments())

    def _segments(self) -> Iterator[Segment]:
        for found in self._decoder.seg() or ():
            if found.word != "(NULL)":
                yield Segment(
                    self._words.get(found.word.partition("(")[0], ""),
                    found.start_frame / self._frame_rate,
                    (found.end_frame + 1) / self._frame_rate,
                    math.log(max(found.ascore, 1e-300)) * _SCORE_SCALE,
                )

    def lattice(self) -> Lattice | None:
        """The alternatives that the last `decode` kept."""
        found = self._decoder.get_lattice()
        if found is None:
            return None
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "utterance.slf")
            found.write_htk(str(path))
            (lattice,) = read_lattice_file(path, None, None, None)
        edges = [
            e._replace(word=self._words.get(e.word, e.word)) for e in lattice.edges
        ]
        return Lattice(edges, lattice.start, lattice.finals)


def _pcm(samples: Samples) -> bytes:
    """Over a floor of faint noise, as models never met gated or synthetic silence."""
    scaled = samples * (_PEAK / max(np.abs(samples).max(), 1e-20))
    quiet = np.percentile(in_frames(scaled).var(axis=1), 10)
    lacking = math.sqrt(max(_FLOOR**2 - quiet, 1))
    noise = np.random.default_rng(0).normal(0, lacking, len(samples))
    return bytes((scaled + noise).round().astype(np.int16))


def _decoder(package: Any, model: str) -> Any:
    for part in ("mdef", "means", "variances", "transition_matrices"):
        if not Path(model, part).is_file():
            message = f"an acoustic model is a folder with the file `{part}`"
            raise input_error(model, message)
    try:
        return package.Decoder(
            hmm=model, lm=None, dict=None, loglevel="FATAL", **SETTINGS
        )
    except (RuntimeError, ValueError):
        raise input_error(model, "PocketSphinx cannot load this model") from None
