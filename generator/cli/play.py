"""`aslgen play`."""

from __future__ import annotations

import sys
from functools import cache, partial
from pathlib import Path

import click
from prompt_toolkit.history import InMemoryHistory

from ..grammar.goals import Goal
from ..runtime.api import Parser
from ..runtime.core.errors import ParseError
from ..runtime.dialogue.conversation import Dialogue
from ..runtime.dialogue.script import reply_tables
from ..views.playground import prompt_session
from .common import (
    context_option,
    goal_option,
    json_text,
    load_parser,
    source_argument,
    words_option,
)
from .frames import frame_lines
from .rejection import explain_rejection


@click.command("play")
@source_argument
@words_option
@context_option
@goal_option
def command(
    source: Path, words_file: Path | None, context: dict[str, str], goal: Goal
) -> None:
    """Try sentences at a prompt that completes them and shows their slots.

    On a network that asks questions, this is a conversation.
    """
    parser = load_parser(source, goal, words_file, context)
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise click.UsageError("play needs a terminal; `aslgen parse` reads a pipe")
    talk = parser.dialogue() if reply_tables(parser._engine.tables) else None
    session_for = cache(partial(prompt_session, history=InMemoryHistory()))
    click.echo("Tab completes, Enter parses, Ctrl-C drops the line, Ctrl-D ends.")
    while True:
        session = session_for(talk.parser if talk else parser)
        try:
            text = session.prompt(pre_run=session.default_buffer.start_completion)
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
        if text.strip():
            click.echo(_reply(talk, text) if talk else _parsed(parser, text))


def _parsed(parser: Parser, text: str) -> str:
    try:
        return "\n".join(frame_lines(parser.parse(text)))
    except ParseError as error:
        return explain_rejection(parser, text, error)


def _reply(talk: Dialogue[Parser], text: str) -> str:
    turn = talk.say(text)
    if turn.error:
        outcome = explain_rejection(talk.parser, text, turn.error)
    elif turn.status == "rejected":
        outcome = "rejected: that does not go with the rest of the command"
    elif turn.question is None:
        outcome = f"{turn.status}: {turn.concept} {json_text(turn.slots)}"
    else:
        return turn.question
    return "\n".join(filter(None, [outcome, turn.question]))
