"""The statements of a `.ern` file, before includes and names are resolved."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..runtime.text.diagnostics import Location
from .forms import Form
from .model import Concept, Name, Reading
from .tokens import Token


class Directive(NamedTuple):
    keyword: str  # network, goal, language or include
    argument: Name


class Entry(NamedTuple):
    text: str
    reading: Reading
    number: int | None = None
    location: Location | None = None  # of the number, else of the word; None in a file


class WordStatement(NamedTuple):
    name: Name
    entries: Sequence[Entry] = ()
    file: Name | None = None
    open_reading: Reading | None = None
    form: Form | None = None


class SkipStatement(NamedTuple):
    """Phrases that robust parsing may pass over."""

    kind: str  # fillers or corrections
    phrases: Sequence[str]


class ReplyStatement(NamedTuple):
    """Phrases that steer a dialogue."""

    kind: str  # yes, no or cancel
    phrases: Sequence[str]


class FrameText(NamedTuple):
    """The tokens of a concept in ERNEST's notation."""

    tokens: Sequence[Token]


class Damage(NamedTuple):
    """Syntax errors cost the file some text, which may have defined these names."""

    names: frozenset[str]
    may_include: bool  # or named a file that does


Statement = (
    Directive
    | WordStatement
    | SkipStatement
    | ReplyStatement
    | Concept
    | FrameText
    | Damage
)
