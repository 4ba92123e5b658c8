"""Reading an item's back pointers out as a path and a tree."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..core.tree import Derivation
from .chart_items import Arc, Item
from .model import Edge, Link, edge_of
from .rule_network import Gap, RuleNetwork, symbol_of
from .words import WordSense

# The rule of a slot that is missing from a tree.
NO_RULE = -2


class TracedWord(NamedTuple):
    """A step of a path: a word that is heard, skipped or supplied, or a filler."""

    word: str  # empty for a filler
    link: Link | None  # None if it is supplied
    sense: WordSense | None = None
    skipped: bool = False


class TracedSpan(NamedTuple):
    """A completed goal over the words that are kept."""

    label: Any
    start: int
    end: int
    damaged: bool  # whether a word is supplied or a slot missing in it


class Trace(NamedTuple):
    steps: list[TracedWord]
    # (label, tree) of each goal that was completed outside all others
    trees: list[tuple[Any, Derivation]]
    spans: list[TracedSpan]  # inner ones first
    missing: list[str]

    @property
    def damaged(self) -> bool:
        return any(span.damaged for span in self.spans)

    @property
    def disagreeing(self) -> list[str]:
        words = self.words
        spans = (s for s in self.spans if getattr(s.label, "disagrees", False))
        return [word for span in spans for word in words[span.start : span.end]]

    @property
    def edges(self) -> list[Edge]:
        edges = [edge_of(step.link) for step in self.steps if step.link]
        return list({id(edge): edge for edge in edges}.values())

    @property
    def skips(self) -> int:
        return sum(step.skipped for step in self.steps)

    @property
    def words(self) -> list[str]:
        return [step.word for step in self.kept]

    @property
    def supplied(self) -> list[str]:
        return [step.word for step in self.steps if not step.link]

    @property
    def heard(self) -> list[TracedWord]:
        return [step for step in self.steps if step.word and step.link]

    @property
    def kept(self) -> list[TracedWord]:
        return [step for step in self.steps if step.word and not step.skipped]


def _history(last: Item) -> list[Item | None]:
    """The items that led to one, in spoken order. None opens a call that completes."""
    history: list[Item | None] = []
    outer: list[Item | None] = []
    item: Item | None = last
    moved = None  # the root's way to the first word, which comes before all calls
    while item:
        if item.step is not None:
            history.append(item)
            if isinstance(item.step, Item):
                outer.append(item.previous)
            item = item.step if isinstance(item.step, Item) else item.previous
            continue
        moved = item.previous or moved
        if outer:
            history.append(None)
            item = outer.pop()
        elif item.call.caller:
            item = item.call.caller
        else:
            item, moved = moved, None
    return history[::-1]


def trace_of(last: Item, network: RuleNetwork) -> Trace:
    trace = Trace([], [], [], [])
    levels = [(0, 0, trace.trees)]
    position = gaps = 0
    for item in _history(last):
        if item is None:
            levels.append((position, gaps, []))
            continue
        step, label, start, rule, children = item.step, item.label, position, -1, []
        if isinstance(step, Gap):
            gaps += bool(step.supplies and (step.word or step.slots))
            trace.missing.extend(step.slots)
            if step.word:
                trace.steps.append(TracedWord(step.word, None))
                position += 1
            else:
                rule = NO_RULE
        elif isinstance(step, Arc):
            if step.link:
                skipped = bool(step.word) and not label
                trace.steps.append(
                    TracedWord(step.word, step.link, step.sense, skipped)
                )
            if not label:
                continue
            position += 1
        else:
            start, gaps_before, parts = levels.pop()
            if symbol_of(label) >= network.tables.first_nonterminal:
                rule = network.expansions[label][tuple(part for part, _ in parts)]
                children = [tree for _, tree in parts]
            trace.spans.append(TracedSpan(label, start, position, gaps > gaps_before))
        levels[-1][2].append((label, (rule, start, position, children)))
    return trace
