"""The unmerged grammar of a goal: flat rules for small modalities, else left-linear."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Literal, NamedTuple

from ..runtime.text.descriptions import HELP
from ..source.limits import MAX_RULES
from .expansion import Expansion
from .layout import Arc, Layout, Phrases
from .terms import Letter
from .unlisted import Entry, with_numbers_joined
from .views import View

WORD_HYPOTHESIS = "H_WORTHYP"


class Item(NamedTuple):
    """A symbol of a right side. With no letter it is a helper or a choice's option."""

    letter: Letter | None
    node: Node | None = None


@dataclass(eq=False)
class Node:
    """A nonterminal before merging. One of kind `words` has entries, not rules."""

    kind: Literal["concept", "helper", "choice", "class", "words"]
    name: str
    view: View | None = None
    rules: list[list[Item]] = field(default_factory=list)
    entries: tuple[Entry, ...] = ()
    apart: bool = False  # whether its entries mean more than their words say

    @property
    def children(self) -> list[Node]:
        return [item.node for rule in self.rules for item in rule if item.node]


class RuleWriter:
    def __init__(self, expansion: Expansion) -> None:
        self._expansion = expansion
        self._nodes: dict[Hashable, Node] = {}
        self._layouts: dict[View, Layout] = {}
        self._entries: dict[View, dict[object, list[tuple[int, Entry]]]] = {}
        self._pending: list[tuple[Node, Callable[[], Iterator[list[Item]]]]] = []
        self._size = 0

    def write(self, goal: str, views: Sequence[View]) -> Node:
        """The start symbol, for a goal that these views stand for."""
        signatures = self._expansion.signatures
        options = [Phrases(v, frozenset(signatures[v])) for v in views if signatures[v]]
        root = self._choice(goal, tuple(options))
        while self._pending:
            node, rules = self._pending.pop()
            node.rules = list(rules())
            self._count(node, len(node.rules))
        return root

    def _count(self, node: Node, rules: int) -> None:
        self._size += rules
        if self._size > MAX_RULES:
            raise self._expansion.report.fatal(
                self._expansion.network.location_of(node.name),
                f"at {node.name}, the grammar passes the limit of {MAX_RULES:,} rules",
            )

    def _node(
        self, key: Hashable, node: Node, rules: Callable[[], Iterator[list[Item]]]
    ) -> Node:
        if key not in self._nodes:
            self._nodes[key] = node
            self._pending.append((node, rules))
        return self._nodes[key]

    def _choice(self, name: str, options: tuple[Phrases, ...]) -> Node:
        if len(options) == 1:
            return self._phrases(options[0])
        return self._node(
            options,
            Node("choice", name),
            lambda: ([Item(None, self._phrases(option))] for option in options),
        )

    def _phrases(self, phrases: Phrases) -> Node:
        view = phrases.view
        if phrases in self._nodes:
            return self._nodes[phrases]
        if view in self._expansion.word_sets:
            node = Node("class", view.name, view)
            return self._node(phrases, node, lambda: self._class_rules(node, phrases))
        node = Node("concept", view.name, view)
        return self._node(phrases, node, lambda: self._concept_rules(phrases))

    def _class_rules(self, node: Node, phrases: Phrases) -> Iterator[list[Item]]:
        view, signatures = phrases
        if view not in self._entries:
            groups = self._entries[view] = {}
            admitted = self._expansion.word_sets[view].signatures
            for index, (text, signature) in enumerate(admitted.items()):
                groups.setdefault(signature, []).append((index, text))
        listed = sorted(pair for one in signatures for pair in self._entries[view][one])
        entries = with_numbers_joined(entry for _, entry in listed)
        key = view.name, entries
        if key not in self._nodes:
            apart = HELP in self._expansion.network.classes[view.name].attributes
            apart |= not all(isinstance(entry, str) for entry in entries)
            self._nodes[key] = Node("words", WORD_HYPOTHESIS, view, [], entries, apart)
            self._count(node, len(entries))
        yield [Item(None, self._nodes[key])]

    def _layout(self, view: View) -> Layout:
        if view not in self._layouts:
            expansion = self._expansion
            hosts = {letter.within for letter in expansion.parts(view)}
            owners = [view, *(expansion.host_view(view, within) for within in hosts)]
            has_registers = any(expansion.views.plan(v).arguments for v in owners)
            self._layouts[view] = Layout(expansion.machines[view], has_registers)
        return self._layouts[view]

    def _concept_rules(self, phrases: Phrases) -> Iterator[list[Item]]:
        view = phrases.view
        layout = self._layout(view)
        final = layout.final_states(phrases.signatures)
        if layout.flat:
            yield from self._flat_rules(view, final)
            return
        for state in final:
            if layout.fan_out[state] or state == 0:
                yield self._prefix(view, state)
            else:
                yield from self._helper_rules(view, state)

    def _flat_rules(self, view: View, final: list[int]) -> Iterator[list[Item]]:
        layout, rank = self._layouts[view], self._expansion.orders(view.name).rank
        ranked = []
        for state in final:
            alternative = layout.endings[state].alternative
            for path in layout.paths_to(state):
                order = rank(alternative, [arc.letter for arc in path])
                for choice in product(*map(self._options, path)):
                    targets = [target for target, _ in choice]
                    ranked.append((order, targets, [item for _, item in choice]))
        return (rule for *_, rule in sorted(ranked, key=lambda entry: entry[:2]))

    def _options(self, arc: Arc) -> list[tuple[int, Item]]:
        """The symbols that an arc stands for, each with the place of its target."""
        place = arc.letter.fillers.index
        return [
            (place(filler.view.name), Item(arc.letter, self._phrases(filler)))
            for filler in arc.fillers
        ] or [(0, Item(arc.letter))]

    def _helper_rules(self, view: View, state: int) -> Iterator[list[Item]]:
        layout = self._layouts[view]
        for arc in layout.arriving[state]:
            arcs = [arc]
            # A state on a plain chain needs no helper.
            while (
                len(layout.arriving[source := arcs[-1].source]) == 1
                and layout.fan_out[source] == 1
                and source not in layout.endings
            ):
                arcs += layout.arriving[source]
            items = [
                Item(letter, self._choice(view.name, fillers) if fillers else None)
                for _, letter, fillers in reversed(arcs)
            ]
            yield self._prefix(view, source) + items

    def _prefix(self, view: View, state: int) -> list[Item]:
        """The symbol, if any, for all that leads to a state."""
        if state == 0:
            return []
        helper = self._nodes.get((view, state)) or self._node(
            (view, state),
            Node("helper", view.name, view),
            lambda: self._helper_rules(view, state),
        )
        return [Item(None, helper)]
