"""`aslgen next`."""

from __future__ import annotations

from pathlib import Path

import click

from ..grammar.goals import Goal
from ..runtime.core.cursor import Cursor
from ..runtime.core.errors import ParseError
from .common import (
    REJECTED,
    context_option,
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
@context_option
@goal_option
@json_option
def command(
    source: Path,
    words: tuple[str, ...],
    words_file: Path | None,
    context: dict[str, str],
    goal: Goal,
    as_json: bool,
) -> None:
    """List exactly the words that may follow."""
    parser = load_parser(source, goal, words_file, context)
    text = " ".join(words)
    engine = parser._engine
    try:
        said, prefix = engine.scanner.walk(text)
    except ParseError as error:
        if as_json:
            print_json({"allowed": [], "complete": False})
        click.echo(explain_rejection(parser, text, error), err=True)
        raise SystemExit(REJECTED) from None
    cursor = Cursor(engine.stepper, prefix, len(said))
    allowed, classes = sorted(cursor.allowed), sorted(cursor.open_classes)
    unlisted = dict(sorted(engine.lexicon.unlisted(prefix.stacks.terminals).items()))
    fillable = engine.tables.options.get("fillable", ())
    described = {name: unlisted[name] for name in unlisted if name not in fillable}
    if as_json:
        extra = {"open_classes": classes, "unlisted": described}
        given = {key: value for key, value in extra.items() if value}
        print_json({"allowed": allowed, "complete": cursor.complete, **given})
        return
    for word in allowed:
        click.echo(word)
    for name in unlisted:
        click.echo(f"<{name}>\t{described.get(name, '')}".rstrip())
    if cursor.complete:
        click.echo("(the sentence may end here)", err=True)
