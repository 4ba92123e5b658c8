"""What `spot` and `listen` share: one result for each file, whatever the others do."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from ..driver.library import SourceWarning
from ..runtime.text.diagnostics import InputError, input_error
from .common import BAD_INPUT, REJECTED, json_text, print_json

Readings = Iterable[dict[str, Any]]


@contextmanager
def showing_warnings() -> Iterator[None]:
    """Print the warnings about a source that the library gives meanwhile."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", SourceWarning)
        try:
            yield
        finally:
            for warning in caught:
                click.echo(warning.message, err=True)


class Batch:
    """Prints the results, and keeps the exit code. `facts` describes a reading."""

    def __init__(self, as_json: bool, facts: Callable[[dict[str, Any]], str]) -> None:
        self._as_json = as_json
        self._facts = facts
        self.status = 0

    def report(self, file: str, readings: Readings) -> None:
        """Print what an iterator gives, and the error in which it may end."""
        found: list[dict[str, Any]] = []
        try:
            found.extend(readings)
        except ValueError as error:
            self.fail(file, error, found)
            return
        self.status = max(self.status, 0 if found else REJECTED)
        if self._as_json:
            print_json({"file": file, "readings": found})
        else:
            self._print(file, found)

    def fail(self, file: str, error: ValueError, found: Readings = ()) -> None:
        if not isinstance(error, InputError):
            error = input_error(file, str(error))
        self.status = BAD_INPUT
        if self._as_json:
            message = error.diagnostics[0].message
            print_json({"file": file, "readings": list(found), "error": message})
        elif found:
            self._print(file, found)
        click.echo(error, err=True)

    def _print(self, file: str, found: Readings) -> None:
        lines = [line for reading in found for line in self._lines(reading)]
        click.echo(
            "\n  ".join([f"{file}:", *lines]) if lines else f"{file}: no reading"
        )

    def _lines(self, reading: dict[str, Any]) -> Iterator[str]:
        yield f"{json_text(' '.join(reading['words']))} ({self._facts(reading)})"
        if reading["slots"]:
            yield f"  slots: {json_text(reading['slots'])}"
