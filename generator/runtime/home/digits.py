"""The numbers of a range, in digits as hassil reads them: `-5`, `21.5`, `21,5`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

_WRITTEN_NUMBER = re.compile(r"(-?)([0-9]+)(?:[.,]([0-9]+))?")


def leading_number(form: Mapping[str, Any], word: str) -> tuple[str, float] | None:
    """The digits that a word begins with and their value, if they are in the range."""
    match = _WRITTEN_NUMBER.match(word)
    if match is None:
        return None
    sign, whole, decimals = match.groups("")
    text, decimals = (match[0], decimals) if "tenths" in form else (sign + whole, "")
    if decimals[1:].strip("0"):
        return None
    tenths = int(sign + whole + (decimals[:1] or "0"))
    floor, tenth = divmod(tenths, 10)
    if floor in range(*form["range"]) and tenth in form.get("tenths", [0]):
        return text, range_value(form, tenths)
    return None


def range_value(form: Mapping[str, Any], tenths: int) -> float:
    """The value of a range's number. A whole one is an integer."""
    value: float = tenths / 10 if tenths % 10 else tenths // 10
    value *= form.get("multiplier", 1)
    return value if value % 1 else int(value)
