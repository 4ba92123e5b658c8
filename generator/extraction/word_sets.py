"""The entries that a view of a word class admits, grouped by the features they show."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from ..network.forms import Form, NumberForm
from ..network.limits import MAX_COMBINATIONS, MAX_OBSERVED_NUMBERS
from ..network.model import Formula, Network, Reading, Test, Value, WordClass, operands
from ..runtime.core.attributes import ARITHMETIC, WILDCARD, Features, ReadingFilter
from ..runtime.core.graphs import components
from ..runtime.text.diagnostics import Location
from ..runtime.text.forms import unscaled
from ..source.report import Report
from .unlisted import AS_DECLARED, Case, Entry, Numbers, admitted_numbers, open_features
from .views import View

# All the features that one phrase can show, by the choice of its words' readings.
Signature = frozenset[Features]
_NOTHING_OBSERVED: Signature = frozenset({()})
# Each is a terminal. Beyond this, an open class must declare the values that it has.
_MAX_GUESSED_CASES = 256


class WordSet:
    """`signatures` has each admitted entry."""

    def __init__(self, view: View, wildcards: Wildcards, report: Report) -> None:
        words = self.words = wildcards.network.classes[view.name]
        # A path through a role names nothing that a word has.
        self.tests = [(".".join(path), test) for path, test in view.restrictions]
        self.observed = [".".join(path) for path in view.observed]
        self.wildcards = wildcards.values(words, self.tests, self.observed)
        self.signatures: dict[Entry, Signature] = {}
        if words.open_reading is not None and "word" in self.observed:
            report.error(
                words.location,
                f"the words of the open class {words.name} are not known at build "
                "time, so agreement and restrictions cannot use them",
            )
        if self.tests or self.observed:
            self._filter(report)
            if words.open_reading is not None:
                self._add_cases(words.open_reading, wildcards)
        else:
            self.signatures = {text: _NOTHING_OBSERVED for text, _ in _entries(words)}
        if words.form:
            self._add_form(words.form, report)

    def _filter(self, report: Report) -> None:
        words, budget = self.words, MAX_COMBINATIONS
        choose = ReadingFilter(self.tests, self.observed, self.wildcards).choices
        for text, readings in _entries(words):
            budget -= sum(map(self._combinations, readings)) - len(readings)
            if budget < 0:
                raise too_many_combinations(words.name, words.location, report)
            if choices := choose(text, readings):
                self.signatures[text or AS_DECLARED] = frozenset(choices)

    def _add_cases(self, declared: Reading, wildcards: Wildcards) -> None:
        domains: dict[str, Sequence[Value | None]] = {
            name: self.wildcards.get(name, ()) if WILDCARD in values else values
            for name, values in declared.items()
            if name in self.observed
        }
        # What is not declared may have each value that it could be compared with.
        for name in self.observed:
            if name not in domains:
                values = [None, *wildcards.undeclared(name)]
                size = math.prod(map(len, [values, *domains.values()]))
                domains[name] = values if size <= _MAX_GUESSED_CASES else [None]
        tests, observed = tuple(self.tests), tuple(self.observed)
        given = True if AS_DECLARED in self.signatures else None
        for features in open_features(declared, tests, observed, domains):
            case = Case(tests, observed, features, given, self.wildcards, domains)
            self.signatures[case] = frozenset([features])

    def _add_form(self, form: Form, report: Report) -> None:
        name, location = self.words.name, self.words.location
        asked = {*dict(self.tests), *self.observed}
        blank = frozenset([(None,) * len(self.observed)])
        if "word" in asked or ("value" in asked and not isinstance(form, NumberForm)):
            report.error(
                location,
                f"what is said for {name} is not known at build time, so agreement "
                "and restrictions cannot use it",
            )
        elif not isinstance(form, NumberForm):
            self.signatures.update({} if self.tests else {None: blank})
        elif "value" not in self.observed:
            ranges = admitted_numbers(form, self.tests)
            self.signatures.update({Numbers(ranges): blank} if ranges else {})
        else:
            ranges = admitted_numbers(form, self.tests)
            if sum(map(len, ranges)) > MAX_OBSERVED_NUMBERS:
                raise report.fatal(
                    location,
                    f"agreement, or a restriction on a computed attribute, tells the "
                    f"values of {name} apart, and they pass the limit of "
                    f"{MAX_OBSERVED_NUMBERS:,}; restrict the numbers instead",
                )
            for value in (value for values in ranges for value in values):
                shown = {"value": unscaled(value, form.scale)}
                features = tuple(map(shown.get, self.observed))
                self.signatures[Numbers((range(value, value + 1),))] = frozenset(
                    [features]
                )

    def _combinations(self, reading: Reading) -> int:
        total = 1
        for name in self.observed:
            values = reading.get(name, (None,))
            total *= len(self.wildcards[name] if WILDCARD in values else values)
        return total


def too_many_combinations(name: str, location: Location, report: Report) -> Exception:
    return report.fatal(
        location,
        f"agreement, or a restriction on a computed attribute, makes {name} pass the "
        f"limit of {MAX_COMBINATIONS:,} combinations of values; restrict the words "
        "that the values come from instead",
    )


def _entries(words: WordClass) -> Iterator[tuple[str | None, list[Reading]]]:
    yield from words.entries.items()
    if words.open_reading is not None:
        yield None, [words.open_reading]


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
                    named += self._comparable(name)
                found[name] = list(dict.fromkeys([WILDCARD, *named]))
        return found

    def undeclared(self, attribute: str) -> list[Value]:
        """The stand-ins for an attribute of an open class; none if it is calculated."""
        if "." in attribute or self._calculated(attribute):
            return []
        return list(dict.fromkeys([WILDCARD, *self._comparable(attribute)]))

    def _wild_attributes(self, words: WordClass) -> set[str]:
        if words not in self._wild:
            self._wild[words] = {
                name
                for _, readings in _entries(words)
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
            for _, readings in _entries(other):
                yield from (v for r in readings for n in family for v in r.get(n, ()))
        for name, formula in self._formulas:
            if name in family:
                yield from (o[1] for o in operands(formula) if o[0] == "const")
        for concept in self.network.concepts.values():
            own = (c for role in concept.roles.values() for c in role.conditions)
            for path, test, _ in [*own, *concept.requirements]:
                if path[-1] in family:
                    yield from _probes(test)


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
