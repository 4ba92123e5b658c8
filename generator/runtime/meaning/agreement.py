"""Agreement and computed restrictions, as registers that a concept's parts fill.

A configuration holds a value, or None, for each register. Extraction follows sets of
configurations to build the grammar; frames follow them again to choose readings.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from ..core.attributes import Features, Formula, ValueTest, evaluate_formula
from ..core.rows import Memo
from .shapes import Constraints


class Registers(Constraints):
    """The constraints of one concept in one context.

    `updates` lists for a role its (column of features, register, must agree). A path
    in the formulas of `filters` and `outputs` is ("path", register).
    """

    def __init__(
        self,
        size: int,
        updates: Mapping[str, Sequence[Sequence[int]]],
        filters: Sequence[Sequence[Any]],
        outputs: Sequence[Formula],
    ) -> None:
        self.empty: Features = (None,) * size
        self.updates = updates
        self.filters = [(formula, ValueTest(*test)) for formula, test in filters]
        self._outputs = outputs

    def step(self, before: Features, role: str, part: Features) -> Features | None:
        """The configuration after one more part, or None if that disagrees."""
        after = list(before)
        for column, register, agrees in self.updates.get(role, ()):
            value = part[column]
            if after[register] is None:
                after[register] = value
            elif agrees and value is not None and value != after[register]:
                return None
        return tuple(after)

    def result(self, configuration: Features) -> Features | None:
        """The features of the whole, or None if it fails a restriction."""

        def read(path: Formula) -> Any:
            return configuration[path[1]]

        for formula, test in self.filters:
            if not test.passes(evaluate_formula(formula, read)):
                return None
        return tuple([evaluate_formula(formula, read) for formula in self._outputs])

    @cached_property
    def _results(self) -> Memo[Features | None]:
        """The grammar tells configurations apart, so they are few."""
        return Memo(self.result)

    def solve(
        self, parts: Iterable[tuple[str, Any, Iterable[Features]]]
    ) -> dict[Features, Any]:
        """The features that (role, key, possible features) of the parts can give.

        Each has the first choice that gives it, as a linked list (key, features, rest).
        """
        reached: dict[Features, Any] = {self.empty: None}
        for role, key, options in parts:
            following: dict[Features, Any] = {}
            for before, choice in reached.items():
                for features in options:
                    after = self.step(before, role, features)
                    if after is not None and after not in following:
                        following[after] = key, features, choice
            reached = following
        results: dict[Features, Any] = {}
        for configuration, choice in reached.items():
            result = self._results[configuration]
            if result is not None:
                results.setdefault(result, choice)
        return results
