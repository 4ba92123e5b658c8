"""How often roles and slots can occur in a concept, which decides what is a list."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import partial

from ..runtime.core.graphs import components
from .model import Classic, Concept, Count, Group, Name, Network, Order, Repeat, Words

MANY = 2
_ONCE = Count(1, 1)


def repetition(concept: Concept, order: Name | Repeat) -> tuple[Order, Count, bool]:
    """What repeats, how often, and whether it may also be left out.

    A role's own count holds wherever it is present, also under `*` and `+`.
    """
    if isinstance(order, Name):
        return order, concept.roles[order.text].count or _ONCE, False
    operand, (low, high) = order.operand, order.count
    own = concept.roles[operand.text].count if isinstance(operand, Name) else None
    if own is None:
        return operand, order.count, False
    if high == 1:
        return operand, own, low == 0
    highs = [bound for bound in (high, own.high) if bound is not None]
    both = Count(max(low, own.low), min(highs, default=None))
    fits = both.high is None or both.low <= both.high
    return operand, both if fits else order.count, low == 0


def runs(concept: Concept, order: Classic) -> list[tuple[Name, Count, bool]]:
    """Each listed role, how often it stands in a row, and whether it may be absent."""
    found = []
    border = len(order.adjacency or order.roles) - len(order.roles)
    for index, (name, need) in enumerate(order.roles, border):
        own = concept.roles[name.text].count
        low, high = own or _ONCE
        if order.adjacency is not None:
            diagonal = order.adjacency[index][index]
            if diagonal != 1:
                high = min(diagonal, high if own and high else diagonal) or 1
            elif own is None:
                high = None
        count = Count(min(max(low, 1), high or low + 1), high)
        found.append((name, count, need != "obligatory" or low == 0))
    return found


def _most(
    concept: Concept, order: Order, weigh: Callable[[str], Mapping[str, int]]
) -> dict[str, int]:
    """For each key that roles contribute, how often it can occur, up to `MANY`."""
    if isinstance(order, Words):
        return {}
    if isinstance(order, Group):
        parts = [_most(concept, operand, weigh) for operand in order.operands]
        return _combined(parts, max if order.kind == "choice" else int.__add__)
    if isinstance(order, Classic):
        listed = runs(concept, order)
        return _combined([_times(weigh(n.text), c) for n, c, _ in listed], int.__add__)
    operand, count, _ = repetition(concept, order)
    if isinstance(operand, Name):
        return _times(weigh(operand.text), count)
    return _times(_most(concept, operand, weigh), count)


def _times(counts: Mapping[str, int], count: Count) -> dict[str, int]:
    return dict(counts) if count.high == 1 else dict.fromkeys(counts, MANY)


def _combined(
    parts: Iterable[Mapping[str, int]], combine: Callable[[int, int], int]
) -> dict[str, int]:
    total: dict[str, int] = {}
    for part in parts:
        for key, count in part.items():
            total[key] = min(combine(total.get(key, 0), count), MANY)
    return total


def _in_any_modality(
    concept: Concept, weigh: Callable[[str], Mapping[str, int]]
) -> dict[str, int]:
    return _combined((_most(concept, m.order, weigh) for m in concept.modalities), max)


def role_counts(concept: Concept) -> dict[str, int]:
    """1 or `MANY` for each role that a modality mentions."""
    return _in_any_modality(concept, lambda role: {role: 1})


def obligatory_roles(concept: Concept) -> set[str]:
    """The roles that every modality demands."""

    def demanded(order: Order) -> set[str]:
        if isinstance(order, Words):
            return set()
        if isinstance(order, Group):
            parts = [demanded(operand) for operand in order.operands]
            join = set.intersection if order.kind == "choice" else set.union
            return join(*parts)
        if isinstance(order, Classic):
            return {n.text for n, _, optional in runs(concept, order) if not optional}
        operand, count, optional = repetition(concept, order)
        if optional or not count.low:
            return set()
        return {operand.text} if isinstance(operand, Name) else demanded(operand)

    return set.intersection(*(demanded(m.order) for m in concept.modalities))


def _computed_slots(concept: Concept) -> list[str]:
    return [name for name, a in concept.attributes.items() if a.reported]


def slot_counts(network: Network) -> dict[str, dict[str, int]]:
    """For each concept, 1 or `MANY` for its own slots and those that rise to it."""
    concepts = {n: c for n, c in network.concepts.items() if not c.abstract}
    counts: dict[str, dict[str, int]] = {name: {} for name in concepts}
    users: dict[str, dict[str, None]] = defaultdict(dict)
    for concept in concepts.values():
        for role in concept.roles.values():
            if role.kind != "slot":
                for filler in network.fillers(role.targets):
                    users[filler][concept.name] = None

    def weigh(concept: Concept, name: str) -> Mapping[str, int]:
        role = concept.roles[name]
        if role.kind == "slot":
            return {name: 1}
        below = (counts.get(f, {}) for f in network.fillers(role.targets))
        hidden = _computed_slots(concept)
        return {n: c for n, c in _combined(below, max).items() if n not in hidden}

    # Users come first, so each concept is taken after its parts.
    ordered = components(concepts, users.__getitem__)
    pending = {name: None for component in ordered for name in component}
    while pending:
        concept = concepts[pending.popitem()[0]]
        spoken = _in_any_modality(concept, partial(weigh, concept))
        computed = dict.fromkeys(_computed_slots(concept), 1)
        defaults = {n: 1 for n, r in concept.roles.items() if r.default is not None}
        found = {**defaults, **_combined([spoken, computed], int.__add__)}
        if found != counts[concept.name]:
            counts[concept.name] = found
            pending.update(users[concept.name])
    return counts
