"""Slots as SISR gives them: a stack machine runs each rule's compiled tags.

An instruction takes its operands from the stack and leaves its result there. No
instruction jumps or calls, so a tag takes as many steps as it is long.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from .actions import ACTS, BEGINS, ENDS, HEARD, ActionFrames, TreeEvent
from .frame import Frame
from .script_values import (
    UNDEFINED,
    UNKNOWN,
    operated,
    property_of,
    python_values,
    set_property,
)

_SCRIPT_CONSTANTS = {
    "true": True,
    "false": False,
    "null": None,
    "undefined": UNDEFINED,
    "unknown": UNKNOWN,
}


class _RuleScope:
    """One use of a rule. Its words are those of `heard` from `start` to `end`."""

    def __init__(self, heard: list[str]) -> None:
        self.heard, self.start = heard, len(heard)
        self.end: int | None = None
        self.rules: dict[str, Any] = {}
        self.variables: dict[str, Any] = {"out": {}, "rules": self.rules}
        # The last use of each rule that it refers to, and under "" that of any.
        self.parts: dict[str, _RuleScope] = {}
        self.latest: Any = UNDEFINED
        self.tagged = False

    @property
    def text(self) -> str:
        return " ".join(self.heard[self.start : self.end])

    def finish(self) -> Any:
        """Without a tag, its value is that of its last reference, or else its words."""
        self.end = len(self.heard)
        if self.tagged:
            return self.variables["out"]
        return self.latest if self.parts or self.latest is not UNDEFINED else self.text

    def run(self, code: Sequence[Sequence[Any]]) -> None:
        self.tagged = True
        stack: list[Any] = []
        for name, *arguments in code:
            if name in "+-*/":
                stack[-2:] = [operated(name, *stack[-2:])]
            elif name == "get":
                stack[-2:] = [property_of(*stack[-2:])]
            elif name == "set":  # This leaves the owner.
                set_property(*stack[-3:])
                del stack[-2:]
            else:
                stack.append(self._operand(name, *arguments))

    def _operand(self, name: str, argument: Any = None) -> Any:
        if name == "literal":
            return argument
        if name == "new":
            return [] if argument == "Array" else {}
        if name == "text":
            part = self if argument is None else self.parts.get(argument)
            return part.text if part else UNKNOWN
        if name == "latest":
            return self.latest
        return self.variables if name == "variables" else _SCRIPT_CONSTANTS[name]


class ScriptFrames(ActionFrames):
    def _interpret(self, root: Frame, events: Iterator[TreeEvent]) -> None:
        heard: list[str] = []
        scopes = [_RuleScope(heard)]
        frames, values = [], []
        for kind, item, number in events:
            if kind == HEARD:
                heard += item
                if number is not None:
                    scopes[-1].latest = float(number)
            elif kind == ACTS:
                scopes[-1].run(item[1:])
            elif kind == BEGINS and item:
                scopes.append(_RuleScope(heard))
            elif kind == ENDS and item:
                scope, above = scopes.pop(), scopes[-1]
                value = above.latest = above.rules[item.concept] = scope.finish()
                above.parts[""] = above.parts[item.concept] = scope
                frames.append(item)
                # The rule above may go on changing it.
                values.append(
                    value.copy() if isinstance(value, (dict, list)) else value
                )
        for frame, value in zip(frames, python_values(values)):
            if isinstance(value, dict):
                frame.slots = value
            elif value is not UNDEFINED:
                frame.slots = {"value": value}
                frame.attributes["value"] = value
