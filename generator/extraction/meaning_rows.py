"""Writing the rows of meaning that `runtime.meaning.shapes` reads."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from typing import Any

from ..network.model import Concept, WordClass
from ..network.occurrences import MANY, obligatory_roles, role_counts, slot_counts
from ..runtime.meaning.shapes import entry_shard
from .expansion import Expansion
from .merging import Merging
from .rules import Item, Node
from .views import View

_ENTRIES_PER_ROW = 64


class MeaningWriter:
    """`indices` has the place of each merged node among the nonterminals."""

    def __init__(
        self, expansion: Expansion, merging: Merging, indices: Mapping[Node, int]
    ) -> None:
        # Each concept that the goal stands for: its names, nonterminal and shape.
        self.goals: list[tuple[list[str], int, int]] = []
        self._expansion = expansion
        self._network = expansion.network
        self._merging = merging
        self._indices = indices
        self._slots = slot_counts(self._network)
        self._rows: list[Any] = [None]
        self._numbers: dict[Hashable, int] = {}
        self._pending: list[tuple[int, Callable[[], Any]]] = []
        self._constituents: dict[str, dict[tuple[int, int], None]] = defaultdict(dict)
        self._shards: dict[WordClass, list[int]] = {}

    def write(self, root: Node) -> list[Any]:
        goal = self._shape(root)
        for node in root.children if root.kind == "choice" else [root]:
            index = self._indices[self._merging.find(node)]
            self.goals.append(
                (self._network.ancestry(node.name), index, self._shape(node))
            )
        for number, make in self._pending:
            self._rows[number] = make()
        self._rows[0] = {"goal": goal, "constituents": len(self._rows)}
        self._rows.append({name: [*p] for name, p in self._constituents.items()})
        return self._rows

    def _row(self, key: Hashable, make: Callable[[], Any]) -> int:
        if key not in self._numbers:
            self._numbers[key] = len(self._rows)
            self._pending.append((len(self._rows), make))
            self._rows.append(None)
        return self._numbers[key]

    def _shape(self, node: Node) -> int:
        view = node.view
        if view and node.kind == "class":
            row = self._row(view, lambda: self._word_view(view))
        else:
            row = self._row(node, lambda: self._alternatives(node))
        if node.kind in ("concept", "class"):
            index = self._indices[self._merging.find(node)]
            for name in self._network.ancestry(node.name):
                self._constituents[name][index, row] = None
        return row

    def _alternatives(self, node: Node) -> list[Any]:
        view = self._view(node.view) if node.view else None
        return [view, [self._steps(node, r) for _, r in self._merging.rules(node)]]

    def _steps(self, node: Node, rule: list[Item]) -> list[Any]:
        steps = []
        position = 0
        for letter, child in rule:
            closes = letter is not None and letter.closes
            step: list[Any] = [
                -1 if closes else position,
                letter.role if letter else None,
                self._shape(child) if child else None,
            ]
            if letter and letter.within and node.view:
                view, hosts = node.view, []
                for role, tag, concept in letter.within:
                    view = self._expansion.views.below(view, role, concept)
                    hosts.append([role, tag, self._view(view)])
                steps.append([*step, hosts])
            elif child:
                steps.append(step)
            position += not closes
        return steps

    def _view(self, view: View) -> int:
        def make() -> dict[str, Any]:
            plan = self._expansion.views.plan(view)
            concept = self._row(plan.concept, lambda: self._concept(plan.concept))
            return _without_empty(concept=concept, registers=plan.arguments)

        return self._row(view, make)

    def _concept(self, concept: Concept) -> dict[str, Any]:
        roles, attributes = concept.roles.values(), concept.attributes.values()
        fillers = self._network.fillers
        return _without_empty(
            name=concept.name,
            slots=[role.name for role in roles if role.kind == "slot"],
            rising=[
                role.name
                for role in roles
                if role.kind != "slot"
                and any(map(self._slots.get, fillers(role.targets)))
            ],
            repeated=_many(role_counts(concept)),
            obligatory=sorted(obligatory_roles(concept)),
            lists=_many(self._slots[concept.name]),
            defaults={r.name: r.default for r in roles if r.default is not None},
            attributes={attribute.name: attribute.formula for attribute in attributes},
            reported=[attribute.name for attribute in attributes if attribute.reported],
        )

    def _word_view(self, view: View) -> dict[str, Any]:
        admitted = self._expansion.word_sets[view]
        words = admitted.words
        if words not in self._shards:
            self._shards[words] = self._write_entries(words)
        row = _without_empty(
            entries=self._shards[words],
            # The grammar sees to the spelling, except for a word that disagrees.
            tests=[t for t in admitted.tests if t[0] != "word" or admitted.observed],
            observed=admitted.observed,
            wildcards=admitted.wildcards,
        )
        if words.form or words.open_reading is not None:
            row["open"] = True
        return {"class": words.name, **row}

    def _write_entries(self, words: WordClass) -> list[int]:
        """The first of the rows that hold a class's readings, and their number."""
        used = {
            text
            for admitted in self._expansion.word_sets.values()
            if admitted.words is words
            for text in admitted.signatures
        }
        entries = {t: r for t, r in words.entries.items() if t in used and any(r)}
        if not entries:
            return []
        # A power of two, so that a new entry seldom moves the others.
        count = 1 << (len(entries) // _ENTRIES_PER_ROW).bit_length()
        shards: list[dict[str, Any]] = [{} for _ in range(count)]
        for text, readings in entries.items():
            shards[entry_shard(text, count)][text] = readings
        self._rows += shards
        return [len(self._rows) - count, count]


def _many(counts: Mapping[str, int]) -> list[str]:
    return sorted(name for name, count in counts.items() if count == MANY)


def _without_empty(**fields: Any) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value}
