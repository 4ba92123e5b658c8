"""The entries that a view of a word class admits, grouped by the features they show."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..network.forms import Form, NumberForm
from ..network.limits import MAX_COMBINATIONS, MAX_OBSERVED_NUMBERS
from ..network.model import Reading, Value
from ..runtime.core.attributes import WILDCARD, Features, ReadingFilter
from ..runtime.text.diagnostics import Location
from ..runtime.text.forms import unscaled
from ..source.report import Report
from .unlisted import AS_DECLARED, Case, Entry, Numbers, admitted_numbers, open_features
from .views import View
from .wildcards import Wildcards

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
            self.signatures = {text: _NOTHING_OBSERVED for text, _ in words.readings()}
        if words.form:
            self._add_form(words.form, report)

    def _filter(self, report: Report) -> None:
        words, budget = self.words, MAX_COMBINATIONS
        choose = ReadingFilter(self.tests, self.observed, self.wildcards).choices
        for text, readings in words.readings():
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
        spares = {name: wildcards.spares(name) for name in observed}
        known = {"wildcards": self.wildcards, "domains": domains, "spares": spares}
        for features in open_features(declared, tests, observed, domains):
            case = Case(tests, observed, features, given, known)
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
            self.signatures[None] = blank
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
