"""What a `Listener` asks of a recogniser, and the recognisers that it knows."""

from __future__ import annotations

import importlib
import os
from collections.abc import Iterable
from typing import Any, NamedTuple, Protocol

from ..runtime.core.errors import ParseError
from ..runtime.meaning.api import BaseParser
from ..runtime.meaning.frame import Frame
from .dictionary import Dictionary
from .wav import Samples

# Each engine's module and class. A module is imported when its engine is chosen.
ENGINES = {
    "pocketsphinx": (".sphinx_engine", "SphinxEngine"),
    "whisper": (".whisper_engine", "WhisperEngine"),
}
DEFAULT_ENGINE = "pocketsphinx"
MIN_CONFIDENCE = 0.5

Model = str | os.PathLike[str] | None


class Heard(NamedTuple):
    """A sentence that was spoken from `start` to `end`, in seconds."""

    words: list[str]
    slots: dict[str, Any]
    confidence: float
    start: float
    end: float
    frame: Frame

    @property
    def concept(self) -> str:
        return self.frame.concept


class Language(NamedTuple):
    """What may be said. `name` is what messages call it."""

    parser: BaseParser
    name: str

    def frame(self, text: str | Iterable[str]) -> Frame | None:
        """The frame of a sentence, or None if it is no sentence."""
        try:
            return self.parser.parse(text)
        except ParseError:
            return None

    def meaning(self, frame: Frame) -> str:
        """Where neither slots nor concepts tell sentences apart, their words do."""
        if not frame.slots and len(self.parser._engine.tables.options["goals"]) < 2:
            return frame.text.casefold()
        return repr((frame.concept, sorted(frame.slots.items()))).casefold()


class Engine(Protocol):
    """Made once from `(model, dictionary)`. Its errors are `InputError`."""

    rate: int

    def expect(self, language: Language) -> None:
        """Listen for this language from now on, with the model that is loaded."""

    def hear(self, samples: Samples) -> Heard | None:
        """The best sentence in one utterance, however doubtful it is.

        The samples are at `rate`, centred, with a peak of 1 and no long pauses. Times
        count from the first of them. A confidence below one half means rejection.
        """


def make_engine(name: str, model: Model, dictionary: Dictionary | None) -> Engine:
    if name not in ENGINES:
        raise ValueError(f"{name!r} is not an engine; there are: {', '.join(ENGINES)}")
    module, maker = ENGINES[name]
    engine: Engine = getattr(importlib.import_module(module, __package__), maker)(
        model, dictionary
    )
    return engine
