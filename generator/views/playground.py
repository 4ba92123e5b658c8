"""The prompt of `aslgen play`: completes, marks a wrong word, and shows the slots."""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from prompt_toolkit import PromptSession
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import History
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.styles import Style

from ..runtime.api import Parser
from ..runtime.core.errors import ParseError
from .completer import NextWordCompleter

_STYLE = {
    "wrong": "ansired underline",
    "bottom-toolbar": "noreverse",
    "complete": "ansigreen bold",
    "incomplete": "ansiyellow",
    "problem": "ansired",
    "slot": "bold",
}


class Status(NamedTuple):
    """What a line amounts to so far."""

    kind: str  # "complete", "incomplete" or "problem"
    message: str
    slots: dict[str, Any]
    wrong: tuple[int, int] = (0, 0)  # the characters of the word that may not follow


def status_of(parser: Parser, text: str) -> Status:
    try:
        return Status("complete", "complete", parser.parse(text).slots)
    except ParseError as error:
        offset = parser._engine.scanner.offset_of(text, error)
        slots = _slots_so_far(parser, text[:offset])
        end = offset + len(error.word or "")
        if error.word is None or (end == len(text) and parser.completions(text)):
            unlisted = ", or ".join(dict.fromkeys(error.unlisted.values()))
            message = f"incomplete; it may go on with {unlisted}" if unlisted else ""
            return Status("incomplete", message or "incomplete", slots)
        return Status("problem", str(error), slots, (offset, end))


def _slots_so_far(parser: Parser, beginning: str) -> dict[str, Any]:
    """The slots of the closest sentence that begins so; a repair invents no value."""
    tables = parser._engine.tables
    if not beginning.strip() or not tables.meaning or "home" in tables.options:
        return {}
    readings = parser.parse_robustly(beginning, skip_cost=100, supply_cost=1)
    typed = parser._engine.scanner.walk(beginning).words
    return next((r.slots for r in readings if r.words[:1] == typed[:1]), {})


class _Marker(Lexer):
    def __init__(self, status: Callable[[str], Status]) -> None:
        self._status = status

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        def line(number: int) -> StyleAndTextTuples:
            text = document.lines[number]
            start, end = self._status(text).wrong
            return [
                ("", text[:start]),
                ("class:wrong", text[start:end]),
                ("", text[end:]),
            ]

        return line


def prompt_session(
    parser: Parser, history: History | None = None
) -> PromptSession[str]:
    status = lru_cache(maxsize=64)(lambda text: status_of(parser, text))

    def toolbar() -> StyleAndTextTuples:
        now = status(session.default_buffer.text)
        parts: StyleAndTextTuples = [(f"class:{now.kind}", now.message)]
        for name, value in now.slots.items():
            shown = json.dumps(value, ensure_ascii=False)
            parts += [("class:slot", f"\n{name}"), ("", f" = {shown}")]
        return parts

    session: PromptSession[str] = PromptSession(
        "> ",
        completer=NextWordCompleter(parser),
        history=history,
        complete_in_thread=True,
        lexer=_Marker(status),
        bottom_toolbar=toolbar,
        style=Style.from_dict(_STYLE),
    )
    return session
