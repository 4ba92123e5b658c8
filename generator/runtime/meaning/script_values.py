"""ECMAScript's values and operators, as far as SISR tags are compiled.

Numbers are floats, objects dicts and arrays lists. What a tag that was not compiled may
have changed is `UNKNOWN`, and so is all that is computed from it.
"""

from __future__ import annotations

import math
import re
from decimal import Decimal
from typing import Any

UNDEFINED, UNKNOWN = object(), object()
_LONGEST_STRING = 1_000_000
_SCRIPT_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[-+]?Infinity"


def _primitive(value: Any) -> Any:
    if isinstance(value, dict):
        return "[object Object]"
    if not isinstance(value, list):
        return value
    if any(item is UNKNOWN or isinstance(item, list) for item in value):
        return UNKNOWN
    return ",".join("" if v in (None, UNDEFINED) else _script_text(v) for v in value)


def _script_text(value: Any) -> str:
    if value is None or value is UNDEFINED:
        return "null" if value is None else "undefined"
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, float):
        return str(_primitive(value))
    exact = Decimal(repr(value + 0)).normalize()
    return f"{exact:f}" if not value or 1e-6 <= abs(value) < 1e21 else f"{exact:e}"


def _script_number(value: Any) -> float:
    if not isinstance(value, str):
        return math.nan if value is UNDEFINED else float(value or 0)
    text = value.strip() or "0"
    if re.fullmatch(r"0[xX][0-9a-fA-F]{1,200}", text):
        return float(int(text, 16))
    return float(text) if re.fullmatch(_SCRIPT_NUMBER, text) else math.nan


def operated(operator: str, left: Any, right: Any) -> Any:
    left, right = _primitive(left), _primitive(right)
    if left is UNKNOWN or right is UNKNOWN:
        return UNKNOWN
    if operator == "+" and (isinstance(left, str) or isinstance(right, str)):
        text = _script_text(left) + _script_text(right)
        return text if len(text) <= _LONGEST_STRING else UNKNOWN
    first, second = _script_number(left), _script_number(right)
    if operator == "/":
        return first / second if second else UNKNOWN
    if operator == "*":
        return first * second
    return first + second if operator == "+" else first - second


def _array_index(key: str) -> int | None:
    return int(key) if re.fullmatch("0|[1-9][0-9]{0,9}", key) else None


def property_of(owner: Any, key: Any) -> Any:
    key = _primitive(key)
    if key is UNKNOWN or owner is UNKNOWN or owner is UNDEFINED or owner is None:
        return UNKNOWN
    name = _script_text(key)
    if isinstance(owner, dict):
        return owner.get(name, owner.get(UNKNOWN, UNDEFINED))
    if not isinstance(owner, (str, list)):
        return UNDEFINED
    if isinstance(owner, list) and UNKNOWN in owner[-1:]:
        return UNKNOWN
    if name == "length":
        return float(len(owner))
    index = _array_index(name)
    return owner[index] if index is not None and index < len(owner) else UNDEFINED


def set_property(owner: Any, key: Any, value: Any) -> None:
    key = _primitive(key)
    if isinstance(owner, dict) and key is UNKNOWN:
        owner.update(dict.fromkeys([*owner, UNKNOWN], UNKNOWN))
    elif isinstance(owner, dict):
        owner[_script_text(key)] = value
    elif isinstance(owner, list):
        index = None if key is UNKNOWN else _array_index(_script_text(key))
        if index is None or index > len(owner) or UNKNOWN in owner[-1:]:
            owner[:] = [UNKNOWN]
        else:
            owner[index : index + 1] = [value]


def python_values(values: list[Any]) -> list[Any]:
    """Copies in Python's terms, or `UNDEFINED`. Objects lose what has no value."""
    copies: dict[int, Any] = {}
    path: list[tuple[Any, Any, Any]] = [
        (values, iter(enumerate(values)), [UNDEFINED] * len(values))
    ]
    entered = set()
    result: list[Any] = path[0][2]
    while path:
        source, items, copy = path[-1]
        for key, value in items:
            if isinstance(value, float):
                whole = value.is_integer() and abs(value) <= 2**53
                value = int(value) if whole else value
                value = value if math.isfinite(value) else UNDEFINED
            elif isinstance(value, list) and any(item is UNKNOWN for item in value):
                value = UNKNOWN
            if value is UNKNOWN or value is UNDEFINED or id(value) in entered:
                continue
            if not isinstance(value, (dict, list)):
                copy[key] = value
            elif id(value) in copies:
                copy[key] = copies[id(value)]
            else:
                inner: Any = {} if isinstance(value, dict) else [None] * len(value)
                members = value.items() if isinstance(value, dict) else enumerate(value)
                copy[key] = copies[id(value)] = inner
                entered.add(id(value))
                path.append((value, iter(members), inner))
                break
        else:
            entered.discard(id(source))
            path.pop()
    return result
