"""What both searches take as a source: a file, a parser, or what has a parser."""

from __future__ import annotations

import os
import warnings
from inspect import currentframe
from itertools import takewhile
from traceback import walk_stack
from typing import NamedTuple, Protocol, cast

from ..driver.cache import cached_tables
from ..driver.compilation import Compilation
from ..driver.library import SourceWarning
from ..runtime.api import make_parser
from ..runtime.meaning.api import BaseParser
from ..runtime.text.diagnostics import Diagnostic


class HasParser(Protocol):
    """A dialogue, whose parser changes from turn to turn."""

    @property
    def parser(self) -> BaseParser: ...


class Named(NamedTuple):
    """From the commands, which load and fill a parser themselves."""

    parser: BaseParser
    name: str


Source = str | os.PathLike[str] | BaseParser | HasParser


class Origin:
    """Gives a source's parser of the moment. `name` is what messages call it."""

    def __init__(self, source: Source, goal: str | None) -> None:
        self.name = "parser"
        if isinstance(source, (str, os.PathLike)):
            self.name, source = os.fspath(source), _loaded(source, goal)
        elif isinstance(source, Named):
            self.name = source.name
        elif goal is not None:
            raise ValueError("a goal goes with a file; a parser has `with_goals`")
        # A generated module has classes of its own, so they are known by their members.
        self._source = getattr(source, "_PARSER", source)
        if not hasattr(self.parser, "_engine"):
            kind = type(source).__name__
            raise TypeError(f"expected a file, a parser or a dialogue, not {kind}")

    @property
    def parser(self) -> BaseParser:
        return cast(BaseParser, getattr(self._source, "parser", self._source))


def _loaded(path: str | os.PathLike[str], goal: str | None) -> BaseParser:
    compilation = Compilation(path, goal)
    parser = make_parser(cached_tables(compilation))
    for warning in compilation.report.warnings:
        warn(warning)
    return parser


def warn(warning: Diagnostic) -> None:
    """Give a `SourceWarning` at the line that called into this package."""
    packages = (
        frame.f_globals.get("__package__") for frame, _ in walk_stack(currentframe())
    )
    level = 1 + len(list(takewhile(lambda package: package == __package__, packages)))
    warnings.warn(str(warning), SourceWarning, stacklevel=level)
