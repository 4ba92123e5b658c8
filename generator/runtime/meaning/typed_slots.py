"""The way from a result's slots to the `TypedDict` that a module declares for them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypedDict, TypeVar, cast  # noqa: F401

_Declared = TypeVar("_Declared", bound=Mapping[str, object])


def slots_as(slots: Mapping[str, Any], declared: type[_Declared]) -> _Declared:
    """The same slots, for a type checker. Raises `TypeError` if they do not fit."""
    required: frozenset[str] = vars(declared)["__required_keys__"]
    wrong = (slots.keys() - declared.__annotations__.keys()) | (required - slots.keys())
    if wrong:
        raise TypeError(f"these are no {declared.__name__}, as {min(wrong)!r} shows")
    return cast(_Declared, slots)
