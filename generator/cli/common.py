"""What the commands share: options, compiling with progress, and printing JSON."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from ..driver.cache import cached_tables
from ..driver.compilation import Compilation
from ..grammar.goals import Goal
from ..runtime.api import Parser, make_parser
from ..runtime.home.api import HomeParser
from ..source.progress import Progress, silent

REJECTED = 1
BAD_INPUT = 2
# A job that ends sooner shows no progress.
_QUIET_SECONDS = 0.5

source_argument = click.argument("source", type=click.Path(path_type=Path))
goal_option = click.option(
    "--goal",
    metavar="NAME",
    multiple=True,
    help="Start from this concept or rule instead; if repeated, from any of them.",
)
words_option = click.option(
    "--words",
    "words_file",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="Fill the open classes from this JSON or YAML file.",
)
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object for each input."
)


def _context(ctx: click.Context, _: object, pairs: tuple[str, ...]) -> dict[str, str]:
    if not all(pair.find("=") > 0 for pair in pairs):
        raise click.BadParameter("write it as KEY=VALUE, such as area=Kitchen.", ctx)
    return {key: value for key, _, value in (pair.partition("=") for pair in pairs)}


context_option = click.option(
    "--context",
    metavar="KEY=VALUE",
    multiple=True,
    callback=_context,
    help="Give Home Assistant's sentences this context; may be repeated.",
)


@contextmanager
def progress_line(begun: float | None = None) -> Iterator[Progress]:
    """Show a long job's progress on one line of a terminal, and erase it afterwards.

    A job that prints as it goes needs a line for each part, and says when it `begun`.
    """
    if not sys.stderr.isatty():
        yield silent
        return
    begun = time.monotonic() if begun is None else begun
    shown = False

    def show(activity: str) -> None:
        nonlocal shown
        elapsed = time.monotonic() - begun
        if elapsed > _QUIET_SECONDS:
            shown = True
            click.echo(f"\r\x1b[K[{elapsed:.0f} s] {activity}", err=True, nl=False)

    try:
        yield show
    finally:
        if shown:
            click.echo("\r\x1b[K", err=True, nl=False)


@contextmanager
def compiling(source: Path, goal: Goal) -> Iterator[Compilation]:
    """A compilation that shows its progress, and its warnings at the end."""
    with progress_line() as progress:
        compilation = Compilation(source, goal, progress)
        yield compilation
    compilation.progress = silent
    for warning in compilation.report.warnings:
        click.echo(warning, err=True)


def load_parser(
    source: Path,
    goal: Goal,
    words_file: Path | None = None,
    context: dict[str, str] | None = None,
) -> Parser:
    with compiling(source, goal) as compilation:
        parser = filled(make_parser(cached_tables(compilation)), words_file)
    if context and not isinstance(parser, HomeParser):
        raise click.UsageError("--context goes only with Home Assistant's sentences")
    if context and isinstance(parser, HomeParser):
        return parser.with_context(context)
    return parser


def filled(parser: Parser, words_file: Path | None) -> Parser:
    """The parser with the entries of `--words`."""
    if words_file is None:
        return parser
    from ..driver.words_file import with_words_from  # YAML takes long to import.

    return with_words_from(parser, words_file)


def filled_parser(compilation: Compilation, words_file: Path | None) -> Parser | None:
    """For a command that needs no parser unless there is a `--words`."""
    if words_file is None:
        return None
    parser = filled(make_parser(cached_tables(compilation)), words_file)
    if isinstance(parser, HomeParser):  # Its names may be parts of words.
        compilation.language = compilation.in_whole_words(parser)
    return parser


def print_json(value: Any) -> None:
    click.echo(json_text(value))


def json_text(value: Any) -> str:
    """JSON on one line, however deep the value is nested."""
    try:
        return json.dumps(value, ensure_ascii=False)
    except RecursionError:
        return "".join(_json_parts(value))


def _json_parts(root: Any) -> Iterator[str]:
    pending = [("", root)]  # Text, then a value unless that is `...`.
    while pending:
        text, value = pending.pop()
        yield text
        if isinstance(value, dict):
            brackets = "{}"
            members = [(f"{json_text(key)}: ", value[key]) for key in value]
        elif isinstance(value, list):
            brackets = "[]"
            members = [("", member) for member in value]
        else:
            yield "" if value is ... else json_text(value)
            continue
        yield brackets[0]
        pending.append((brackets[1], ...))
        pending += [(", " + label, member) for label, member in reversed(members[1:])]
        pending += members[:1]
