"""`aslgen export`."""

from __future__ import annotations

import os
import re
import sys
from functools import partial
from pathlib import Path

import click

from ..export.formats import WRITERS, export, prepared
from ..export.job import Job
from ..export.openfst import EPSILON_LINE, symbol_table
from ..export.spelling import identifier
from ..grammar.goals import Goal
from ..runtime.text.diagnostics import Location, input_error
from ..source.output import refuse_to_overwrite, write_files
from .common import compiling, filled_parser, goal_option, source_argument, words_option

_FILE = click.Path(path_type=Path, dir_okay=False, readable=False)


@click.command("export")
@source_argument
@click.option(
    "--to",
    "target",
    required=True,
    type=click.Choice(list(WRITERS), case_sensitive=False),
    help="The format to write.",
)
@click.option("-o", "--output", type=_FILE, help="Write here, not to standard output.")
@click.option(
    "--symbols",
    type=_FILE,
    help="Write fst's symbol table here, not to OUTPUT or NAME with the suffix .syms.",
)
@click.option(
    "--approximate",
    is_flag=True,
    help="Where fst, fsg or jsgf cannot be exact, accept more sentences.",
)
@click.option(
    "--language",
    metavar="TAG",
    help="srgs's xml:lang.  [default: the source's, or en-US]",
)
@words_option
@goal_option
def command(
    source: Path,
    target: str,
    output: Path | None,
    symbols: Path | None,
    approximate: bool,
    language: str | None,
    words_file: Path | None,
    goal: Goal,
) -> None:
    """Write the language in another tool's format."""
    if symbols and target != "fst":
        raise click.UsageError("--symbols goes only with --to fst")
    if language is not None and not re.fullmatch(
        r"[A-Za-z]+(-[A-Za-z0-9]+)*", language
    ):
        raise click.UsageError("--language takes a tag such as de or en-GB")
    output = None if output == Path("-") else output
    with compiling(source, goal) as compilation:
        parser = filled_parser(compilation, words_file)
        grammar, report = compilation.language, compilation.report
        compilation.progress(f"writing {target}")
        warn = partial(report.warning, Location(str(source)))
        language = language or grammar.options.get("language") or "en-US"
        job = Job(grammar, warn, approximate, language, parser)
        text = export(job, target)
    files = {output: text} if output else {}
    if target == "fst":
        symbols = symbols or _default_symbols(output, grammar.name)
        if output and os.path.realpath(output) == os.path.realpath(symbols):
            raise input_error(str(output), "the symbol table needs a file of its own")
        files[symbols] = symbol_table(prepared(job, target).grammar)
    refuse_to_overwrite(files, [*report.sources, words_file or source])
    write_files(files)
    if symbols:
        click.echo(f"the symbol table is in {symbols}", err=True)
    if not output:
        sys.stdout.buffer.write(text.encode())


def _default_symbols(output: Path | None, name: str) -> Path:
    """Beside the output, or in this folder; never in place of something else."""
    path = Path(f"{identifier(name)}.syms")
    if output and output.name and (output.is_file() or not output.exists()):
        path = output.with_suffix(".syms")
    if path.is_file() and path.stat().st_size:
        with open(path, "rb") as file:
            if file.read(len(EPSILON_LINE)) != EPSILON_LINE.encode():
                message = (
                    "this is not an exported symbol table; name one with --symbols"
                )
                raise input_error(str(path), message)
    return path
