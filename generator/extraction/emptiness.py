"""Explaining restrictions that leave no word, and concepts that have no sentence."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from ..network.model import Concept, Condition, Name, Path
from ..network.printing import condition_text
from ..source.report import did_you_mean
from .expansion import Expansion
from .views import Restriction, View, formula_at

_SHOWN_LINKS = 12
# Suggestions compare with every value, so a huge class gets none.
_MAX_CANDIDATES = 5_000
# A view that a restriction reaches, its path there, and the roles that lead there.
_End = tuple[View, Path, tuple[str, ...]]


class EmptinessCheck:
    def __init__(self, expansion: Expansion, goals: tuple[Name, ...]) -> None:
        self._expansion = expansion
        self._network = expansion.network
        self._report = expansion.report
        self._goals = goals
        # By concept that the goal uses: the concept and role that first lead to it.
        self._origins: dict[str, tuple[str, str] | None] = dict.fromkeys(
            self._network.fillers(goals)
        )
        # By name: the restrictions of each of the goal's views that has a phrase.
        self._spoken: dict[str, list[set[Restriction]]] = defaultdict(list)
        for view, signatures in expansion.signatures.items():
            if signatures:
                self._spoken[view.name].append(set(view.restrictions))
        self._concepts: list[Concept] = []
        names = list(self._origins)
        for name in names:
            if concept := self._network.concepts.get(name):
                self._concepts.append(concept)
                for role in concept.roles.values():
                    for filler in self._network.fillers(role.targets):
                        if filler not in self._origins:
                            self._origins[filler] = name, role.name
                            names.append(filler)

    def run(self, roots: Sequence[View]) -> None:
        checked = set()
        for concept in self._concepts:
            for role in concept.roles.values():
                fillers = self._network.fillers(role.targets)
                if role in checked:
                    continue
                checked.add(role)
                if not fillers:
                    self._report.warning(
                        role.targets[0].location,
                        f"{role.targets[0].text} is abstract and nothing specialises "
                        f"it, so {role.name} can never be spoken",
                    )
                elif role.conditions:
                    chain = [
                        *self._chain_to(concept.name),
                        f"{concept.name}.{role.name}",
                    ]
                    self._check_role(fillers, role.conditions, chain)
        for concept in self._concepts:
            if concept.requirements and not self._report.failed:
                views = [self._expansion.views.view(concept.name)]
                self._check(views, concept.requirements, self._chain_to(concept.name))
        if not self._report.failed:
            self._check_concepts(roots)

    def _alive(self, views: Iterable[View]) -> list[View]:
        views = list(views)
        unknown = [view for view in views if not self._is_spoken(view)]
        self._expansion.expand(unknown)
        dead = {view for view in unknown if not self._expansion.signatures[view]}
        return [view for view in views if view not in dead]

    def _is_spoken(self, view: View) -> bool:
        """Whether one of the goal's views proves that this one has a phrase."""
        return any(map(set(view.restrictions).issubset, self._spoken[view.name]))

    def _chain_to(self, name: str) -> list[str]:
        chain: list[str] = []
        while (origin := self._origins[name]) and len(chain) < _SHOWN_LINKS:
            name = origin[0]
            chain.append(".".join(origin))
        return chain[::-1]

    def _check_role(
        self, fillers: Sequence[str], conditions: Sequence[Condition], chain: list[str]
    ) -> None:
        view = self._expansion.views.view
        views = [view(name, [c[:2] for c in conditions]) for name in fillers]
        # What is empty without the restriction has its own cause.
        if self._alive(views) or self._alive(map(view, fillers)):
            self._check(views, conditions, chain)

    def _check(
        self, views: list[View], conditions: Sequence[Condition], chain: list[str]
    ) -> None:
        unmet = [c for c in conditions if not self._ends(views, c.path, True)]
        if not unmet:
            for condition in conditions:
                self._check_values(views, condition)
            return
        # Blame a condition that fails by itself, if there is one.
        view = self._expansion.views.view
        alone = [
            c
            for c in unmet
            if not self._ends([view(v.name, [c[:2]]) for v in views], c.path, True)
        ]
        blamed = alone[:1] or conditions
        ends = self._ends(views, blamed[0].path, False)
        chain = [
            *chain,
            *(ends[0][2] if ends else ()),
            (ends[0][0] if ends else views[0]).name,
        ]
        self._report.error(
            blamed[0].location,
            f"the restriction {' and '.join(map(condition_text, blamed))} leaves no "
            f"word: {' -> '.join(chain)}{self._hint(ends, blamed[0])}",
        )

    def _ends(self, views: list[View], path: Path, alive: bool) -> list[_End]:
        """Where a restriction stops flowing down, with the roles that lead there."""
        pending: list[_End] = [(view, path, ()) for view in views]
        ends: list[_End] = []
        seen = set()
        for view, path, chain in pending:
            if (view, path) in seen or (alive and not self._alive([view])):
                continue
            seen.add((view, path))
            concept = self._network.concepts.get(view.name)
            formula = concept and formula_at(concept, path)
            if not concept or not formula or formula[0] != "path":
                ends.append((view, path, chain))
                continue
            role = concept.roles[formula[1]]
            longer = (*chain, f"{concept.name}.{role.name}")[-_SHOWN_LINKS:]
            for filler in self._network.fillers(role.targets):
                below = self._expansion.views.below(view, role.name, filler)
                pending.append((below, formula[2:], longer))
        return ends

    def _known_values(self, ends: Sequence[_End]) -> set[str] | None:
        """The symbols that a restriction could name, if they can be listed."""
        known: set[str] = set()
        for view, path, _ in ends:
            words = self._network.classes.get(view.name)
            if words is None:
                formula = formula_at(self._network.concepts[view.name], path)
                if formula and formula[0] != "const":
                    return None
                known.update(map(str, (formula or ())[1:]))
            elif words.open_reading is not None and path[0] not in words.open_reading:
                return None
            elif path == ("word",):
                known.update(words.entries)
            else:
                readings = [r for listed in words.entries.values() for r in listed]
                readings.append(words.open_reading or {})
                known.update(str(v) for r in readings for v in r.get(path[0], ()))
        return None if "*" in known else known

    def _unknown(
        self, known: set[str] | None, condition: Condition
    ) -> tuple[str, str] | None:
        """A value of the condition that nothing has, and a suggestion."""
        for value in condition.test.values:
            if known is not None and isinstance(value, str) and value not in known:
                small = len(known) <= _MAX_CANDIDATES
                return value, did_you_mean(value, known) if small else ""
        return None

    def _hint(self, ends: Sequence[_End], condition: Condition) -> str:
        if any(
            path == ("word",) and v.name in self._network.concepts
            for v, path, _ in ends
        ):
            return "; only the entries of a class have a word"
        unknown = self._unknown(self._known_values(ends), condition)
        return unknown[1] if unknown else ""

    def _check_values(self, views: list[View], condition: Condition) -> None:
        if len(condition.test.values) < 2 and not condition.test.negated:
            return
        known = self._known_values(self._ends(views, condition.path, False))
        if unknown := self._unknown(known, condition):
            self._report.warning(
                condition.location,
                f"nothing here has {condition.path[-1]} = {unknown[0]}{unknown[1]}",
            )

    def _check_concepts(self, roots: Sequence[View]) -> None:
        signatures = self._expansion.signatures
        spoken = {view.name for view in signatures if signatures[view]}
        view = self._expansion.views.view
        empty = [
            concept
            for concept in self._concepts
            if concept.name not in spoken and not self._alive([view(concept.name)])
        ]
        names = {concept.name for concept in empty}
        # Only those that do not merely wait for another, unless all of them do.
        causes = [c for c in empty if not self._blocking(c, names - {c.name})] or empty[
            :1
        ]
        failed = not self._alive(roots)
        note = self._report.error if failed else self._report.warning
        for concept in causes:
            chain = " -> ".join([*self._chain_to(concept.name), concept.name])
            note(
                concept.location,
                f"{chain} has no sentence: {self._cause(concept, names)}",
            )
        for goal in self._goals if failed and not causes else ():
            note(goal.location, f"the goal {goal.text} has no sentence")

    def _blocking(self, concept: Concept, empty: set[str]) -> list[str]:
        """The roles that nothing can fill."""
        return [
            role.name
            for role in concept.roles.values()
            if (fillers := self._network.fillers(role.targets))
            and empty.issuperset(fillers)
        ]

    def _cause(self, concept: Concept, empty: set[str]) -> str:
        if roles := self._blocking(concept, empty):
            return f"the recursion through its role {roles[0]} never ends"
        if all(a is None for a in self._expansion.orders(concept.name).accepting):
            return "no order of its roles fits the adjacency matrix"
        if concept.agreements:
            roles = [role.text for a in concept.agreements for role in a.roles]
            return f"no words of {', '.join(dict.fromkeys(roles))} agree"
        return "one of its obligatory roles can never be spoken"
