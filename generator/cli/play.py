"""`aslgen play`."""

from __future__ import annotations

import sys
from pathlib import Path

import click

from ..grammar.goals import Goal
from ..runtime.core.errors import ParseError
from ..views.playground import prompt_session
from .common import goal_option, load_parser, source_argument, words_option
from .frames import frame_lines
from .rejection import explain_rejection


@click.command("play")
@source_argument
@words_option
@goal_option
def command(source: Path, words_file: Path | None, goal: Goal) -> None:
    """Try sentences at a prompt that completes them and shows their slots."""
    parser = load_parser(source, goal, words_file)
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise click.UsageError("play needs a terminal; `aslgen parse` reads a pipe")
    session = prompt_session(parser)
    click.echo("Tab completes, Enter parses, Ctrl-C drops the line, Ctrl-D ends.")
    while True:
        try:
            text = session.prompt(pre_run=session.default_buffer.start_completion)
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
        if text.strip():
            try:
                click.echo("\n".join(frame_lines(parser.parse(text))))
            except ParseError as error:
                click.echo(explain_rejection(parser, text, error))
