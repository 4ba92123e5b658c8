"""Showing where a sentence fails."""

from __future__ import annotations

from ..runtime.api import Parser
from ..runtime.core.errors import ParseError
from ..runtime.text.diagnostics import Diagnostic, Location


def explain_rejection(
    parser: Parser, text: str, error: ParseError, file: str = "<text>", line: int = 1
) -> str:
    """The error as a diagnostic that points at the wrong word."""
    offset = parser._engine.scanner.offset_of(text, error)
    return str(Diagnostic(Location(file, line, offset + 1, text), str(error)))
