"""`aslgen next`."""

from __future__ import annotations

from pathlib import Path

import click

from ..runtime.core.errors import ParseError
from .common import (
    REJECTED,
    goal_option,
    json_option,
    load_parser,
    print_json,
    source_argument,
    words_option,
)
from .rejection import explain_rejection


@click.command("next")
@source_argument
@click.argument("words", metavar="[WORD]...", nargs=-1)
@words_option
@goal_option
@json_option
def command(
    source: Path,
    words: tuple[str, ...],
    words_file: Path | None,
    goal: str | None,
    as_json: bool,
) -> None:
    """List exactly the words that may follow."""
    parser = load_parser(source, goal, words_file)
    text = " ".join(words)
    cursor = parser.start()
    try:
        for word in parser._engine.walker.walk(text).words:
            cursor = cursor.advance(word)
    except ParseError as error:
        if as_json:
            print_json({"allowed": [], "complete": False})
        click.echo(explain_rejection(parser, text, error), err=True)
        raise SystemExit(REJECTED) from None
    allowed, classes = sorted(cursor.allowed), sorted(cursor.open_classes)
    if as_json:
        extra = {"open_classes": classes} if classes else {}
        print_json({"allowed": allowed, "complete": cursor.complete, **extra})
        return
    for line in [*allowed, *(f"<{name}>" for name in classes)]:
        click.echo(line)
    if cursor.complete:
        click.echo("(the sentence may end here)", err=True)
