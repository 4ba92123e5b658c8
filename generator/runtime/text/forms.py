"""The classes that a network defines by a form: digits, patterns and free text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import Any

from ..core.rows import Memo
from ..core.tables import Production
from ..core.tree import Derivation


class Digits:
    """The numbers of some ranges as a language writes them; a function of one word.

    The ranges hold integers, which are the numbers times `scale`.
    """

    def __init__(self, form: Mapping[str, Any]) -> None:
        self.ranges = [range(*bounds) for bounds in form["ranges"]]
        self.scale: int = form["scale"]
        self.decimal_mark: str = form["decimal_mark"]
        self.group_marks = groups = form["group_marks"]
        # A point also counts as the decimal mark wherever it cannot be grouping digits.
        point = r"\.(?!\d{3}$)" if "." in groups else r"\."
        groups += " " * any(map(str.isspace, groups))
        mark = f"[{re.escape(groups)}]" if groups else "(?!)"
        self._number = re.compile(
            rf"(?P<sign>[-+\u2212\u2013]?)(?=\D?\d)"
            rf"(?P<whole>\d{{0,40}}|(?!0)\d{{1,3}}(?:{mark}\d{{2,3}}){{0,12}}{mark}\d{{3}})"
            rf"(?:(?:{re.escape(self.decimal_mark)}|{point})(?P<fraction>\d{{1,40}}))?"
        )

    def __call__(self, word: str) -> int | float | None:
        match = self._number.fullmatch(word)
        if match is None:
            return None
        sign, whole, fraction = match.groups("")
        digits = whole if whole.isdigit() else re.sub(r"\D", "", whole)
        value, rest = divmod(int(digits + fraction) * self.scale, 10 ** len(fraction))
        value = value if sign in "+" else -value
        if rest or not any(value in values for values in self.ranges):
            return None
        return unscaled(value, self.scale)


def unscaled(value: int, scale: int) -> int | float:
    """A whole number stays an integer."""
    return value / scale if value % scale else value // scale


def numeral_value(tree: Derivation, rules: Memo[Production]) -> int:
    """The scaled value of number words. Each rule has a constant, and factors."""
    total, pending = 0, [(tree, 1)]
    while pending:
        (rule, _, _, children), weight = pending.pop()
        constant, factors = rules[rule].meaning
        total += weight * constant
        parts = [
            child for child in children if child[0] >= 0 and rules[child[0]].meaning
        ]
        pending += [(part, weight * factor) for part, factor in zip(parts, factors)]
    return total


class Pattern:
    def __init__(self, form: Mapping[str, Any]) -> None:
        self.regex = re.compile(unicodedata.normalize("NFC", form["pattern"]))

    def __call__(self, word: str) -> bool:
        return bool(word and self.regex.fullmatch(word))


def _is_text(word: str) -> bool:
    return isinstance(word, str) and bool(word.strip())


def form_function(form: Mapping[str, Any]) -> Callable[[str], Any]:
    """What says whether one word is of this form."""
    if form["kind"] == "text":
        return _is_text
    return Digits(form) if form["kind"] == "number" else Pattern(form)
