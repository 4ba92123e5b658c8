"""Which concepts take part in a dialogue, and what the runtime must know of each.

A command's slots are its own and those of its plain parts, so these concepts may ask.
A part that repeats, or fills a slot, cannot: which of them would be meant?
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ..network.forms import TextForm
from ..network.model import Concept, Formula, Network, Role, operands
from ..network.occurrences import MANY, role_counts
from ..network.questions import has_dialogue, is_dialogue
from ..runtime.core.graphs import components
from ..runtime.dialogue.script import ConceptScript, RoleScript
from ..source.report import Report
from .views import formula_at


def reached(
    network: Network, names: Iterable[str], through: Callable[[Concept], Iterable[Role]]
) -> list[str]:
    """These concepts and classes, and all that some of their roles lead to."""

    def below(name: str) -> list[str]:
        roles = through(network.concepts[name]) if name in network.concepts else ()
        return [filler for role in roles for filler in network.fillers(role.targets)]

    return [name for component in components(names, below) for name in component]


def all_roles(concept: Concept) -> Iterable[Role]:
    return concept.roles.values()


def single_parts(concept: Concept) -> list[Role]:
    counts = role_counts(concept)
    roles = concept.roles.values()
    return [r for r in roles if r.kind != "slot" and counts.get(r.name, MANY) < MANY]


def own_slots(concept: Concept) -> list[Role]:
    return [role for role in concept.roles.values() if role.kind == "slot"]


def roles_in(formula: Formula | None) -> list[str]:
    return [o[1] for o in operands(formula) if o[0] == "path"] if formula else []


def tied_roles(concept: Concept) -> list[str]:
    """The roles that must be looked at together again when a slot changes."""
    tied = {role.text for agreement in concept.agreements for role in agreement.roles}
    for attribute in concept.attributes.values():
        tied.update(roles_in(attribute.formula) if attribute.reported else ())
    for requirement in concept.requirements:
        tied.update(roles_in(formula_at(concept, requirement.path)))
    if all(slot.name not in tied for slot in own_slots(concept)):
        return []
    return [name for name in concept.roles if name in tied]


class Cast:
    """A reply may give the slots of the concepts that are `waiting`."""

    def __init__(self, network: Network, commands: list[str]) -> None:
        self._network = network
        self.commands = commands
        self.spoken = self._concepts(self.commands, all_roles)
        self._parts = self._concepts(self.commands, single_parts)
        self.recalling = [
            c for c in self._parts if any(role.recall for role in own_slots(c))
        ]
        waits = filter(self._may_wait, self.commands)
        self.waiting = self._concepts(waits, single_parts)

    @property
    def has_dialogue(self) -> bool:
        return any(map(has_dialogue, self.spoken))

    def _concepts(
        self, names: Iterable[str], through: Callable[[Concept], Iterable[Role]]
    ) -> list[Concept]:
        concepts = self._network.concepts
        found = reached(self._network, names, through)
        return [concepts[name] for name in found if name in concepts]

    def _may_wait(self, command: str) -> bool:
        parts = self._concepts([command], single_parts)
        return any(role.ask for part in parts for role in own_slots(part)) or any(
            concept.confirm for concept in self._concepts([command], all_roles)
        )

    def warn_of_idle_slots(self, report: Report) -> None:
        def idle(concepts: list[Concept]) -> dict[Role, str]:
            return {r: c.name for c in concepts for r in own_slots(c) if is_dialogue(r)}

        active = idle(self._parts)
        for role, concept in idle(self.spoken).items():
            if role not in active:
                report.warning(
                    role.location,
                    f"{concept}.{role.name} is never asked for or recalled, since"
                    f" {concept} only fills a slot or a role that repeats",
                )

    def scripts(self) -> list[ConceptScript]:
        confirming = [concept for concept in self.spoken if concept.confirm]
        return list(map(self._script, dict.fromkeys([*self._parts, *confirming])))

    def _script(self, concept: Concept) -> ConceptScript:
        network, parts = self._network, single_parts(concept)
        roles = [
            RoleScript(
                role.name,
                role.kind == "slot",
                role.ask and role.ask.text,
                role.recall,
                may_hold(network, role, TextForm),
            )
            for role in concept.roles.values()
            if role.kind == "slot"
            or (
                role in parts
                and network.concepts.keys() & network.fillers(role.targets)
            )
        ]
        tied = tied_roles(concept)
        computed = [name for name, a in concept.attributes.items() if a.reported]
        return ConceptScript(
            network.ancestry(concept.name),
            roles,
            concept.confirm and concept.confirm.text,
            tied,
            computed if tied else [],
        )


def may_hold(network: Network, role: Role, kind: type) -> bool:
    """Whether a phrase for the role may have a class of this form in it."""
    names = reached(network, network.fillers(role.targets), all_roles)
    forms = (network.classes[name].form for name in names if name in network.classes)
    return any(isinstance(form, kind) for form in forms)
