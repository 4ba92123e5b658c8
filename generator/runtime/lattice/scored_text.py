"""What the readers of lattices and language models share: numbers and errors."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from contextlib import suppress

from ..text.diagnostics import InputError, Location, input_error
from .model import MAX_EDGE_COST, BadEdge, Edge, Lattice


def score_of(field: str) -> float | None:
    """The number that a field spells, if it does."""
    if "_" not in field:
        with suppress(ValueError):
            return float(field)
    return None


class ScoredText:
    """A file's text. Its lines are known by their index, from 0."""

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text

    def rows(self) -> list[tuple[int, list[str]]]:
        """The index and the fields of each line that is not blank."""
        lines = enumerate(map(str.split, self.text.split("\n")))
        return [(line, fields) for line, fields in lines if fields]

    def error(self, line: int, message: str, field: str = "") -> InputError:
        shown = self.text.split("\n")[line]
        found = re.search(rf"(?<![^\s=]){re.escape(field[:80])}", shown)
        column = found.start() + 1 if found else 1
        return input_error(Location(self.name, line + 1, column, shown), message)

    def cut_off(self, reason: str) -> InputError:
        last = self.text.rstrip().count("\n")
        return self.error(last, f"the file is cut off: {reason}")

    def integer(self, line: int, field: str, what: str) -> int:
        if not field.isdecimal() or len(field) > 18:
            raise self.error(line, f"expected {what}, not {field[:40]!r}", field)
        return int(field)

    def number(self, line: int, field: str, what: str, infinite: bool = False) -> float:
        value = score_of(field)
        if value is None or not (
            abs(value) <= MAX_EDGE_COST or (infinite and math.isinf(value))
        ):
            comma = re.fullmatch(r"-?\d+,\d+", field)
            hint = "; write a decimal point" if comma else ""
            raise self.error(line, f"expected {what}, not {field[:40]!r}{hint}", field)
        return value

    def lattice(
        self,
        edges: list[Edge],
        line_of: Callable[[int], int],
        start: int | None = None,
        finals: Mapping[int, float] | None = None,
        name: str = "",
    ) -> Lattice:
        """The lattice of edges, given how to find the line of each by its index."""
        try:
            return Lattice(edges, start, finals, name)
        except BadEdge as error:
            raise self.error(line_of(error.args[1]), str(error)) from None
