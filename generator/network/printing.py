"""The pieces of a network as a `.ern` file writes them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal

from .model import (
    Classic,
    Condition,
    Count,
    Formula,
    Group,
    Name,
    Order,
    Repeat,
    Value,
    Words,
)

_SHOWN_RANGES = 4
_JOINTS = {"choice": (" | ", 0), "any order": (" & ", 1), "sequence": (" ", 2)}
_POSTFIXES = {Count(0, 1): "?", Count(0, None): "*", Count(1, None): "+"}


def _quoted(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


def value_text(value: Value) -> str:
    if isinstance(value, bool):
        return "@true" if value else "@false"
    if isinstance(value, str) and not re.fullmatch(r"[^\W\d]\w*", value):
        return _quoted(value)
    return str(value)


def numbers_text(ranges: Sequence[range], scale: int) -> str:
    """Scaled ranges for the people who speak: "a number from 0 to 100"."""

    def plain(value: int) -> str:
        return f"{(Decimal(value) / scale).normalize():f}"

    def one(values: range) -> str:
        if values[0] == values[-1]:
            return plain(values[0])
        steps = f" in steps of {plain(values.step)}" * (values.step != scale)
        return f"from {plain(values[0])} to {plain(values[-1])}{steps}"

    if len(ranges) > _SHOWN_RANGES:
        return (
            f"one of some numbers from {plain(ranges[0][0])} to {plain(ranges[-1][-1])}"
        )
    noun = "the number" if ranges[0][0] == ranges[0][-1] else "a number"
    return f"{noun} {' or '.join(map(one, ranges))}"


def count_text(count: Count) -> str:
    if count.low == count.high:
        return f"{{{count.low}}}"
    return f"{{{count.low},{count.high or ''}}}"


def condition_text(condition: Condition) -> str:
    path, (negated, values, intervals) = ".".join(condition.path), condition.test
    items = [*map(value_text, values), *(f"{low}..{high}" for low, high in intervals)]
    if len(items) == 1 and values:
        return f"{path} {'!=' if negated else '='} {items[0]}"
    listed = items[0] if len(items) == 1 else f"({', '.join(items)})"
    return f"{path} {'not in' if negated else 'in'} {listed}"


def formula_text(formula: Formula, nested: bool = False) -> str:
    kind = formula[0]
    if kind == "const":
        return value_text(formula[1])
    if kind == "path":
        return ".".join(formula[1:])
    left = formula_text(formula[1], kind not in ("if", "else"))
    right = formula_text(formula[2], True)
    text = f"if {left} then {right}" if kind == "if" else f"{left} {kind} {right}"
    return f"({text})" if nested else text


def order_text(order: Order, binding: int = 0) -> str:
    """A modality's expression; a classic one without its matrix."""
    if isinstance(order, Name):
        return order.text
    if isinstance(order, Words):
        return _quoted(" ".join(order.words))
    if isinstance(order, Classic):
        return (
            "{ " + " ".join(f"{need} {name.text}" for name, need in order.roles) + " }"
        )
    if isinstance(order, Group) and order.kind == "bracket":
        return "{}<{}>".format(*map(order_text, order.operands))
    if isinstance(order, Group) and order.kind == "attached":
        text = order_text(operand := order.operands[0], len(_JOINTS))
        return f"~({text})" if isinstance(operand, Repeat) else f"~{text}"
    if isinstance(order, Group):
        joint, own = _JOINTS[order.kind]
        text = joint.join(order_text(operand, own + 1) for operand in order.operands)
        return f"({text})" if own < binding else text
    postfix = _POSTFIXES.get(order.count) or count_text(order.count)
    return order_text(order.operand, len(_JOINTS)) + postfix
