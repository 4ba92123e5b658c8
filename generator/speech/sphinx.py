"""PocketSphinx, set up to decode with a word automaton."""

from __future__ import annotations

import importlib
import math
import os
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..language.automaton import WordAutomaton
from ..runtime.lattice.files import read_lattice_file
from ..runtime.lattice.model import Lattice
from ..runtime.text.decoding import read_text
from ..runtime.text.diagnostics import input_error
from ..runtime.text.spelling import fold_spelling
from .dictionary import Dictionary, Pronunciation, require_words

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
_INSTALL = (
    "listening needs PocketSphinx; in aslgen's source folder run "
    "`pip install '.[speech]'`, or else `pip install pocketsphinx`"
)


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
        try:
            package = importlib.import_module("pocketsphinx")
        except ImportError:
            raise input_error("aslgen", _INSTALL) from None
        defaults = package.Config()
        self._decoder = _decoder(package, os.fspath(model or defaults["hmm"]))
        self.rate = int(self._decoder.config["samprate"])
        self._frame_rate = int(self._decoder.config["frate"])
        self._own, self._bundled = dictionary, defaults["dict"]
        self._tokens: dict[str, str] = {}
        self._words: dict[str, str] = {}

    def learn(self, words: list[str]) -> None:
        """Add the pronunciations of the words that are new."""
        words = [word for word in words if word not in self._tokens]
        dictionary = _completed(self._own, words, self._bundled)
        refused = []
        for word in words:
            token = f"w{len(self._words)}"
            self._words[token] = word
            for number, phones in enumerate(dictionary.pronunciations(word), 1):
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
        final = len(automaton.arcs)
        arcs = [arc for arc in automaton.word_arcs() if arc[1] in self._tokens]
        choices = Counter([*(state for state, _, _ in arcs), *automaton.finals])
        chances = {state: count**-_ARC_WEIGHT for state, count in choices.items()}
        transitions: list[tuple[Any, ...]] = [
            (state, target, chances[state], self._tokens[word])
            for state, word, target in arcs
        ]
        transitions += [(s, final, chances[s]) for s in sorted(automaton.finals)]
        self._activate("language", transitions, final)

    def _activate(self, name: str, arcs: Sequence[tuple[Any, ...]], final: int) -> None:
        self._decoder.add_fsg(name, self._decoder.create_fsg(name, 0, final, arcs))
        self._decoder.activate_search(name)

    def decode(self, samples: bytes) -> list[Segment]:
        """The best path through 16-bit samples, if one reaches a final state."""
        self._decoder.reinit_feat()  # It would remember the last utterance's noise.
        self._decoder.start_utt()
        self._decoder.process_raw(samples, full_utt=True)
        self._decoder.end_utt()
        return list(self._segments())

    def align(self, samples: bytes, words: list[str]) -> list[Segment]:
        """The best path that has just these words."""
        arcs = [(n, n + 1, 1.0, self._tokens[word]) for n, word in enumerate(words)]
        if not arcs:
            return []
        self._activate("sentence", arcs, len(arcs))
        try:
            return self.decode(samples)
        finally:
            self._decoder.activate_search("language")
            self._decoder.remove_search("sentence")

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


def _completed(own: Dictionary | None, words: list[str], bundled: str) -> Dictionary:
    """The user's pronunciations, and the recogniser's for the other words."""
    entries = {word: own.pronunciations(word) if own else [] for word in words}
    lacking: dict[str, list[str]] = {}
    for word in words:
        if not entries[word]:
            lacking.setdefault(fold_spelling(word), []).append(word)
    for line in read_text(bundled).split("\n") if lacking else ():
        head, _, phones = line.partition(" ")
        for word in lacking.get(head.partition("(")[0], ()):
            entries[word].append(tuple(phones.split()))
    known = {word: variants for word, variants in entries.items() if variants}
    dictionary = Dictionary(known, own._name if own else bundled)
    hint = "; give a dictionary (--dict) with lines like `hello HH AH L OW`"
    require_words(dictionary, words, "" if own else hint)
    return dictionary
