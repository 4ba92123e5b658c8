"""What a group of sentences asks of the context, as tests on bits.

Each distinct test has a bit: a key is `given`, its value is `among` some values, or is
`other` than them. The caller's context and each matched entry set the bits of the tests
that they pass, and these effects add up. A group needs some bits, and forbids others.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any


class ContextTests:
    def __init__(self, tests: Sequence[tuple[str, str, list[Any]]]) -> None:
        self._by_key: dict[str, list[tuple[int, str, list[Any]]]] = {}
        self._known: dict[tuple[str, str], int] = {}
        # The effect of a context that has all keys, and of one that has those whose
        # value no group cares about.
        self.all_given = self.any_value = 0
        for index, (key, kind, values) in enumerate(tests):
            self._by_key.setdefault(key, []).append((1 << index, kind, values))
        for of_key in self._by_key.values():
            given = sum(bit for bit, kind, _ in of_key if kind == "given")
            self.all_given |= given
            self.any_value |= given if len(of_key) == 1 else 0

    def effect(self, context: Mapping[str, Any]) -> int:
        effect = 0
        for key, value in context.items():
            if key in self._by_key:
                known = self._known.get((key, value)) if type(value) is str else None
                effect |= self._passed(key, value) if known is None else known
        return effect

    def _passed(self, key: str, given: Any) -> int:
        value = context_value(given)
        effect = sum(
            bit
            for bit, kind, values in self._by_key[key]
            if value is not None
            and (kind == "given" or (value in values) == (kind == "among"))
        )
        if type(given) is str and len(self._known) < 10_000:
            self._known[key, given] = effect
        return effect


def context_value(given: Any) -> Any:
    """Home Assistant may give a value as `{"value": …, "text": …}`."""
    return given.get("value") if isinstance(given, dict) else given


def group_admits(group: Mapping[str, Any], effect: int) -> bool:
    return not (effect & group.get("forbids", 0) or ~effect & group.get("needs", 0))
