"""Putting a concept together, in the same way for both notations."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..runtime.text.diagnostics import Location
from ..source.limits import MAX_REPEAT
from ..source.report import Report
from .limits import MAX_DIGITS
from .model import (
    Agreement,
    Attribute,
    Classic,
    Concept,
    Condition,
    Count,
    Modality,
    Name,
    Role,
)

# A truth value says whether the concept is coherent. A name is what `confirm` asks.
Member = Role | Attribute | Agreement | Modality | Name | tuple[Condition, ...] | bool


def add_member(concept: Concept, member: Member, report: Report) -> None:
    if isinstance(member, (Role, Attribute)):
        is_role = isinstance(member, Role)
        earlier = (concept.roles if is_role else concept.attributes).get(member.name)
        if earlier:
            report.error(
                member.location,
                f"{concept.name} already has {'a role' if is_role else 'an attribute'} "
                f"{member.name}, in line {earlier.location.line}",
            )
        elif isinstance(member, Role):
            concept.roles[member.name] = member
        else:
            concept.attributes[member.name] = member
    elif isinstance(member, Agreement):
        concept.agreements.append(member)
    elif isinstance(member, Modality):
        concept.modalities.append(member)
    elif isinstance(member, Name):
        if concept.confirm:
            line = concept.confirm.location.line
            message = f"{concept.name} already has a confirm, in line {line}"
            report.error(member.location, message)
        concept.confirm = member
    elif isinstance(member, bool):
        concept.coherent = member
    else:
        concept.requirements += member


def classic_order(
    roles: Sequence[tuple[Name, str]],
    matrix: tuple[Sequence[int], Location] | None,
    report: Report,
) -> Classic:
    """The classic modality of listed roles and the cells of a matrix, row by row."""
    seen = set()
    for name, _ in roles:
        if name.text in seen:
            report.error(name.location, f"the modality lists {name.text} twice")
        seen.add(name.text)
    if matrix is None:
        return Classic(tuple(roles))
    cells, location = matrix
    size, count = math.isqrt(len(cells)), len(roles)
    if size * size != len(cells) or size not in (count, count + 1):
        report.error(
            location,
            f"the matrix has {len(cells)} numbers, but {count} roles need "
            f"{count**2}, or {(count + 1) ** 2} with those for begin and end",
        )
        return Classic(tuple(roles))
    if max(cells, default=0) > MAX_REPEAT:
        report.error(location, f"a count may be at most {MAX_REPEAT:,}")
    rows = [tuple(cells[row * size : (row + 1) * size]) for row in range(size)]
    return Classic(tuple(roles), tuple(rows))


def repeat_count(
    low: int, high: int | None, location: Location, report: Report
) -> Count:
    if max(low, high or 0) > MAX_REPEAT:
        report.error(location, f"a count may be at most {MAX_REPEAT:,}")
    elif high is not None and high < max(low, 1):
        report.error(
            location, "a count must end at 1 or above, and not below its start"
        )
    else:
        return Count(low, high)
    return Count(1, 1)


def parse_number(text: str, location: Location, report: Report) -> int | float:
    if max(map(len, text.split("."))) > MAX_DIGITS:
        report.error(
            location,
            f"a number may have at most {MAX_DIGITS} digits; put a code in quotes",
        )
        return 1
    return float(text) if "." in text else int(text)
