"""Checking what a network asks, recalls and has confirmed."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ..runtime.dialogue.script import PLACEHOLDER
from ..runtime.text.diagnostics import Location
from ..source.report import Report, did_you_mean
from .model import Concept, Name, Network, Role
from .occurrences import slot_counts


def has_dialogue(concept: Concept) -> bool:
    return concept.confirm is not None or any(map(is_dialogue, concept.roles.values()))


def is_dialogue(role: Role) -> bool:
    return role.recall or role.ask is not None


def check_questions(network: Network, report: Report) -> None:
    """One that is inherited must make sense for each concept that can be spoken."""
    concepts = [c for c in network.concepts.values() if has_dialogue(c)]
    counts = slot_counts(network) if concepts else {}
    problems: dict[Location, str] = {}
    for concept in concepts:
        if concept.abstract:
            continue
        roles = concept.roles.values()
        slots = {*counts[concept.name], *(r.name for r in roles if r.kind == "slot")}
        for question, slot in [(concept.confirm, None), *((r.ask, r) for r in roles)]:
            if question:
                problems.update(_problems(question, concept, slots, slot))
    for location, problem in problems.items():
        report.error(location, problem)


def _problems(
    question: Name, concept: Concept, slots: Collection[str], asked: Role | None
) -> Iterator[tuple[Location, str]]:
    quote = question.location
    if not question.text.strip():
        yield quote, "there is no question in these quotes"
    if asked and asked.default is not None:
        yield quote, f"{asked.name} has a default, so this is never asked"
    for match in PLACEHOLDER.finditer(question.text):
        where, name = quote._replace(column=quote.column + 1 + match.start()), match[1]
        if name is None and len(match[0]) == 1:
            yield where, f"this brace has no partner; write {match[0] * 2} for a brace"
        elif name is not None and name not in slots:
            hint = did_you_mean(name, slots)
            if name in concept.roles:
                hint = f"; {name} is a {concept.roles[name].kind}, which has no value"
            yield where, f"{concept.name} has no slot {name or 'without a name'}{hint}"
        elif asked and name == asked.name:
            yield where, f"{name} has no value yet when this is asked"
