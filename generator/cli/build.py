"""`aslgen build`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from ..driver.building import TARGETS, BuildOptions, outputs, stale, write_outputs
from ..grammar.goals import Goal
from .common import REJECTED, compiling, goal_option, source_argument


@click.command("build")
@source_argument
@click.option(
    "-o",
    "--output",
    "folder",
    metavar="DIR",
    type=click.Path(path_type=Path),
    default=".",
    help="Write to this folder instead of the current one.",
)
@click.option("--name", metavar="NAME", help="Name the files so, not after the source.")
@click.option("--target", type=click.Choice(TARGETS), help="Write only this file.")
@click.option("--lean", is_flag=True, help="Leave out lattices and robust parsing.")
@goal_option
@click.option(
    "--check", is_flag=True, help="Write nothing; fail if the files are stale."
)
@click.option(
    "--force",
    is_flag=True,
    help="Overwrite files that aslgen did not make, or made without --goal.",
)
@click.option(
    "--prefix",
    metavar="NAME",
    default="yy",
    help="Begin the C names with this instead of yy.",
)
@click.option(
    "--deterministic",
    is_flag=True,
    help="Make the C yyparse plain LALR, which loses sentences at conflicts.",
)
def command(source: Path, goal: Goal, check: bool, **settings: Any) -> None:
    """Write the parser as NAME.py and NAME.y."""
    options = BuildOptions(**settings)
    with compiling(source, goal) as compilation:
        files = outputs(compilation, options)
    if not check:
        write_outputs(files, options)
        click.echo("\n".join(map(str, files)))
    elif paths := stale(files):
        for path in paths:
            click.echo(f"{path}: stale; run this command without --check", err=True)
        raise SystemExit(REJECTED)
