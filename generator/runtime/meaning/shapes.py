"""A network's rows of meaning, unpacked on first use.

A view is a concept or word class under the restrictions of one context. A shape is a
nonterminal as it was before identical rules were merged: it knows its view, and the
role and shape of each symbol in its rules. So a tree is read from the top down. The
`meaning` of a concept's rule is its index among the alternatives of the shape.
"""

from __future__ import annotations

import zlib
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ..core.attributes import Features, Formula, ReadingFilter, narrowed_formula
from ..core.rows import Memo
from ..core.tables import Tables

# A rule that takes an unlisted entry means this, and the scale of its number words.
OPEN_ENTRY = "open"


def entry_shard(text: str, shards: int) -> int:
    """Which of its class's rows holds an entry's readings."""
    return zlib.crc32(text.encode("utf-8", "replace")) % shards


class WordView:
    """A word class in one context. It is its own shape."""

    def __init__(self, row: Mapping[str, Any], shards: Memo[Any]) -> None:
        self.concept: str = row["class"]
        # The attributes that agreement, or a restriction on a computed value, reads.
        self.observed: list[str] = row.get("observed", [])
        self.open: bool = row.get("open", False)  # whether it has unlisted entries
        self.filter = ReadingFilter(
            row.get("tests", ()), self.observed, row.get("wildcards", {})
        )
        self._shards = shards
        self._rows: list[int] = row.get("entries", [])
        # Whether the spelling is all there is to say about an entry.
        self.bare = not (self._rows or self.observed or self.open)
        self.choices: Memo[dict[Features, dict[str, Any]]] = Memo(self._choices)

    def entries(self) -> list[str]:
        """The entries with attributes that pass the restrictions, agreeing or not."""
        first, count = self._rows or (0, 0)
        shards = (self._shards[row] for row in range(first, first + count))
        return [text for shard in shards for text in shard if self.choices[text]]

    def readings(self, text: str) -> list[dict[str, Any]]:
        """All that an entry is listed with, whether this context admits it or not."""
        found = None
        if self._rows:
            row = self._rows[0] + entry_shard(text, self._rows[1])
            found = self._shards[row].get(text)
        return found or [{}]

    def _choices(self, text: str) -> dict[Features, dict[str, Any]]:
        return self.filter.choices(text, self.readings(text))


class Constraints:
    """A network with agreement, or tests of computed values, names a subclass."""

    def __init__(self, *arguments: Any) -> None:
        raise NotImplementedError


class ConceptView:
    """A concept in one context."""

    def __init__(self, concept: Mapping[str, Any], registers: Any) -> None:
        self.concept: str = concept["name"]
        # Roles: the slots, the plain parts through which slots rise, those that can
        # repeat, and those that every modality demands.
        self.slots = frozenset(concept.get("slots", ()))
        self.rising = frozenset(concept.get("rising", ()))
        self.repeated = frozenset(concept.get("repeated", ()))
        self.obligatory = frozenset(concept.get("obligatory", ()))
        # The slots, its own or risen, whose value is a list.
        self.lists = frozenset(concept.get("lists", ()))
        self.defaults: dict[str, Any] = concept.get("defaults", {})
        self.formulas: dict[str, Formula] = concept.get("attributes", {})
        # The attributes that are slots too.
        self.reported: list[str] = concept.get("reported", [])
        self.registers = registers
        self.bare = not (self.defaults or self.formulas or self.registers)
        # By the roles that are spoken: the formulas that can then have a value.
        self.narrowed = Memo(self._narrowed)

    def _narrowed(self, roles: Collection[str]) -> list[tuple[str, Formula]]:
        pairs = ((n, narrowed_formula(f, roles)) for n, f in self.formulas.items())
        return [(name, formula) for name, formula in pairs if formula]


class ShapeStep(NamedTuple):
    """What the symbol at a position of a rule's right side stands for.

    With a shape but no role it continues the same frame: it holds the parts before.
    `within` lists the (role, tag, row of the view) of the discontinuous constituents
    that the symbol lies in. Only in those has a literal word a step, with no shape,
    and there a step of position -1 ends the innermost.
    """

    position: int
    role: str | None = None
    shape: int | None = None
    within: Sequence[Sequence[Any]] = ()


class Shape:
    """Without a view it is a choice: each alternative is one step, to a target."""

    __slots__ = ("alternatives", "view")

    def __init__(self, view: ConceptView | None, alternatives: Sequence[Any]) -> None:
        self.view = view
        self.alternatives: Memo[list[ShapeStep]] = Memo(
            lambda index: [ShapeStep(*step) for step in alternatives[index]]
        )


class Meaning:
    """Shapes and views by their row; row 0 names the goal's shape."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._rows = Memo(lambda row: tables.meaning[row])
        self.shapes: Memo[Shape | WordView] = Memo(self._shape)
        self.views: Memo[ConceptView] = Memo(self._view)

    @cached_property
    def goal(self) -> int:
        return int(self._rows[0]["goal"])

    def constituents(self) -> dict[str, list[tuple[int, int]]]:
        """The (nonterminal, shape) pairs that can stand for each concept or class."""
        first = self._tables.first_nonterminal + 1
        return {
            name: [(first + index, shape) for index, shape in pairs]
            for name, pairs in self._rows[self._rows[0]["constituents"]].items()
        }

    def _shape(self, index: int) -> Shape | WordView:
        row = self._tables.meaning[index]
        if isinstance(row, dict):
            return WordView(row, self._rows)
        return Shape(None if row[0] is None else self.views[row[0]], row[1])

    def _view(self, index: int) -> ConceptView:
        row = self._tables.meaning[index]
        given = row.get("registers")
        registers = given and self._tables.part(Constraints)(*given)
        return ConceptView(self._rows[row["concept"]], registers)
