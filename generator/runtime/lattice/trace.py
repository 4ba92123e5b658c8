"""Reading a chart entry's back pointers out as a path and a tree."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..core.tree import Derivation
from .chart_items import ChartEntry
from .model import Edge, Link, edge_of
from .rule_network import Gap, RuleNetwork, symbol_of

# The rule of a slot that is missing from a tree.
NO_RULE = -2


class TracedWord(NamedTuple):
    """A step of a path: a word that is heard, skipped or supplied, or a filler."""

    word: str  # empty for a filler
    link: Link | None  # None if it is supplied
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
        kept = self.kept
        spans = (s for s in self.spans if getattr(s.label, "disagrees", False))
        return [step.word for span in spans for step in kept[span.start : span.end]]

    @property
    def edges(self) -> list[Edge]:
        edges = [edge_of(step.link) for step in self.steps if step.link]
        return list({id(edge): edge for edge in edges}.values())

    @property
    def skips(self) -> int:
        return sum(step.skipped for step in self.steps)

    @property
    def heard(self) -> list[TracedWord]:
        return [step for step in self.steps if step.word and step.link]

    @property
    def kept(self) -> list[TracedWord]:
        return [step for step in self.steps if step.word and not step.skipped]


def _events(last: ChartEntry) -> list[tuple[Any, Any]]:
    """(label, step) in spoken order; (None, None) and (label, None) enclose a call."""
    events: list[tuple[Any, Any]] = []
    outer: list[ChartEntry] = []
    entry: Any = last
    lead = None
    while entry:
        back, label, step = entry[7:]
        if step and len(step) == 1:
            lead, step = step[0], None
        if step is None and outer:
            events.append((None, None))
            entry = outer.pop()
        elif step is None:
            entry = entry[4].caller  # of a call that is not complete
            if entry is None:
                entry, lead = lead, None
        elif len(step) == len(entry):
            events.append((label, None))
            outer.append(back)
            entry = step
        else:
            events.append((label, step))
            entry = back
    return events[::-1]


def trace_of(entry: ChartEntry, network: RuleNetwork) -> Trace:
    trace = Trace([], [], [], [])
    levels = [(0, 0, trace.trees)]
    position = gaps = 0
    for label, step in _events(entry):
        tree: Derivation
        gaps += isinstance(step, Gap) and bool(step.word or step.slots)
        if step is None and label is None:
            levels.append((position, gaps, []))
            continue
        if step is None:
            start, gaps_before, children = levels.pop()
            tree = -1, start, position, ()
            if symbol_of(label) >= network.tables.first_nonterminal:
                rule = network.expansions[label][tuple(c[0] for c in children)]
                tree = rule, start, position, [child[1] for child in children]
            trace.spans.append(TracedSpan(label, start, position, gaps > gaps_before))
        elif isinstance(step, Gap) and not step.word:
            trace.missing.extend(step.slots)
            tree = NO_RULE, position, position, ()
        elif isinstance(step, Gap) or label:
            supplied = isinstance(step, Gap)
            heard = (step.word, None) if supplied else (step[3], step[2])
            trace.steps.append(TracedWord(*heard))
            tree = -1, position, position + 1, ()
            position += 1
        else:
            if step[2]:
                trace.steps.append(TracedWord(step[3], step[2], bool(step[3])))
            continue
        levels[-1][2].append((label, tree))
    return trace
