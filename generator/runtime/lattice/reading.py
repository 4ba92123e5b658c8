"""Readings: a sentence that a lattice or a damaged text holds, and what it means."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..meaning.frame import Frame
from .model import Edge


class Reading(NamedTuple):
    """`words` are spelt as in the grammar, and include the `supplied` ones.

    `times` has each word's start and end, or None; `edges` is the path in the lattice.
    `missing` names obligatory slots, and `disagreeing` lists words that break an
    agreement. `confidence` is from 0 to 1. An unfinished reading has no `frame`.
    """

    words: list[str]
    cost: float
    slots: dict[str, Any]
    skipped: list[str]
    supplied: list[str]
    missing: list[str]
    disagreeing: list[str]
    confidence: float
    times: list[tuple[float, float] | None]
    frame: Frame | None
    edges: list[Edge]

    @property
    def text(self) -> str:
        return " ".join(self.words)

    @property
    def start(self) -> float | None:
        """When the first word begins."""
        return min((span[0] for span in self.times if span), default=None)

    @property
    def end(self) -> float | None:
        """When the last word ends."""
        return max((span[1] for span in self.times if span), default=None)

    def as_dict(self) -> dict[str, Any]:
        """All but the edges, as plain dicts and lists."""
        plain = self._asdict()
        del plain["edges"]
        plain["times"] = [span and list(span) for span in self.times]
        plain["frame"] = self.frame and self.frame.as_dict()
        return {**plain, "start": self.start, "end": self.end}

    def __repr__(self) -> str:
        return f"<Reading {self.text!r} at {self.cost:g}>"
