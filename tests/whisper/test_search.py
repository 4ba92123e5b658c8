"""The engine's search and confidence, on a scripted model whose tokens are words."""

import re
import sys

import numpy as np
import pytest
from support import NETS, parser_for, run

import aslgen
from aslgen.speech import whisper_engine
from aslgen.speech.engine import Language
from aslgen.whisper.vocabulary import Vocabulary

COFFEE = aslgen.load(NETS / "coffee.ern")
_PIECE = re.compile(r" ?[\w']+|\S")


class ScriptedModel:
    """It hears each of some transcripts with its probability, and all else faintly."""

    rate, seconds = 100, 30

    def __init__(self, words, chances, no_speech):
        self._no_speech = no_speech
        self._chances = {(*_PIECE.findall(f" {t}"), ""): p for t, p in chances.items()}
        pieces = {piece for pieces in self._chances for piece in pieces if piece}
        self._pieces = [*sorted(pieces | {f" {word}" for word in words}), ""]
        self.vocabulary = Vocabulary([p.encode() for p in self._pieces[:-1]], [])

    def tokens(self, text):
        return [0] * len(text)

    def opening(self, language, prompt):
        return prompt

    def decoding(self, samples, opening):
        self._rows = [()]
        return self._scores(), self._extend, 30, self._no_speech

    def _extend(self, rows, tokens):
        self._rows = [(*self._rows[r], self._pieces[t]) for r, t in zip(rows, tokens)]
        return self._scores()

    def _scores(self):
        chances = np.zeros((len(self._rows), len(self._pieces)))
        for line, row in zip(chances, self._rows):
            for pieces, chance in self._chances.items():
                if pieces[: len(row)] == row:
                    line[self._pieces.index(pieces[len(row)])] += chance
            line /= line.sum() or 1
        chances += 1e-6
        return np.log(chances / chances.sum(axis=1, keepdims=True))


def hear(chances, parser=COFFEE, no_speech=0.0, seconds=2):
    engine = object.__new__(whisper_engine.WhisperEngine)
    engine._model, engine.rate = ScriptedModel(parser.WORDS, chances, no_speech), 100
    engine.expect(Language(parser, "source"))
    return engine.hear(np.zeros(100 * seconds))


def test_the_best_sentence_wins_over_a_better_transcript():
    heard = hear({"Brew a 12 ounce lot.": 0.8, "Brew a 12 ounce latte.": 0.2})
    assert heard.words == ["brew", "a", "twelve", "ounce", "latte"]
    assert (heard.concept, heard.slots["size"]) == ("ORDER", "twelve ounce")
    assert heard.confidence > 0.9


def test_transcripts_with_one_meaning_count_together():
    heard = hear({"Get me a mocha": 0.4, "Get me a latte": 0.3, "Give me a latte": 0.3})
    assert heard.slots == {"coffeeDrink": "latte"}
    assert 0.3 < heard.confidence <= 0.6


def test_spellings_leave_room_for_a_rival():
    marks = ["", ",", ".", "!", "?", ";", "-"]
    spelt = {f"Brew{a} a{b} small latte": 0.9 / 49 for a in marks for b in marks}
    alone, rivalled = hear(spelt), hear({**spelt, "Brew a large latte": 0.005})
    assert (
        alone.slots == rivalled.slots and rivalled.confidence < 0.9 * alone.confidence
    )


@pytest.mark.parametrize(
    "speech",
    ["Nice weather today.", "Brew a green tea.", "Brew a", "Brew a latte for Tom."],
)
def test_other_speech_has_no_confidence(speech):
    heard = hear({speech: 1})
    assert heard is None or heard.confidence < 0.01


def test_no_reading_without_speech_or_of_more_than_the_model_hears():
    assert hear({"Brew a latte.": 1}, no_speech=0.9).confidence < 0.5
    assert hear({"Brew a latte.": 1}, seconds=31) is None


def test_free_text_is_kept_as_written_and_yields_to_listed_words():
    source = """network n goal G text T
        concept G { slot t: T  modality: "play" (t | "the news") }"""
    parser = parser_for(source, ".ern")
    heard = hear({"Play Hey Jude, Live.": 1}, parser)
    assert heard.slots == {"t": "Hey Jude, Live"} and heard.confidence > 0.9
    assert hear({"Play the noose.": 0.8, "Play the news.": 0.2}, parser).slots == {}


def test_a_grammar_without_slots_is_as_sure_as_of_its_words():
    parser = parser_for("S -> 'go' 'left' | 'go' 'right'")
    assert hear({"Go left.": 0.6, "Go right.": 0.4}, parser).confidence < 0.61


def test_a_source_without_a_sentence_is_an_error():
    source = 'network n goal G open words D concept G { slot d: D  modality: "dim" d }'
    with pytest.raises(aslgen.InputError, match="no word to listen for"):
        hear({"Dim.": 1}, parser_for(source, ".ern"))


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    result = run("listen", NETS / "coffee.ern", "x.wav", "--engine", "whisper")
    assert result.exit_code == 2 and "pip install '.[whisper]'" in result.output
