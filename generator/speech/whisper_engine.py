"""The Whisper engine: steer its decoder by next words, and weigh what it finds."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from importlib import import_module

from ..runtime.meaning.api import BaseParser
from ..runtime.meaning.frame import Frame
from ..runtime.text.diagnostics import input_error
from ..steer.parsers import words_of
from ..whisper.beam import Hypothesis, Search
from ..whisper.confidence import Rival, chosen
from ..whisper.prompt import prompt
from ..whisper.transcripts import Transcripts
from .dictionary import Dictionary
from .engine import Heard, Language, Model
from .wav import Samples

DEFAULT_MODEL = "openai/whisper-small"
_INSTALL = (
    "listening with Whisper needs the extra `whisper`; in aslgen's source folder run "
    "`pip install '.[whisper]'`"
)


class WhisperEngine:
    def __init__(self, model: Model, dictionary: Dictionary | None) -> None:
        if dictionary is not None:
            raise input_error("aslgen", "Whisper takes no pronunciations")
        try:
            import_module("torch")  # first, or `transformers` prints advice of its own
            from ..whisper import model as models
        except ImportError:
            raise input_error("aslgen", _INSTALL) from None
        name = DEFAULT_MODEL if model is None else os.fspath(model)
        try:
            self._model = models.Model(name)
        except Exception as error:  # A damaged file raises whatever its reader does.
            cause = str(error).partition("\n")[0]
            raise input_error(name, f"cannot load a Whisper model: {cause}") from None
        self.rate = self._model.rate

    def expect(self, language: Language) -> None:
        model, parser = self._model, language.parser
        words, options = words_of(parser), parser._engine.tables.options
        self._tag = tag = options.get("language", "en")
        shown = prompt(words, _names(parser), model.tokens)
        try:
            self._opening = model.opening(tag, shown)
        except ValueError as error:
            raise input_error(language.name, str(error)) from None
        fillers = options.get("home", {}).get("skip_words", ())
        self._language, self._transcripts = language, Transcripts(words, tag, fillers)
        if not self._transcripts.first_threads():
            raise input_error(language.name, "there is no word to listen for")
        self._search = Search(model.vocabulary, self._transcripts)

    def hear(self, samples: Samples) -> Heard | None:
        seconds = len(samples) / self.rate
        if seconds > self._model.seconds:
            return None
        scores, extend, limit, no_speech = self._model.decoding(samples, self._opening)
        finished, unsteered = self._search.run(scores, extend, limit)
        rivals = list(self._rivals(finished))
        if not rivals:
            return None
        best, confidence = chosen(rivals, unsteered, no_speech, self._tag)
        words, frame = best.text.split(), best.frame
        return Heard(words, frame.slots, round(confidence, 3), 0, seconds, frame)

    def _rivals(self, finished: Iterable[Hypothesis]) -> Iterator[Rival]:
        frames: dict[str, Frame | None] = {}
        for score, tokens, *_ in finished:
            sentence = self._transcripts.sentence(self._model.vocabulary.text(tokens))
            if not (sentence and (text := sentence.text.strip())):
                continue
            if text not in frames:
                frames[text] = self._language.frame(text)
            if frame := frames[text]:
                meaning, parts = self._language.meaning(frame), sentence.free_parts
                yield Rival(text, frame, meaning, score, len(tokens), parts)


def _names(parser: BaseParser) -> Iterator[str]:
    for filling in parser._engine.lexicon.fillings.values():
        if not callable(filling):
            yield from (" ".join(entry.words) for entry in filling)
