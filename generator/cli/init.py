"""`aslgen init`."""

from __future__ import annotations

import shlex
from pathlib import Path

import click

from ..emit.templating import render
from ..export.spelling import identifier
from ..runtime.text.diagnostics import input_error
from ..source.output import write_files


@click.command("init")
@click.argument("file", type=click.Path(path_type=Path), default="commands.ern")
@click.option("--force", is_flag=True, help="Overwrite the file if it exists.")
def command(file: Path, force: bool) -> None:
    """Write a small network to start from, as FILE or commands.ern."""
    if file.is_dir():
        file /= "commands.ern"
    elif file.suffix.lower() != ".ern":
        file = Path(f"{file}.ern")
    if file.exists() and not force:
        raise input_error(str(file), "the file exists; name another, or pass --force")
    write_files({file: render("starter.ern.j2", name=identifier(file.stem))})
    click.echo(f"Wrote {file}. Try it: aslgen play {shlex.quote(str(file))}")
