"""Finite stand-ins for values that are not listed: `*`, and those of open classes."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from ..network.forms import NumberForm
from ..network.limits import MAX_OBSERVED_NUMBERS
from ..network.model import Formula, Network, Test, Value, WordClass, operands
from ..runtime.core.attributes import ARITHMETIC, WILDCARD
from ..runtime.core.graphs import components
from ..runtime.text.forms import unscaled
from ..source.report import Report

# These stand for values that only a program names.
_SPARES = (WILDCARD, "*2", "*3", "*4")


class Wildcards:
    """Finite stand-ins for `*`: each value that could matter, and one other."""

    def __init__(self, network: Network, report: Report) -> None:
        self.network = network
        self._report = report
        self._wild: dict[WordClass, set[str]] = {}

    def values(
        self, words: WordClass, tests: list[tuple[str, Test]], observed: list[str]
    ) -> dict[str, list[Value]]:
        found = {}
        for name in dict.fromkeys([*(name for name, _ in tests), *observed]):
            if name in self._wild_attributes(words):
                named = [v for n, test in tests if n == name for v in _probes(test)]
                if name in observed:
                    self._check_comparable(name, words)
                    named += [*self._comparable(name), *self.spares(name)[1]]
                found[name] = list(dict.fromkeys([WILDCARD, *named]))
        return found

    def undeclared(self, attribute: str) -> list[Value]:
        """The stand-ins for an attribute of an open class; none if it is calculated."""
        if "." in attribute or self._calculated(attribute):
            return []
        return list(
            dict.fromkeys([*self._comparable(attribute), *self.spares(attribute)[1]])
        )

    def spares(self, attribute: str) -> tuple[str, tuple[str, ...]]:
        """A name for its family, and the stand-ins for values that no source names.

        The fewer the network knows, the more it gets. An interval would tell unknown
        values apart, so there it gets none.
        """
        family = self._families.get(attribute, [attribute])
        declared = (c.open_reading for c in self.network.classes.values())
        unknown = any(
            reading is not None and WILDCARD in reading.get(name, WILDCARD)
            for reading in declared
            for name in family
        )
        if not unknown or any(test.intervals for test in self._tests(family)):
            return min(family), ()
        known = {*self._comparable(attribute)} - {WILDCARD}
        return min(family), _SPARES[: max(len(_SPARES) - len(known), 1)]

    def _wild_attributes(self, words: WordClass) -> set[str]:
        if words not in self._wild:
            self._wild[words] = {
                name
                for _, readings in words.readings()
                for reading in readings
                for name, values in reading.items()
                if WILDCARD in values
            }
        return self._wild[words]

    @cached_property
    def _formulas(self) -> list[tuple[str, Formula]]:
        concepts = self.network.concepts.values()
        pairs = ((n, a.formula) for c in concepts for n, a in c.attributes.items())
        return list(dict.fromkeys(pairs))

    @cached_property
    def _families(self) -> dict[str, list[str]]:
        """The attributes that are lifted into each other."""
        links = defaultdict(list)
        for name, formula in self._formulas:
            for operand in operands(formula):
                if operand[0] == "path":
                    links[name].append(operand[-1])
                    links[operand[-1]].append(name)
        families = components(list(links), links.__getitem__)
        return {name: family for family in families for name in family}

    def _calculated(self, attribute: str) -> list[str]:
        family = self._families.get(attribute, [attribute])
        return [
            n for n, formula in self._formulas if n in family and _calculates(formula)
        ]

    def _check_comparable(self, attribute: str, words: WordClass) -> None:
        for name in self._calculated(attribute):
            self._report.error(
                words.location,
                f"{attribute} = * in {words.name} cannot be compared with "
                f"values that are computed, as {name} is; list its values",
            )

    def _comparable(self, attribute: str) -> Iterator[Value]:
        family = self._families.get(attribute, [attribute])
        for other in self.network.classes.values():
            if "word" in family:
                yield from other.entries
            if "value" in family and isinstance(form := other.form, NumberForm):
                values = form.values[:MAX_OBSERVED_NUMBERS]
                yield from (unscaled(value, form.scale) for value in values)
            for _, readings in other.readings():
                yield from (v for r in readings for n in family for v in r.get(n, ()))
        for name, formula in self._formulas:
            if name in family:
                yield from (o[1] for o in operands(formula) if o[0] == "const")
        for test in self._tests(family):
            yield from _probes(test)

    def _tests(self, family: list[str]) -> Iterator[Test]:
        for concept in self.network.concepts.values():
            own = (c for role in concept.roles.values() for c in role.conditions)
            for path, test, _ in [*own, *concept.requirements]:
                if path[-1] in family:
                    yield test


def _calculates(formula: Formula) -> bool:
    if formula[0] in ("path", "const"):
        return False
    return formula[0] in ARITHMETIC or any(map(_calculates, formula[1:]))


def _probes(test: Test) -> Iterable[Value]:
    """Enough values to find one in any intersection of tests that has an integer."""
    bounds = [*test.values, *(bound for pair in test.intervals for bound in pair)]
    numbers = [bound for bound in bounds if not isinstance(bound, str)]
    return [
        *bounds,
        *(n for b in numbers for n in (math.floor(b) + 1, math.ceil(b) - 1)),
    ]
