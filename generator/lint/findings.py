"""What `aslgen check` reports."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from ..runtime.text.diagnostics import Location

Kind = Literal["unreachable", "unused-words", "unused-role", "ambiguous"]
_SHOWN_WORDS = 10


class Finding(NamedTuple):
    kind: Kind
    location: Location
    message: str
    details: Mapping[str, Any]  # further JSON keys, by kind
    notes: tuple[str, ...] = ()  # lines to show below the source line


def listed(words: list[str]) -> str:
    """The first few words, for a message."""
    shown = ", ".join(f'"{word}"' for word in words[:_SHOWN_WORDS])
    more = len(words) - _SHOWN_WORDS
    return f"{shown} and {more:,} more" if more > 0 else shown
