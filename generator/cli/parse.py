"""`aslgen parse`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from ..grammar.goals import Goal
from ..runtime.api import Parser
from ..runtime.core.errors import ParseError
from ..runtime.lattice.chart import SearchLimitError
from ..runtime.text.diagnostics import Diagnostic, Location
from .common import (
    BAD_INPUT,
    REJECTED,
    context_option,
    goal_option,
    json_option,
    load_parser,
    print_json,
    source_argument,
    words_option,
)
from .frames import frame_lines
from .readings import repair_lines, repair_options, repair_settings
from .rejection import explain_rejection
from .standard_input import STDIN, input_lines


@click.command("parse")
@source_argument
@click.argument("words", metavar="[TEXT]", nargs=-1)
@repair_options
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
    **options: Any,
) -> None:
    """Show the frame and slots of TEXT, or of each line of standard input."""
    settings = repair_settings(options)
    robust = settings.pop("robust", False)
    parser = load_parser(source, goal, words_file, context)
    file, lines = (
        ("<text>", iter([" ".join(words)])) if words else (STDIN, input_lines())
    )
    status = 0
    for number, text in enumerate(lines, 1):
        if words or text.strip():
            where = Location(file, number, 1, text)
            if robust:
                status = max(status, _repair(parser, where, as_json, settings))
            else:
                status = max(status, _parse(parser, where, as_json))
    if status:
        raise SystemExit(status)


def _parse(parser: Parser, line: Location, as_json: bool) -> int:
    text = line.line_text
    try:
        frame = parser.parse(text)
    except ParseError as error:
        if as_json:
            print_json(_rejection(error))
        else:
            click.echo(explain_rejection(parser, text, error, *line[:2]), err=True)
        return REJECTED
    if as_json:
        print_json({"accepted": True, "slots": frame.slots, "frame": frame.as_dict()})
    else:
        click.echo("\n".join(frame_lines(frame)))
    return 0


def _repair(
    parser: Parser, line: Location, as_json: bool, settings: dict[str, Any]
) -> int:
    status, problem = REJECTED, "no sentence is close enough to this"
    try:
        readings = parser.parse_robustly(line.line_text, **settings)
    except SearchLimitError as error:
        readings, status, problem = [], BAD_INPUT, str(error)
    for reading in readings:
        if as_json:
            fields = reading.as_dict().items()
            untimed = {k: v for k, v in fields if k not in ("times", "start", "end")}
            print_json({"accepted": True, **untimed})
        elif reading.frame:
            click.echo("\n".join([*frame_lines(reading.frame), *repair_lines(reading)]))
            click.echo(f"confidence: {reading.confidence:.2f}")
        return 0
    if as_json:
        print_json({"accepted": False, "slots": {}, "frame": None})
    if not as_json or status == BAD_INPUT:
        click.echo(Diagnostic(line, problem), err=True)
    return status


def _rejection(error: ParseError) -> dict[str, Any]:
    where = {"position": error.position, "word": error.word, "expected": error.expected}
    where["suggestion"] = error.suggestion
    return {"accepted": False, "slots": {}, "frame": None, "error": where}
