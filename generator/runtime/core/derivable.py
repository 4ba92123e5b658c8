"""Which symbols derive a chain of given terminals, in time linear in the rules.

Each rule counts the symbols of its right side that are not yet known to derive one.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

_Symbol = TypeVar("_Symbol", bound=Hashable)


def derivable(
    rules: Sequence[tuple[_Symbol, Sequence[_Symbol]]], terminals: Iterable[_Symbol]
) -> set[_Symbol]:
    """The terminals, and the left sides that derive a chain of nothing else."""
    uses: dict[_Symbol, list[int]] = {}
    for rule, (_, rhs) in enumerate(rules):
        for symbol in rhs:
            uses.setdefault(symbol, []).append(rule)
    waiting = [len(rhs) for _, rhs in rules]
    pending = [*terminals, *(lhs for lhs, rhs in rules if not rhs)]
    found = set()
    while pending:
        symbol = pending.pop()
        if symbol not in found:
            found.add(symbol)
            for rule in uses.get(symbol, ()):
                waiting[rule] -= 1
                if not waiting[rule]:
                    pending.append(rules[rule][0])
    return found
