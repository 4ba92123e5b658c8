"""The numbers of a class in digits, as an automaton over their bytes.

The first characters of a number leave it an interval for each count of digits that may
still follow. They can be finished if one of those holds a number of the class.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from ..runtime.text.forms import Digits
from .spellings import Listed, Node

_MINUS = "-\u2212\u2013"
_MAX_DIGITS = 40  # before the decimal mark, and after it


class Numbers:
    def __init__(self, digits: Digits) -> None:
        self.digits = digits
        points, groups = digits.decimal_mark + ".", digits.group_marks
        self.alphabet = "0123456789+" + _MINUS + points + groups
        sign, point = f"([+{re.escape(_MINUS)}]?)", f"[{re.escape(points)}]"
        mark = f"[{re.escape(groups)}]" if groups else "(?!)"
        grouped = rf"[1-9]\d{{0,2}}(?:{mark}\d{{2,3}})*{mark}"
        some = rf"\d{{0,{_MAX_DIGITS}}}"
        self._plain = re.compile(f"{sign}({some})")
        self._grouped = re.compile(rf"{sign}({grouped}(\d{{0,3}}))")
        self._decimal = re.compile(rf"{sign}({some}|{grouped}\d{{3}}){point}({some})")
        self.start = _Begun(self, "", None)

    def can_finish(self, text: str) -> bool:
        scale, ranges = self.digits.scale, self.digits.ranges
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
        if match := self._plain.fullmatch(text):
            yield match[1], match[2], [*range(_MAX_DIGITS + 1 - len(match[2]))]
        if match := self._grouped.fullmatch(text):
            # The last group has three digits, and one before it two or three.
            lack = 3 - len(match[3])
            yield match[1], match[2], [
                shift
                for shift in range(lack, _MAX_DIGITS)
                if shift - lack not in ((1,) if lack else (1, 2, 4))
            ]
        if match := self._decimal.fullmatch(text):
            yield match[1], match[2] + match[3], [-len(match[3])]


class _Begun(Node):
    """After some characters, with digits as ASCII, and perhaps within another."""

    def __init__(self, numbers: Numbers, text: str, within: Node | None) -> None:
        self._numbers, self._text, self._within = numbers, text, within
        self.final = within is None and numbers.digits(text) is not None

    def _edges(self) -> dict[int, Node]:
        numbers, text = self._numbers, self._text
        within = self._within or _characters(
            "".join(c for c in numbers.alphabet if numbers.can_finish(text + c))
        )
        return {
            byte: (
                _Begun(numbers, text + node.words[0], None)
                if isinstance(node, Listed) and node.words
                else _Begun(numbers, text, node)
            )
            for byte, node in within.edges.items()
        }


def _meets(values: range, low: int, high: int) -> bool:
    """Whether an ascending range has a number from `low` to before `high`."""
    first = max(values.start, low + (values.start - low) % values.step)
    return first < min(high, values.stop)


@cache
def _characters(alphabet: str) -> Listed:
    """The trie of these characters, and of their like among other scripts' digits."""
    twins = {**_digits_of_all_scripts(), **{c: c for c in alphabet}}
    return Listed(sorted((c.encode(), d) for c, d in twins.items() if d in alphabet))


@cache
def _digits_of_all_scripts() -> dict[str, str]:
    found = filter(str.isdecimal, map(chr, range(0x20000)))
    return {digit: str(unicodedata.decimal(digit)) for digit in found}
