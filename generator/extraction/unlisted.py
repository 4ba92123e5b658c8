"""What a view takes of the entries that are not listed: open ones, and numbers.

The grammar cannot look at the attributes of an entry that a program adds. So each case
that restrictions and agreement tell apart becomes a terminal of its own, and
`runtime.text.filling` sorts the entries to the terminals.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from typing import Any

from ..network.forms import NumberForm
from ..network.model import Reading, Test, Value
from ..runtime.core.attributes import WILDCARD, Features, ValueTest

_Tests = Sequence[tuple[str, Test]]
Domains = Mapping[str, Sequence[Value | None]]


@dataclass(frozen=True)
class Case:
    """The entries of an open class that pass the tests and can show the features.

    `given` narrows them to those with attributes of their own, or to those without.
    """

    tests: tuple[tuple[str, Test], ...] = ()
    observed: tuple[str, ...] = ()
    features: Features = ()
    given: bool | None = None
    # By attribute: the values of `*`, those that the grammar knows, and the stand-ins.
    values: Mapping[str, Any] = field(default_factory=dict, compare=False)


# The entries that have only what their class declares. They keep its word number.
AS_DECLARED = Case(given=False)


@dataclass(frozen=True)
class Numbers:
    """Some values of a number class, scaled, in ascending and disjoint ranges."""

    ranges: tuple[range, ...]


# A listed entry is its words. None is all that a class has besides.
Entry = str | Case | Numbers | None


def open_features(
    declared: Reading, tests: _Tests, observed: Sequence[str], domains: Domains
) -> Iterator[Features]:
    """The features that some entry could show while it passes the tests."""

    def may_pass(name: str, value: Value | None) -> bool:
        own = (ValueTest(*test) for tested, test in tests if tested == name)
        return str(value).startswith(WILDCARD) or all(
            test.passes(value) for test in own
        )

    for name, _ in tests:
        if "." in name or not any(may_pass(name, v) for v in declared.get(name, "*")):
            return iter(())
    return product(*([v for v in domains[n] if may_pass(n, v)] for n in observed))


def admitted_numbers(form: NumberForm, tests: _Tests) -> tuple[range, ...]:
    ranges = [form.values]
    for name, test in tests:
        bounds = _bounds(test, form) if name == "value" else []
        ranges = [_within(r, *pair) for r in ranges for pair in bounds]
        ranges = [values for values in ranges if values]
    return tuple(ranges)


def _bounds(test: Test, form: NumberForm) -> list[tuple[int, int]]:
    """The scaled values that pass, as ascending and disjoint intervals."""
    points = [(value, value) for value in test.values if not isinstance(value, str)]
    merged: list[tuple[int, int]] = []
    for pair in sorted([*points, *test.intervals]):
        exact = [Fraction(str(bound + 0)) * form.scale for bound in pair]
        low, high = math.ceil(exact[0]), math.floor(exact[1])
        if merged and low <= merged[-1][1] + 1:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        elif low <= high:
            merged.append((low, high))
    if not test.negated:
        return merged
    starts = [form.values[0], *(high + 1 for _, high in merged)]
    return list(zip(starts, [*(low - 1 for low, _ in merged), form.values[-1]]))


def _within(values: range, low: int, high: int) -> range:
    first = max(-((values.start - low) // values.step), 0)
    return values[first : max((high - values.start) // values.step + 1, 0)]


def with_numbers_joined(entries: Iterable[Entry]) -> tuple[Entry, ...]:
    """The entries, with all their numbers as one, in as few ranges as will do."""
    entries = list(entries)
    joined: list[range] = []
    for values in (r for e in entries if isinstance(e, Numbers) for r in e.ranges):
        last = joined[-1] if joined else values
        step = values[0] - last[-1]
        if joined and all(len(r) == 1 or r.step == step for r in (last, values)):
            joined[-1] = range(last[0], values[-1] + 1, step)
        else:
            joined.append(values)
    others = [entry for entry in entries if not isinstance(entry, Numbers)]
    return (*others, Numbers(tuple(joined))) if joined else tuple(others)
