"""The numbers of a class in digits, as an automaton over their bytes.

The first characters of a number leave it an interval for each count of digits that may
still follow. They can be finished if one of those holds a number of the class.
"""

from __future__ import annotations

import re
import string
import unicodedata
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from .spellings import Node, Trie


class Notation(NamedTuple):
    """The numbers of a class, times `scale`, and the marks that they may have."""

    takes: Callable[[str], bool]
    ranges: tuple[range, ...]
    scale: int
    signs: str
    points: str
    longest: int  # in digits before the point, and after it
    groups: str = ""
    strict: bool = False  # only ASCII digits, and one before the point


class Numbers:
    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        marks = notation.signs, notation.points, notation.groups
        self.alphabet = string.digits + "".join(marks)
        sign, point, mark = (f"[{re.escape(m)}]" if m else "(?!)" for m in marks)
        grouped = rf"[1-9]\d{{0,2}}(?:{mark}\d{{2,3}})*{mark}"
        some = rf"\d{{0,{notation.longest}}}"
        whole = rf"\d{{{notation.strict:d},{notation.longest}}}|{grouped}\d{{3}}"
        self._plain = re.compile(f"({sign}|)({some})")
        self._grouped = re.compile(rf"({sign}|)({grouped}(\d{{0,3}}))")
        self._decimal = re.compile(f"({sign}|)({whole}){point}({some})")
        self.start = _Begun(self, "", None)

    def can_finish(self, text: str) -> bool:
        scale, ranges = self.notation.scale, self.notation.ranges
        for sign, written, shifts in self._readings(text):
            number = int(re.sub(r"\D", "", written) or 0)
            for shift in shifts:
                wide, narrow = scale * 10 ** max(shift, 0), 10 ** max(-shift, 0)
                low, high = (-(-n * wide // narrow) for n in (number, number + 1))
                if sign not in "+":
                    low, high = 1 - high, 1 - low
                if any(_meets(values, low, high) for values in ranges):
                    return True
        return False

    def _readings(self, text: str) -> Iterator[tuple[str, str, list[int]]]:
        """The sign, the digits, and the powers of ten that the last digit may have."""
        longest = self.notation.longest
        if match := self._plain.fullmatch(text):
            yield match[1], match[2], [*range(longest + 1 - len(match[2]))]
        if match := self._grouped.fullmatch(text):
            # The last group has three digits, and one before it two or three.
            lack = 3 - len(match[3])
            yield match[1], match[2], [
                shift
                for shift in range(lack, longest)
                if shift - lack not in ((1,) if lack else (1, 2, 4))
            ]
        if match := self._decimal.fullmatch(text):
            yield match[1], match[2] + match[3], [-len(match[3])]


class _Begun(Node):
    """After some characters, with digits as ASCII, and perhaps within another."""

    def __init__(self, numbers: Numbers, text: str, within: Node | None) -> None:
        self._numbers, self._text, self._within = numbers, text, within
        self.final = within is None and numbers.notation.takes(text)

    def _edges(self) -> dict[int, Node]:
        numbers, text = self._numbers, self._text
        within = self._within or _characters(
            "".join(c for c in numbers.alphabet if numbers.can_finish(text + c)),
            numbers.notation.strict,
        )
        return {
            byte: (
                _Begun(numbers, text + node.entries[0], None)
                if isinstance(node, Trie) and node.entries
                else _Begun(numbers, text, node)
            )
            for byte, node in within.edges.items()
        }


def _meets(values: range, low: int, high: int) -> bool:
    """Whether an ascending range has a number from `low` to before `high`."""
    first = max(values.start, low + (values.start - low) % values.step)
    return first < min(high, values.stop)


@cache
def _characters(alphabet: str, strict: bool) -> Trie[str]:
    """The trie of these characters, and of their like among other scripts' digits."""
    twins = {c: c for c in alphabet} | ({} if strict else _digits_of_all_scripts())
    return Trie(sorted((c.encode(), d) for c, d in twins.items() if d in alphabet))


@cache
def _digits_of_all_scripts() -> dict[str, str]:
    found = filter(str.isdecimal, map(chr, range(0x20000)))
    return {digit: str(unicodedata.decimal(digit)) for digit in found}
