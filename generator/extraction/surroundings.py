"""The words that stand around a role in a modality, which an answer may repeat.

From each mention of the role, the search goes outwards on either side until it has
found words or meets a role that must be spoken. Those nearest to the role are the last
to be left out, so `"in the" room` gives "in the hall", "the hall" and "hall".
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from ..network.model import Count, Group, Name, Order, Repeat, Words, leaves

_FURTHEST = 6
_FIRM = ("sequence", "attached")


class Surrounded(NamedTuple):
    """A mention. `before` and `after` match what is nearest to it, but not nothing."""

    before: Order | None
    attached: bool
    after: Order | None


# The groups and repeats around a mention, each with its place there; innermost first.
_Path = list[tuple[Group | Repeat, int]]


def sequence(*orders: Order | None) -> Order:
    return Group("sequence", tuple(order for order in orders if order is not None))


def choice(*orders: Order) -> Order:
    return Group("choice", orders)


def optional(order: Order | None) -> Order | None:
    return None if order is None else Repeat(order, Count(0, 1))


def surroundings(
    order: Order, role: str, mute: Collection[str], own: bool = False
) -> Iterator[Surrounded]:
    """`mute` roles count as words. A role's `own` words come and go with it."""
    for path in _paths(order, role):
        if own:
            path = list(takewhile(lambda step: _kind(step[0]) in _FIRM, path))
        before, after = (_nearest(_neighbours(path, s, mute), s) for s in (-1, 1))
        yield Surrounded(before, any(_kind(o) == "attached" for o, _ in path), after)


def _kind(order: Order) -> str | None:
    return order.kind if isinstance(order, Group) else None


def _paths(order: Order, role: str) -> Iterator[_Path]:
    if isinstance(order, (Group, Repeat)):
        operands = order.operands if isinstance(order, Group) else [order.operand]
        for index, operand in enumerate(operands):
            yield from ([*path, (order, index)] for path in _paths(operand, role))
    elif any(isinstance(leaf, Name) and leaf.text == role for leaf in leaves(order)):
        yield []


def _neighbours(path: _Path, side: int, mute: Collection[str]) -> list[Order]:
    """What stands on one side, the nearest first."""
    found: list[Order] = []
    for group, index in path:
        if isinstance(group, Repeat) or group.kind != "sequence":
            continue
        others = group.operands[index + 1 :] if side > 0 else group.operands[:index]
        for other in others[::side]:
            names = [leaf.text for leaf in leaves(other) if isinstance(leaf, Name)]
            if all(name in mute for name in names):
                found.append(other)
            elif found or not _may_be_empty(other):
                return found
        if found:
            break
    return found


def _may_be_empty(order: Order) -> bool:
    if isinstance(order, Repeat):
        return order.count.low == 0 or _may_be_empty(order.operand)
    if isinstance(order, Group):
        test = any if order.kind == "choice" else all
        return test(map(_may_be_empty, order.operands))
    return False


def _nearest(items: Sequence[Order], side: int) -> Order | None:
    """The first few of the items, in spoken order. The furthest may be cut short."""
    items = items[:_FURTHEST]
    options = [
        sequence(*[*items[:index], _cut_short(item, side)][::side])
        for index, item in enumerate(items)
    ]
    return choice(*options) if options else None


def _cut_short(order: Order, side: int) -> Order | None:
    if isinstance(order, Words) and len(order.words) > 1:
        return _nearest([Words((word,)) for word in order.words[::side]], side)
    if isinstance(order, Repeat) and order.count.high == 1:
        return _cut_short(order.operand, side)
    if isinstance(order, Group) and order.kind == "sequence":
        return _nearest(order.operands[::side], side)
    if isinstance(order, Group) and order.kind == "choice":
        return choice(*[sequence(_cut_short(one, side)) for one in order.operands])
    return order
