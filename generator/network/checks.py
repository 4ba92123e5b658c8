"""Checking that every name in a network stands for something."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ..runtime.text.diagnostics import Location
from ..source.report import Report, did_you_mean
from .model import Concept, Name, Network, Path, leaves, operands


def check_names(network: Network, report: Report) -> None:
    """Targets, and the roles that modalities and agreements mention."""
    _check_targets(network, frozenset(), report)
    reported = set()
    # An abstract concept may mention roles that only its specialisations have.
    for concept in network.concepts.values():
        if concept.abstract and network.specialisations[concept.name]:
            continue
        for mention in _role_mentions(concept):
            if mention.text not in concept.roles and mention not in reported:
                reported.add(mention)
                report.error(mention.location, _no_role(concept, mention.text, network))


def check_surviving_names(
    network: Network, perhaps_defined: frozenset[str], report: Report
) -> None:
    """After syntax errors, and before inheritance: the names that nothing defines."""
    _check_targets(network, perhaps_defined, report)
    concepts = network.concepts.values()
    roles = perhaps_defined.union(*(c.roles for c in concepts), ["self"])
    for concept in concepts:
        for name, location in _role_mentions(concept):
            if name not in roles:
                report.error(location, _no_role(concept, name, network))


def _check_targets(network: Network, others: frozenset[str], report: Report) -> None:
    known = network.concepts.keys() | network.classes.keys()
    roles = (role for c in network.concepts.values() for role in c.roles.values())
    targets = [target for role in dict.fromkeys(roles) for target in role.targets]
    for name, location in [*targets, *filter(None, [network.goal])]:
        if name not in known and name not in others:
            hint = did_you_mean(name, known)
            report.error(location, f"there is no concept or word class {name}{hint}")


def _role_mentions(concept: Concept) -> Iterator[Name]:
    for modality in concept.modalities:
        yield from (leaf for leaf in leaves(modality.order) if isinstance(leaf, Name))
    for agreement in concept.agreements:
        yield from agreement.roles
    for attribute in concept.attributes.values():
        for kind, role, *_ in operands(attribute.formula):
            if kind == "path":
                yield Name(role, attribute.location)


def _no_role(concept: Concept, name: str, network: Network) -> str:
    hint = did_you_mean(name, concept.roles)
    if name in network.concepts or name in network.classes:
        hint = hint or f"; give it one, as in part {name.lower()}: {name}"
    hint = hint or f'; a literal word stands in quotes, as in "{name}"'
    return f"{concept.name} has no role {name}{hint}"


def check_attributes(network: Network, report: Report) -> None:
    """The paths of restrictions, formulas and agreements.

    One that is inherited must make sense for at least one concept that has it.
    """
    starts: dict[tuple[Location, Path], dict[str, None]] = defaultdict(dict)
    agreeing: dict[Name, dict[str, None]] = defaultdict(dict)
    for concept in network.concepts.values():
        fillers = {
            name: dict.fromkeys(_fillers(network, concept, name))
            for name in concept.roles
        }
        for role in concept.roles.values():
            for path, _, location in role.conditions:
                starts[location, path].update(fillers[role.name])
        for path, _, location in concept.requirements:
            starts[location, path][concept.name] = None
        for attribute in concept.attributes.values():
            for kind, name, *rest in operands(attribute.formula):
                if kind == "path" and name in fillers:
                    starts[attribute.location, (name, *rest)][concept.name] = None
        for agreement in concept.agreements:
            for name in agreement.attributes:
                for member in agreement.roles:
                    agreeing[name].update(fillers.get(member.text, {}))
    for (location, path), names in starts.items():
        if problem := _follow(network, names, path):
            report.error(location, problem)
    for name, names in agreeing.items():
        if problem := _follow(network, names, (name.text,)):
            report.warning(name.location, problem)


def _fillers(network: Network, concept: Concept, role: str) -> tuple[str, ...]:
    """No filler at all if a target is unknown, so that one error causes no more."""
    targets = concept.roles[role].targets
    known = (t.text in network.concepts or t.text in network.classes for t in targets)
    return network.fillers(targets) if all(known) else ()


def _follow(network: Network, names: Iterable[str], path: Path) -> str | None:
    """Why a path leads nowhere from any of these concepts and classes."""
    names = list(names)
    for role in path[:-1]:
        concepts = [network.concepts[n] for n in names if n in network.concepts]
        owners = [concept for concept in concepts if role in concept.roles]
        if names and not owners:
            hint = did_you_mean(role, (r for c in concepts for r in c.roles))
            return f"{_listed(names)} no role {role}{hint}"
        below = (name for owner in owners for name in _fillers(network, owner, role))
        names = list(dict.fromkeys(below))
    known = {"word"}
    for name in names:
        if name in network.concepts:
            known.update(network.concepts[name].attributes)
        elif network.classes[name].open_reading is None:
            known.update(network.classes[name].attributes)
        else:
            return None
    if not names or path[-1] in known:
        return None
    return f"{_listed(names)} no attribute {path[-1]}{did_you_mean(path[-1], known)}"


def _listed(names: list[str]) -> str:
    if len(names) == 1:
        return f"{names[0]} has"
    return f"{', '.join(names[:4])}{', ...' if len(names) > 4 else ''} have"
