"""The record of one run over source files: what was read, and what was wrong."""

from __future__ import annotations

import hashlib
import os
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate
from pathlib import Path

from ..runtime.core.suggestions import nearest_spelling
from ..runtime.text.decoding import decode_text, read_bytes
from ..runtime.text.diagnostics import Diagnostic, InputError, Location

MAX_ERRORS = 50


class Source:
    """A decoded file."""

    def __init__(self, path: Path, text: str, encoding: str | None = None) -> None:
        self.path = path
        self.encoding = encoding  # the one it declares
        self.text = text

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _line_starts(self) -> list[int]:
        return list(accumulate((len(line) + 1 for line in self.lines), initial=0))

    @property
    def digest(self) -> str:
        """SHA-256 of the text, so the same for every encoding and line end."""
        return hashlib.sha256(self.text.encode()).hexdigest()

    def at(self, line: int, column: int = 1) -> Location:
        """The location of a line and column, both counted from 1."""
        line = min(max(line, 1), len(self.lines))
        return Location(str(self.path), line, column, self.lines[line - 1])

    def locate(self, offset: int) -> Location:
        """The location of an index into `text`."""
        line = min(bisect_right(self._line_starts, offset), len(self.lines))
        return self.at(line, offset - self._line_starts[line - 1] + 1)


class Report:
    """Reads a run's files and collects its diagnostics, so that several come at once.

    A grammar's files are all looked for through `find` and read through `read`: the
    generated header and the cache depend on it.
    """

    def __init__(self) -> None:
        self.sources: dict[Path, Source] = {}
        # Where a file was looked for in vain, and would have been read.
        self.absent: list[Path] = []
        self._diagnostics: dict[Diagnostic, None] = {}
        self._errors = 0

    @property
    def warnings(self) -> list[Diagnostic]:
        return [d for d in self._diagnostics if d.severity == "warning"]

    @property
    def failed(self) -> bool:
        return self._errors > 0

    def find(self, places: Iterable[Path]) -> Path | None:
        """The first of the places that has a file."""
        for path in places:
            if os.path.isfile(path):
                return path
            self.absent.append(path)
        return None

    def read(
        self,
        path: str | os.PathLike[str],
        named_at: Location | None = None,
        encoding: str | None = None,
    ) -> Source:
        """Read a file, or raise `InputError`.

        `named_at` is the place that asks for the file, and `encoding` the one that the
        file declares.
        """
        path = Path(path)
        try:
            data = read_bytes(path)
        except InputError as error:
            if named_at is None:
                raise
            raise self.fatal(
                named_at, f"{path}: {error.diagnostics[0].message}"
            ) from None
        self.sources[path] = Source(
            path, decode_text(data, str(path), encoding), encoding
        )
        return self.sources[path]

    def warning(self, location: Location, message: str) -> None:
        self._diagnostics[Diagnostic(location, message, "warning")] = None

    def error(self, location: Location, message: str) -> None:
        """Note an error and go on, unless there are too many by now."""
        diagnostic = Diagnostic(location, message)
        self._errors += diagnostic not in self._diagnostics
        self._diagnostics[diagnostic] = None
        if self._errors >= MAX_ERRORS:
            raise self.fatal(Location(location.file), "too many errors; giving up")

    def fatal(self, location: Location, message: str) -> InputError:
        """The exception for an error that ends the run, with all before it."""
        return InputError(*self._diagnostics, Diagnostic(location, message))

    def check(self) -> None:
        """Raise `InputError` if any error was noted."""
        if self.failed:
            raise InputError(*self._diagnostics)


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """`; did you mean X?` to end a message with, or nothing if no name is near."""
    near = nearest_spelling(name, known)
    return f"; did you mean {near}?" if near else ""
