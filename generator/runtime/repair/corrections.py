"""Of a slot that is said twice the later wins, even if the earlier is cheaper to keep.

The skipped words are searched for fillers of the slots, the longest first. One that
fits several slots goes to the slot with the same words beside it, or else the nearest.
Directly after a slot, its end alone will do: "nach Ulm, nein, Erlangen".
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from ..lattice.model import Edge, Lattice, chain_edges, edge_of
from ..lattice.places import SearchGraph
from ..lattice.search import LatticeSearch
from ..lattice.spotting import spotted_traces
from ..lattice.trace import Trace, TracedWord
from ..lattice.words import loose_spelling
from ..meaning.frame import Frame

_FILLERS_A_SLOT = 8
_EDITING_WORDS = 3


def edges_of_steps(steps: Iterable[TracedWord], skippable: bool = True) -> list[Edge]:
    """A chain of words that were heard, each as it was taken the first time."""
    senses: Iterable[Any] = (step.sense for step in steps)
    return chain_edges(
        sense._replace(parts=(), skippable=skippable) if sense else ""
        for sense in senses
    )


class _Filler(NamedTuple):
    slot: str
    words: range  # that were skipped
    shared: int = 0  # how many words of the earlier filler go before them


class Correction:
    """Words are known by their index among those heard, skipped or supplied."""

    def __init__(
        self,
        trace: Trace,
        frame: Frame,
        search: LatticeSearch,
        symbols: Mapping[str, Collection[int]],
    ) -> None:
        """`symbols` fill the slots. A slot that is a list keeps all its values."""
        self.trace, self.frame = trace, frame
        self._search = search
        self._symbols = {s: symbols[s] for s in symbols if s not in frame._lists}
        self._steps = [step for step in trace.steps if step.word]
        kept = [index for index, step in enumerate(self._steps) if not step.skipped]
        self.filled = {
            slot: range(kept[part.start], kept[part.end - 1] + 1)
            for slot, part, _ in frame._risen()
            if slot in self._symbols and isinstance(part, Frame)
            if len(part.text.split()) == part.end - part.start > 0
        }

    def steps(self) -> list[TracedWord] | None:
        """The heard words with later fillers in place of earlier ones, if any are."""
        later = {
            filler.slot: filler
            for filler in sorted(self._repeats(), key=lambda f: f.words[0])
            if self._is_later(filler)
        }
        moves = {self.filled[f.slot][f.shared :]: f.words for f in later.values()}
        moves = {
            old: new for old, new in moves.items() if self._keys(old) != self._keys(new)
        }
        return self._spliced(moves) if moves else None

    def _keys(self, words: range) -> list[str]:
        return [loose_spelling(self._steps[index].word) for index in words]

    def owner(self, heard: int) -> str | None:
        """The slot that the n-th heard word fills, or that it says another time."""
        index = [i for i, step in enumerate(self._steps) if step.link][heard]
        spans: Iterable[tuple[str, range]] = self.filled.items()
        if self._steps[index].skipped:
            spans = (filler[:2] for filler in self._repeats())
        return next((slot for slot, words in spans if index in words), None)

    def _repeats(self) -> Iterator[_Filler]:
        """The fillers of slots that are filled already. No word is in two."""
        fillers = sorted(self._fillers(), key=self._claim, reverse=True)
        fitting = Counter(filler[1:] for filler in fillers)
        taken: set[int] = set()
        for filler in fillers:
            if taken.isdisjoint(filler.words):
                taken.update(filler.words)
                unsure = fitting[filler[1:]] > 1 and self._is_marked_otherwise(filler)
                if filler.slot in self.filled and not unsure:
                    yield filler

    def _is_later(self, filler: _Filler) -> bool:
        span = self.filled.get(filler.slot)
        return span is not None and filler.words[0] >= span.stop

    def _claim(self, filler: _Filler) -> tuple[int, int, int, int]:
        nearness = self.filled[filler.slot].stop if self._is_later(filler) else 0
        return len(filler.words), -filler.shared, self._alike(filler), nearness

    def _alike(self, filler: _Filler) -> int:
        """How many words beside a filler are those beside its slot."""
        span = self.filled.get(filler.slot)
        if span is None:
            return 0
        steps, start = self._steps, span.start + filler.shared
        before = steps[: filler.words[0]][::-1], steps[:start][::-1]
        after = steps[filler.words.stop :][:1], steps[span.stop :]
        alike = 0
        for ours, theirs in (before, after):
            for pair in zip(ours, (step for step in theirs if not step.skipped)):
                if len({loose_spelling(step.word) for step in pair}) > 1:
                    break
                alike += 1
        return alike

    def _is_marked_otherwise(self, filler: _Filler) -> bool:
        """Whether a word such as "from" was skipped before it, which its slot lacks."""
        before = filler.words[0] - 1
        return before >= 0 and self._is_stray(before) and not self._alike(filler)

    def _is_stray(self, index: int) -> bool:
        """Whether this is a skipped word of the grammar."""
        step = self._steps[index]
        return step.skipped and bool(step.sense and step.sense.known)

    def _fillers(self) -> Iterator[_Filler]:
        for wanted, group in groupby(range(len(self._steps)), self._is_stray):
            run = list(group)
            for slot in self._symbols if wanted and self.filled else ():
                yield from self._spotted(slot, [], run)
                span = self.filled.get(slot)
                if span and self._is_afterthought(span, run):
                    for shared in range(1, len(span)):
                        yield from self._spotted(slot, span[:shared], run)

    def _is_afterthought(self, earlier: range, run: list[int]) -> bool:
        """Whether at most "no, I mean" comes between, and no stray word after."""
        between = self._steps[earlier.stop : run[0]]
        after = self._steps[run[-1] + 1 : run[-1] + 2]
        return (
            0 <= run[0] - earlier.stop <= _EDITING_WORDS
            and all(step.skipped for step in between)
            and not (after and after[0].skipped)
        )

    def _spotted(
        self, slot: str, shared: Iterable[int], run: list[int]
    ) -> Iterator[_Filler]:
        indices = [*shared, *run]
        head = len(indices) - len(run)
        edges = edges_of_steps(self._steps[index] for index in indices)
        graph = SearchGraph(Lattice(edges), self._search.matcher)
        network, symbols = self._search.network, self._symbols[slot]
        for _, trace in spotted_traces(network, graph, symbols, _FILLERS_A_SLOT):
            nodes = [edge_of(step.link).start for step in trace.kept if step.link]
            if not head or (nodes[0] == 0 and nodes[-1] >= head):
                first, last = indices[max(nodes[0], head)], indices[nodes[-1]]
                yield _Filler(slot, range(first, last + 1), head)

    def _spliced(self, moves: dict[range, range]) -> list[TracedWord]:
        replaced = {index for old in moves for index in old}
        moved = {index for new in moves.values() for index in new}
        arriving = {old.start: new for old, new in moves.items()}
        spliced = []
        for index, step in enumerate(self._steps):
            new = arriving.get(index, ())
            spliced += [self._steps[i]._replace(skipped=False) for i in new]
            if step.link and index not in moved:
                spliced.append(step._replace(skipped=step.skipped or index in replaced))
        return spliced
