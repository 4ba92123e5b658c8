"""`requires_context` and `excludes_context`, as the bits of `runtime.home.context`."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from ..source.documents import Value


class Conditions:
    """Numbers the distinct tests that all groups of sentences make."""

    def __init__(self) -> None:
        self.tests: list[list[Any]] = []
        self._bits: dict[str, int] = {}

    def of(self, fields: Mapping[str, Value]) -> dict[str, Any]:
        """The bits that a group needs and forbids, and the keys that fill its slots."""
        needs, forbids, copies = 0, 0, {}
        for key, value, slot in _clauses(fields, "requires_context"):
            needs |= self._bit(key, "given", [])
            if value is not None:
                forbids |= self._bit(key, "other", value)
            if slot:
                copies[slot if isinstance(slot, str) else key] = key
        for key, value, _ in _clauses(fields, "excludes_context"):
            if value is not None:
                forbids |= self._bit(key, "among", value)
        found = {"needs": needs, "forbids": forbids, "copies": copies}
        return {name: member for name, member in found.items() if member}

    def _bit(self, key: str, kind: str, value: Any) -> int:
        test = [key, kind, value if isinstance(value, list) else [value]]
        bit = self._bits.setdefault(json.dumps(test), len(self.tests))
        if bit == len(self.tests):
            self.tests.append(test)
        return 1 << bit


def _clauses(fields: Mapping[str, Value], name: str) -> list[tuple[str, Any, Any]]:
    """Each key with its value or values, and the slot that it is copied to."""
    members = fields[name].table(name) if name in fields else {}
    plain = {key: member.plain() for key, member in members.items()}
    return [
        (key, v.get("value"), v.get("slot")) if isinstance(v, dict) else (key, v, None)
        for key, v in plain.items()
    ]
