"""Giving each concept what it inherits, parents first, and resolving its formulas."""

from __future__ import annotations

from dataclasses import replace

from ..runtime.core.graphs import components
from ..source.limits import MAX_NESTING
from ..source.report import Report, did_you_mean
from .limits import MAX_FORMULA_SIZE
from .model import Attribute, Classic, Concept, Formula, Modality, Name, Network

_SELF = "self"


def inherit(network: Network, report: Report) -> None:
    concepts = network.concepts
    for concept in concepts.values():
        _check_parent(concept, network, report)

    def parents(concept: Concept) -> list[Concept]:
        return [concepts[concept.parent.text]] if concept.parent else []

    for component in components(concepts.values(), parents):
        concept = component[0]
        if concept.parent and (len(component) > 1 or parents(concept) == component):
            chain = " -> ".join(link.name for link in [*component, concept])
            report.error(
                concept.parent.location, f"the specialisations form a cycle: {chain}"
            )
            for member in component:
                member.parent = None
        for parent in parents(concept):
            _take_over(concept, parent)
    # Only now, as a specialisation may add roles and replace what a formula uses.
    for concept in concepts.values():
        if not concept.modalities:
            roles = concept.roles.values()
            listed = tuple((Name(r.name, r.location), "obligatory") for r in roles)
            concept.modalities = [Modality(Classic(listed), concept.location)]
        concept.attributes = {
            name: replace(attribute, formula=_resolved(concept, attribute, report))
            for name, attribute in concept.attributes.items()
        }


def _check_parent(concept: Concept, network: Network, report: Report) -> None:
    if concept.parent is None or concept.parent.text in network.concepts:
        return
    name, location = concept.parent
    if name in network.classes:
        report.error(location, f"{name} is a word class, and cannot be specialised")
    else:
        hint = did_you_mean(name, network.concepts.keys() - {concept.name})
        report.error(location, f"there is no concept {name}{hint}")
    concept.parent = None


def _take_over(concept: Concept, parent: Concept) -> None:
    concept.roles = {**parent.roles, **concept.roles}
    concept.attributes = {**parent.attributes, **concept.attributes}
    concept.agreements = parent.agreements + concept.agreements
    concept.requirements = parent.requirements + concept.requirements
    concept.modalities = concept.modalities or parent.modalities
    concept.confirm = concept.confirm or parent.confirm
    if concept.coherent is None:
        concept.coherent = parent.coherent


class _BadFormula(Exception):
    pass


def _resolved(concept: Concept, attribute: Attribute, report: Report) -> Formula:
    """The formula over paths and constants alone: other attributes are written out."""
    size = 0

    def resolve(formula: Formula, using: tuple[str, ...], depth: int) -> Formula:
        nonlocal size
        size += 1
        if size > MAX_FORMULA_SIZE or depth > 2 * MAX_NESTING:
            raise _BadFormula(
                f"with the attributes that it uses, {attribute.name} passes the limit "
                f"of {MAX_FORMULA_SIZE:,} terms or {2 * MAX_NESTING} levels"
            )
        kind, first, *rest = formula
        if kind == "path" and first == _SELF and _SELF not in concept.roles:
            kind, first = "own", ".".join(rest)
        if kind == "own":
            if first in using:
                chain = " -> ".join([*using, first])
                raise _BadFormula(f"the attributes form a cycle: {chain}")
            if first not in concept.attributes:
                raise _BadFormula(_no_attribute(concept, first))
            other = concept.attributes[first].formula
            return resolve(other, (*using, first), depth + 1)
        if kind in ("path", "const", "name"):
            return ("const", first) if kind == "name" else formula
        return kind, *(resolve(part, using, depth + 1) for part in formula[1:])

    try:
        return resolve(attribute.formula, (attribute.name,), 0)
    except _BadFormula as error:
        if not concept.abstract:
            report.error(attribute.location, str(error))
        return "const", None


def _no_attribute(concept: Concept, name: str) -> str:
    if name in concept.roles:
        return f"{name} is a role; name one of its attributes, as in {name}.value"
    hint = did_you_mean(name, concept.attributes)
    return f"{concept.name} has no attribute {name}{hint}"
