"""Attribute values: formulas, tests, and the readings of a word that pass them.

Extraction and frames both use this, so they cannot disagree. None is "no value".
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import product
from typing import Any

# In a reading this fits every value. Once chosen, it is one that no source names.
WILDCARD = "*"
# ("const", value), ("path", ...) or (operator, left, right).
Formula = Sequence[Any]
# The values of the attributes that the context of a word or concept looks at.
Features = tuple[Any, ...]

ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "%": operator.mod,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
# A result of this size has no value, so that recursion cannot grow numbers for ever.
_TOO_LARGE = 10**100
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,17})(\.[0-9]{1,18})?")


def evaluate_formula(formula: Formula, read: Callable[[Formula], Any]) -> Any:
    """The value of a formula; `read` gives that of a path."""
    kind = formula[0]
    if kind == "path":
        return read(formula)
    if kind == "const":
        return formula[1]
    left = evaluate_formula(formula[1], read)
    if kind == "else":
        return evaluate_formula(formula[2], read) if left is None else left
    if kind == "if":
        return evaluate_formula(formula[2], read) if left else None
    right = None if left is None else evaluate_formula(formula[2], read)
    if right is None:
        return None
    if kind in ("=", "!="):
        return (left == right) == (kind == "=")
    if isinstance(left, str) or isinstance(right, str):
        return None
    try:
        result = ARITHMETIC[kind](left, right)
    except (ArithmeticError, TypeError):
        return None
    is_huge = isinstance(result, (int, float)) and abs(result) >= _TOO_LARGE
    return None if is_huge else result


def narrowed_formula(formula: Formula, roles: Collection[str]) -> Formula:
    """What is left of it if only these roles are spoken; nothing if it has no value."""
    if formula[0] in ("const", "path"):
        return formula if formula[0] == "const" or formula[1] in roles else ()
    left, right = (narrowed_formula(part, roles) for part in formula[1:])
    if left and right:
        return formula[0], left, right
    return left or right if formula[0] == "else" else ()


def number_or_text(text: str) -> int | float | str:
    """The number that a text spells. With a leading zero it is a code, and stays."""
    match = _PLAIN_NUMBER.fullmatch(text)
    if match is None:
        return text
    return float(text) if match[1] else int(text)


class ValueTest:
    """Membership in a list of values and intervals, or the opposite."""

    def __init__(
        self, negated: bool, values: Sequence[Any], intervals: Sequence[Sequence[Any]]
    ) -> None:
        self._negated = negated
        self._values = frozenset(values)
        self._intervals = intervals

    def _lists(self, value: Any) -> bool:
        return value in self._values or (
            not isinstance(value, str)
            and any(low <= value <= high for low, high in self._intervals)
        )

    def passes(self, value: Any) -> bool:
        """A value that is a text of digits also counts as its number."""
        if value is None:
            return False
        listed = self._lists(value) or (
            isinstance(value, str) and self._lists(number_or_text(value))
        )
        return listed != self._negated


class ReadingFilter:
    """What one context asks of the entries of a word class.

    `tests` pairs attributes with the arguments of a `ValueTest`; `wildcards` has the
    values that `*` may take.
    """

    def __init__(
        self,
        tests: Sequence[Sequence[Any]],
        observed: Sequence[str],
        wildcards: Mapping[str, Sequence[Any]],
    ) -> None:
        self._tests = [(name, ValueTest(*test)) for name, test in tests]
        self._observed = observed
        self._wildcards = wildcards

    def choices(
        self, text: str | None, readings: Sequence[Mapping[str, Sequence[Any]]]
    ) -> dict[Features, dict[str, Any]]:
        """The features that an entry can show, each with its first such attributes."""
        found: dict[Features, dict[str, Any]] = {}
        for reading in readings:
            options = self._options(text, reading)
            if options is None:
                continue
            columns = [options.get(name, (None,)) for name in self._observed]
            for features in product(*columns):
                if features not in found:
                    chosen = dict(zip(self._observed, features))
                    found[features] = {
                        name: chosen.get(name, options[name][0]) for name in reading
                    }
        return found

    def features(self, attributes: Mapping[str, Any]) -> Features:
        return tuple(map(attributes.get, self._observed))

    def _options(
        self, text: str | None, reading: Mapping[str, Sequence[Any]]
    ) -> dict[str, Sequence[Any]] | None:
        options = {**reading, "word": (text,)}
        for name, values in self._wildcards.items():
            if WILDCARD in reading.get(name, ()):
                options[name] = values
        for name, test in self._tests:
            options[name] = [v for v in options.get(name, ()) if test.passes(v)]
            if not options[name]:
                return None
        return options
