"""`aslgen.load` and `aslgen.build`."""

from __future__ import annotations

import warnings
from pathlib import Path

from ..grammar.goals import Goal
from ..runtime.api import Parser, make_parser
from .cache import cached_tables
from .compilation import Compilation
from .reading import StrPath


class SourceWarning(UserWarning):
    """A warning about a source, as the commands would print it."""


class StaleError(Exception):
    """`build(check=True)` found that the files in `paths` are out of date."""

    def __init__(self, paths: list[Path]) -> None:
        super().__init__(paths)
        self.paths = paths

    def __str__(self) -> str:
        return f"out of date: {', '.join(map(str, self.paths))}"


def load(source: StrPath, *, goal: Goal = None) -> Parser:
    """A source's parser, with the API of its generated module. Raises `InputError`."""
    compilation = Compilation(source, goal)
    parser = make_parser(cached_tables(compilation))
    _warn(compilation)
    return parser


def build(
    source: StrPath,
    output: StrPath = ".",
    *,
    goal: Goal = None,
    check: bool = False,
    force: bool = False,
    prefix: str = "yy",
    deterministic: bool = False,
    lean: bool = False,
    target: str | None = None,
    name: str | None = None,
) -> list[Path]:
    """Do what `aslgen build` does, and return the output files, the module first.

    Raises `InputError`, and with `check` `StaleError`.
    """
    from . import building  # black and Jinja2 take long to import.

    compilation = Compilation(source, goal)
    options = building.BuildOptions(
        Path(output), force, prefix, deterministic, lean, target, name
    )
    files = building.outputs(compilation, options)
    _warn(compilation)
    if not check:
        building.write_outputs(files, options)
    elif paths := building.stale(files):
        raise StaleError(paths)
    return list(files)


def _warn(compilation: Compilation) -> None:
    for warning in compilation.report.warnings:
        warnings.warn(str(warning), SourceWarning, stacklevel=3)
