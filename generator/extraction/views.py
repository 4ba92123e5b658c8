"""Views: each concept or word class once for each set of restrictions on it.

A restriction flows down as far as its attribute is only lifted. What agreement and
computed attributes need to know of a part is observed instead, and kept in registers.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from ..network.limits import MAX_VIEWS
from ..network.model import Concept, Formula, Network, Path, Test
from ..runtime.core.attributes import ValueTest
from ..runtime.meaning.agreement import Registers
from ..source.report import Report

Restriction = tuple[Path, Test]


class View:
    """`observed` are the paths whose values the context needs to know."""

    def __init__(
        self,
        name: str,
        restrictions: tuple[Restriction, ...],
        observed: tuple[Path, ...],
    ) -> None:
        self.name = name
        self.restrictions = restrictions
        self.observed = observed


class ConceptPlan:
    """What a view of a concept asks of each role, and how it combines the answers."""

    def __init__(self, concept: Concept, view: View) -> None:
        self.concept = concept
        self.possible = True
        self.reads_text = False  # whether it observes the words of the concept itself
        self.restrictions: dict[str, list[Restriction]] = defaultdict(list)
        self.observed: dict[str, list[Path]] = defaultdict(list)
        # By register of agreement: the roles that take part.
        self.agreeing: list[frozenset[str]] = []
        self._updates: dict[str, list[tuple[int, int, int]]] = defaultdict(list)
        self._lifted: dict[Formula, int] = {}
        self._filters: list[tuple[Formula, Test]] = []
        for role in concept.roles.values():
            self.restrictions[role.name] += [c[:2] for c in role.conditions]
        for agreement in concept.agreements:
            roles = dict.fromkeys(role.text for role in agreement.roles)
            for attribute in agreement.attributes:
                for name in roles:
                    self._observe(name, (attribute.text,), len(self.agreeing), True)
                self.agreeing.append(frozenset(roles))
        for path, test in [*view.restrictions, *(c[:2] for c in concept.requirements)]:
            self._restrict(formula_at(concept, path), test)
        self._outputs = [self._output(path) for path in view.observed]

    def _restrict(self, formula: Formula | None, test: Test) -> None:
        if formula is None:
            self.possible = False
        elif formula[0] == "const":
            self.possible &= ValueTest(*test).passes(formula[1])
        elif formula[0] == "path":
            self.restrictions[formula[1]].append((formula[2:], test))
        else:
            self._filters.append((self._over_registers(formula), test))

    def _output(self, path: Path) -> Formula:
        formula = formula_at(self.concept, path)
        self.reads_text |= formula is None and path == ("word",)
        return self._over_registers(formula or ("const", None))

    def _over_registers(self, formula: Formula) -> Formula:
        if formula[0] == "const":
            return formula
        if formula[0] != "path":
            return formula[0], *map(self._over_registers, formula[1:])
        if formula not in self._lifted:
            self._lifted[formula] = len(self.agreeing) + len(self._lifted)
            self._observe(formula[1], formula[2:], self._lifted[formula], False)
        return "path", self._lifted[formula]

    def _observe(self, role: str, path: Path, register: int, agrees: bool) -> None:
        if path not in self.observed[role]:
            self.observed[role].append(path)
        column = self.observed[role].index(path)
        self._updates[role].append((column, register, int(agrees)))

    @cached_property
    def arguments(self) -> tuple[Any, ...] | None:
        """Those of its `Registers`, or None if there is nothing to combine."""
        size = len(self.agreeing) + len(self._lifted)
        if not (size or self._filters or self._outputs):
            return None
        return size, dict(self._updates), self._filters, self._outputs

    @cached_property
    def registers(self) -> Registers:
        return (
            Registers(*self.arguments) if self.arguments else Registers(0, {}, (), ())
        )


def formula_at(concept: Concept, path: Path) -> Formula | None:
    """What a path means in a concept, if anything."""
    if len(path) > 1:
        return ("path", *path) if path[0] in concept.roles else None
    attribute = concept.attributes.get(path[0])
    return attribute.formula if attribute else None


class Views:
    """Makes each view once."""

    def __init__(self, network: Network, report: Report) -> None:
        self._network = network
        self._report = report
        self._views: dict[Any, View] = {}
        self._plans: dict[View, ConceptPlan] = {}

    def view(
        self,
        name: str,
        restrictions: Iterable[Restriction] = (),
        observed: Iterable[Path] = (),
    ) -> View:
        restrictions, observed = tuple(dict.fromkeys(restrictions)), tuple(observed)
        key = name, frozenset(restrictions), observed
        if key not in self._views:
            self._views[key] = View(name, restrictions, observed)
            if len(self._views) > MAX_VIEWS:
                raise self._report.fatal(
                    self._network.location_of(name),
                    f"at {name}, the network passes the limit of {MAX_VIEWS:,} pairs "
                    "of a concept and its restrictions",
                )
        return self._views[key]

    def plan(self, view: View) -> ConceptPlan:
        if view not in self._plans:
            self._plans[view] = ConceptPlan(self._network.concepts[view.name], view)
        return self._plans[view]

    def below(self, view: View, role: str, filler: str) -> View:
        """The view of one filler of a role."""
        plan = self.plan(view)
        return self.view(filler, plan.restrictions[role], plan.observed[role])
