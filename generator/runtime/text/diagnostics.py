"""Located messages about input, and the exception that carries them."""

from __future__ import annotations

from typing import NamedTuple

_EXCERPT_WIDTH = 120


class Location(NamedTuple):
    """A place in a file. Lines and columns count from 1; 0 means unknown."""

    file: str
    line: int = 0
    column: int = 0
    line_text: str = ""

    def __str__(self) -> str:
        if not self.line:
            return self.file
        return f"{self.file}:{self.line}:{self.column or 1}"


class Diagnostic(NamedTuple):
    """One message; its string reads `file:line:column: error: …` and shows the line."""

    location: Location
    message: str
    severity: str = "error"

    def __str__(self) -> str:
        head = f"{self.location}: {self.severity}: {self.message}"
        if not self.location.line_text.strip():
            return head
        column = max(self.location.column - 1, 0)
        left = max(column - _EXCERPT_WIDTH * 2 // 3, 0)
        excerpt = self.location.line_text[left : left + _EXCERPT_WIDTH]
        shown = "".join(c if c.isprintable() else " " for c in excerpt).rstrip()
        return f"{head}\n    {shown}\n    {' ' * (column - left)}^"


class InputError(ValueError):
    """Bad input. `diagnostics` holds every message of the run."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


def input_error(where: Location | str, message: str) -> InputError:
    """An error with one message, at a location or about a whole file."""
    location = Location(where) if isinstance(where, str) else where
    return InputError(Diagnostic(location, message))
