"""Two readings of one sentence that mean different things.

A second reading comes from a second tree, or from a word that is listed with several
attributes which its place does not decide between.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from ..network.model import Network, Reading, operands
from ..runtime.core.attributes import Features
from ..runtime.core.graphs import components
from ..runtime.core.lexicon import Lexicon
from ..runtime.core.tables import Tables
from ..runtime.core.tree import Derivation
from ..runtime.meaning.engine import Engine
from ..runtime.meaning.frame import Frame
from ..runtime.meaning.network_frames import NetworkFrames
from ..runtime.meaning.shapes import WordView

_MAX_TREES = 16
# How often the readings of one entry in one context are tried.
_TRIALS_PER_ENTRY = 2


class Clash(NamedTuple):
    preferred: Frame
    other: Frame
    rule: int | None = None  # the preferred tree's rule where the two part
    entry: Frame | None = None  # or the word that is read in two ways


class Reader:
    """A network's readings differ in their slots, a plain grammar's in their frames."""

    def __init__(self, engine: Engine, network: Network | None) -> None:
        self._engine = engine
        self._by_slots = network is not None
        self._pinning = _PinningFrames(engine.tables)
        self._trials: Counter[tuple[WordView, str]] = Counter()
        self._telling = _attributes_in_slots(network) if network else set()
        # The words of the entries whose readings might give different slots.
        self.undecided = {
            word
            for words in (network.classes.values() if network else ())
            for text, readings in words.entries.items()
            if list(_narrowed(readings, self._telling))
            for word in text.split()
        }

    def trees(self, words: Sequence[str]) -> list[Derivation]:
        return list(islice(self._engine.forest(words)._derivations(), _MAX_TREES))

    def clashes(self, words: Sequence[str], trees: list[Derivation]) -> Iterator[Clash]:
        frames, lexicon = self._engine.frames, self._engine.lexicon
        if len(trees) > 1:
            first = frames.frame(trees[0], words, lexicon)
            for tree in trees[1:]:
                other = frames.frame(tree, words, lexicon)
                if other.slots != first.slots if self._by_slots else other != first:
                    yield Clash(first, other, _parting(trees[0], tree))
        if trees and not self.undecided.isdisjoint(words):
            yield from self._word_clashes(words, trees[0])

    def _word_clashes(self, words: Sequence[str], tree: Derivation) -> Iterator[Clash]:
        frames, lexicon = self._pinning, self._engine.lexicon
        first = frames.pinned(tree, words, lexicon, None)
        for entry, view in frames.entries:
            self._trials[view, entry.text] += 1
            if self._trials[view, entry.text] > _TRIALS_PER_ENTRY:
                continue
            for reading in _narrowed(view.readings(entry.text), self._telling):
                with suppress(_DisagreementError):
                    other = frames.pinned(tree, words, lexicon, (entry.start, reading))
                    if other.slots != first.slots:
                        yield Clash(first, other, entry=entry)


def _parting(left: Derivation, right: Derivation) -> int:
    """The rule of the first node at which two different trees differ."""
    pending = [(left, right)]
    while True:
        left, right = pending.pop()
        if left[0] != right[0] or [c[2] for c in left[3]] != [c[2] for c in right[3]]:
            return left[0]
        pending += reversed(list(zip(left[3], right[3])))


def _attributes_in_slots(network: Network) -> set[str]:
    """The names of the attributes on which the value of a slot may depend."""
    found = ["value"]
    sources: dict[str, list[str]] = defaultdict(list)
    for concept in network.concepts.values():
        for name, attribute in concept.attributes.items():
            read = [o[-1] for o in operands(attribute.formula) if o[0] == "path"]
            sources[name] += read
            found += read * attribute.reported
    return {name for names in components(found, sources.__getitem__) for name in names}


def _narrowed(readings: Sequence[Reading], telling: set[str]) -> Iterator[Reading]:
    """Each way to settle a choice that an entry leaves in the telling attributes."""
    told = [{n: v for n, v in reading.items() if n in telling} for reading in readings]
    differ = any(attributes != told[0] for attributes in told)
    for reading, attributes in zip(readings, told):
        if differ:
            yield reading
        for name, values in attributes.items():
            if len(values) > 1:
                yield from ({**reading, name: (value,)} for value in values)


class _DisagreementError(Exception):
    """The pinned reading does not fit its place."""


class _PinningFrames(NetworkFrames):
    """Frames in which the entry at one position has one given reading."""

    def __init__(self, tables: Tables) -> None:
        super().__init__(tables)
        self._pin: tuple[int, Reading] | None = None
        self.entries: list[tuple[Frame, WordView]] = []  # of the last unpinned frame

    def pinned(
        self,
        tree: Derivation,
        words: Sequence[str],
        lexicon: Lexicon,
        pin: tuple[int, Reading] | None,
    ) -> Frame:
        self._pin = pin
        if pin is None:
            self.entries = []
        return self.frame(tree, words, lexicon)

    def _readings(
        self, frame: Frame, view: WordView, node: Any, lexicon: Lexicon
    ) -> dict[Features, dict[str, Any]]:
        if self._pin is None:
            self.entries.append((frame, view))
        elif self._pin[0] == frame.start:
            return view.filter.choices(frame.text, [self._pin[1]])
        return super()._readings(frame, view, node, lexicon)

    def _options(
        self, instances: list[Any], lexicon: Lexicon
    ) -> dict[int, dict[Features, Any]]:
        options = super()._options(instances, lexicon)
        if self._pin and not all(options.values()):
            raise _DisagreementError
        return options
