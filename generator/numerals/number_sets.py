"""Sets of whole numbers as unions of ranges, and their division into digits.

Dividing a range with step s by d gives a first and a last quotient with remainders of
their own. Between them the remainders repeat every s / gcd(s, d) quotients. So a range
is a union of few products `quotients * d + remainders`, however long it is.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import gcd

# Disjoint ranges, none of them empty.
Numbers = tuple[range, ...]

MAX_PRODUCTS = 5_000


def numbers(ranges: Iterable[range]) -> Numbers:
    """The union of disjoint ranges. Neighbours that continue each other are joined."""
    joined: list[range] = []
    for part in sorted(filter(None, ranges), key=lambda part: part.start):
        if joined:
            last = joined[-1]
            gap = part[0] - last[-1]
            if gap > 0 and all(r[0] == r[-1] or r.step == gap for r in (last, part)):
                joined[-1] = range(last[0], part[-1] + 1, gap)
                continue
        joined.append(part)
    return tuple(joined)


def listed(values: Iterable[int]) -> Numbers:
    return numbers(range(value, value + 1) for value in values)


def members(values: Numbers) -> list[int]:
    return sorted(value for part in values for value in part)


def size(values: Iterable[range]) -> int:
    return sum((part[-1] - part[0]) // part.step + 1 for part in values if part)


def between(values: Numbers, low: int, stop: int | None = None) -> Numbers:
    """Those from `low` up to, but without, `stop`."""
    return numbers(
        range(
            max(part.start, low + (part.start - low) % part.step),
            part.stop if stop is None else min(part.stop, stop),
            part.step,
        )
        for part in values
    )


def negated(values: Numbers) -> Numbers:
    return numbers(range(-part[-1], -part[0] + 1, part.step) for part in values)


class Division:
    """Divides sets of numbers, and gives up if they fall into too many products."""

    def __init__(self) -> None:
        self._known: dict[tuple[Numbers, int], list[tuple[Numbers, Numbers]]] = {}
        self._products = 0

    def __call__(self, values: Numbers, divisor: int) -> list[tuple[Numbers, Numbers]]:
        """Disjoint pairs of quotients and remainders that make up numbers from 0 on.

        A remainder of 0 stands in a pair of its own, since it is mostly left unsaid.
        """
        if (values, divisor) not in self._known:
            by_remainders: dict[Numbers, list[range]] = {}
            for quotients, parts in self._by_quotients(values, divisor).items():
                union = numbers(parts)
                for rest in filter(None, (between(union, 0, 1), between(union, 1))):
                    by_remainders.setdefault(rest, []).append(quotients)
            self._known[values, divisor] = [
                (numbers(parts), rest) for rest, parts in by_remainders.items()
            ]
        return self._known[values, divisor]

    def _by_quotients(self, values: Numbers, divisor: int) -> dict[range, list[range]]:
        found: dict[range, list[range]] = {}
        for part in values:
            for quotients, remainders in _products(part, divisor):
                self._products += quotients not in found
                if self._products > MAX_PRODUCTS:
                    raise ValueError(
                        f"in words, these numbers fall into over {MAX_PRODUCTS:,}"
                        " cases; use a rounder step or a narrower range"
                    )
                found.setdefault(quotients, []).append(remainders)
        return found


def _products(part: range, divisor: int) -> Iterator[tuple[range, range]]:
    first, last = part[0] // divisor, part[-1] // divisor
    period = part.step // gcd(part.step, divisor)
    value = part[0]
    while value <= part[-1]:
        quotient, remainder = divmod(value, divisor)
        stop = min(divisor, part[-1] - quotient * divisor + 1)
        remainders = range(remainder, stop, part.step)
        inner = first < quotient < last
        yield range(quotient, last if inner else quotient + 1, period), remainders
        value += size([remainders]) * part.step
        if first + period < value // divisor < last:
            value = between((part,), last * divisor)[0].start
