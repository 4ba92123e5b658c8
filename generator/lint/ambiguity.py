"""A bounded search for sentences that can be understood in two ways.

Ambiguity is undecidable. Tables without a conflict prove that there is none, unless a
class overlaps other words. Otherwise all short sentences are tried, then some that are
aimed at conflicts and rules, then random ones.
"""

from __future__ import annotations

import json
import time
from collections.abc import Hashable, Iterable
from itertools import islice
from typing import NamedTuple

from ..grammar.model import Grammar
from ..lalr.automaton import Automaton
from ..language.listing import Sentence
from ..language.stand_ins import Entries, with_stand_ins
from ..network.model import Network
from ..runtime.meaning.engine import Engine
from ..runtime.meaning.frame import Frame
from ..runtime.text.diagnostics import Location
from .candidates import MAX_WORDS, Candidates, through_conflicts
from .findings import Finding
from .overlap import overlapping_classes
from .readings import Clash, Reader

MAX_FINDINGS = 20
# A second tree may give the same slots by chance, so other words are tried as well.
_VARIATIONS = 2


class Budget(NamedTuple):
    sentences: int = 5_000
    seconds: int = 30  # of CPU time


class Extent(NamedTuple):
    """How far the search went."""

    proven: bool  # that no sentence has a second reading
    sentences: int
    length: int | None  # every pattern of up to so many words was tried; None is all
    stopped: bool  # by the clock or by the number of findings
    overlapping: list[str]  # the classes whose entries might give second readings


class AmbiguitySearch:
    """For a network, `automaton` and `engine` must be those of the unmerged grammar."""

    def __init__(
        self, automaton: Automaton, engine: Engine, network: Network | None
    ) -> None:
        self._automaton = automaton
        self._grammar = automaton.items.grammar
        self._network = network
        self._reader = Reader(engine, network)
        self._tables = engine.tables.whole
        self._findings: dict[Hashable, Finding] = {}
        self._tried: set[Sentence] = set()
        self._second_tree = False
        self._deadline = 0.0
        self._stopped = False

    def run(
        self, language: Grammar, entries: Entries, budget: Budget
    ) -> tuple[list[Finding], Extent]:
        """`entries` stand for the classes of the language."""
        self._deadline = time.process_time() + budget.seconds
        undecided = self._reader.undecided
        conflicts = any(self._automaton.conflicts)
        overlapping = overlapping_classes(self._grammar, self._tables, conflicts)
        if not (conflicts or undecided or overlapping):
            return [], Extent(True, 0, None, False, [])
        candidates = self._candidates = Candidates(with_stand_ins(language, entries))
        share = max(budget.sentences // 10, 1)
        length = self._try_shortest(4 * share)
        self._try(candidates.holding(undecided), share, vary=False)
        if length is not None:
            self._try(through_conflicts(self._automaton, entries), share)
            self._try(candidates.covering(), 2 * share)
            left = budget.sentences - len(self._tried)
            self._try(candidates.sampled(left), left)
        proven = length is None and not (self._second_tree or undecided or overlapping)
        extent = Extent(proven, len(self._tried), length, self._stopped, overlapping)
        return list(self._findings.values()), extent

    def _must_stop(self) -> bool:
        full = len(self._findings) >= MAX_FINDINGS
        self._stopped = full or time.process_time() > self._deadline
        return self._stopped

    def _try_shortest(self, most: int) -> int | None:
        """The length up to which every pattern was tried, or None for any length."""
        for count, sentence in enumerate(self._candidates.shortest()):
            if count == most or self._must_stop():
                return max(len(sentence) - 1, 0)
            self._examine(sentence, True)
        return None if self._candidates.all_short else MAX_WORDS

    def _try(self, sentences: Iterable[Sentence], most: int, vary: bool = True) -> None:
        short = (sentence for sentence in sentences if len(sentence) <= MAX_WORDS)
        fresh = (sentence for sentence in short if sentence not in self._tried)
        for sentence in islice(fresh, 0 if self._stopped else max(most, 0)):
            if self._must_stop():
                return
            self._examine(sentence, vary)

    def _examine(self, sentence: Sentence, vary: bool) -> None:
        self._tried.add(sentence)
        for turn in range(1 + _VARIATIONS):
            words = self._candidates.varied(sentence) if vary or turn else sentence
            trees = self._reader.trees(words)
            self._second_tree |= len(trees) > 1
            clashes = list(self._reader.clashes(words, trees))
            for clash in clashes:
                self._note(clash)
            if clashes or len(trees) < 2:
                return

    def _note(self, clash: Clash) -> None:
        """Keep the first sentence for each place and set of differing slots."""
        first, other = clash.preferred.slots, clash.other.slots
        names = frozenset(n for n in (*first, *other) if first.get(n) != other.get(n))
        key = self._place(clash), names
        if key not in self._findings and len(self._findings) < MAX_FINDINGS:
            self._findings[key] = _finding(clash, key[0], self._network is not None)

    def _place(self, clash: Clash) -> Location:
        if clash.entry and self._network:
            return self._network.classes[clash.entry.concept].places[clash.entry.text]
        rule = self._grammar.rules[(clash.rule or 1) - 1]
        return rule.location or self._grammar.location


def _finding(clash: Clash, location: Location, by_slots: bool) -> Finding:
    frames = clash.preferred, clash.other
    sentence = " ".join(clash.preferred._words)
    readings = [{"slots": frame.slots, "tree": _brackets(frame)} for frame in frames]
    shown = [
        json.dumps(frame.slots, ensure_ascii=False) if by_slots else _brackets(frame)
        for frame in frames
    ]
    difference = "slots" if by_slots else "trees"
    cause = f', as "{clash.entry.text}" has' if clash.entry else ""
    return Finding(
        "ambiguous",
        location,
        f'"{sentence}" has readings with different {difference}{cause}',
        {"sentence": sentence, "readings": readings},
        (f"preferred: {shown[0]}", f"other:     {shown[1]}"),
    )


def _brackets(root: Frame) -> str:
    """`(TRIP to (city: CITY Ulm))`, with the tags of a speech grammar in braces."""
    tokens: list[str] = []
    shown = 0  # words
    pending: list[tuple[str | None, Frame]] = [("", root)]  # None closes the frame
    while pending:
        label, frame = pending.pop()
        upto = frame.end if label is None else frame.start
        tokens += root._words[shown:upto]
        shown = max(shown, upto)
        if label is None:
            tokens += [f"{{{tag}}}" for tag in frame.attributes.get("tags", ())]
            tokens[-1] += ")"
            continue
        tokens.append(f"({label}{frame.concept}")
        parts = [
            ("" if role == part.concept else f"{role}: ", part)
            for role, filler in frame.roles.items()
            for part in (filler if isinstance(filler, list) else [filler])
        ]
        pending.append((None, frame))
        pending += sorted(parts, key=lambda pair: (-pair[1].start, -pair[1].end))
    return " ".join(tokens)
