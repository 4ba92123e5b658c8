"""The `aslgen` command: finds a subcommand, and turns failures into exit codes."""

from __future__ import annotations

import io
import os
import sys
from importlib import import_module
from typing import Any

import click

from ..runtime.text.diagnostics import InputError
from .common import BAD_INPUT

_COMMANDS = (
    "init",
    "build",
    "check",
    "next",
    "parse",
    "play",
    "sentences",
    "grammar",
    "show",
    "diff",
    "export",
    "lattice",
    "listen",
    "spot",
    "train",
)

_INTERRUPTED = 130
_PIPE_CLOSED = 141


class _Commands(click.Group):
    """Imports only the command that runs."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f".{cmd_name}", __package__).command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except InputError as error:
            click.echo(error, err=True)
            ctx.exit(BAD_INPUT)
        except MemoryError:
            click.echo("aslgen: error: out of memory", err=True)
            ctx.exit(BAD_INPUT)
        except KeyboardInterrupt:
            ctx.exit(_INTERRUPTED)
        except OSError as error:
            # Python flushes once more when it exits, which would fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            if isinstance(error, BrokenPipeError):
                ctx.exit(_PIPE_CLOSED)
            click.echo(f"aslgen: error: {error}", err=True)
            ctx.exit(BAD_INPUT)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="aslgen", prog_name="aslgen")
def main() -> None:
    """A parser generator for spoken and typed commands.

    SOURCE is a network (.ern) or a grammar (.cfg, .y, JSGF, SRGS). The exit code is 0
    for success, 1 for a rejection or a difference, and 2 for bad input.
    """
    if isinstance(sys.stdout, io.TextIOWrapper):
        # What goes to a file or a pipe is UTF-8, whatever the locale.
        encoding = None if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
