"""A typed text as a lattice, and the way back from its words to their offsets."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right

from ..lattice.model import Lattice, chain_edges, edge_of
from ..lattice.trace import TracedWord
from ..lattice.words import WordMatcher
from ..text.sentence import Sentence

# A dash stays with the number after it, whose sign it may be.
_TYPED_WORD = re.compile(r"[-\u2013\u2014\u2212]\s+(?=[.,]?\d)\S+|\S+")


class TypedLattice(Lattice):
    """An edge for what stands between spaces, unless one word reaches across them."""

    def __init__(self, text: str, matcher: WordMatcher) -> None:
        spans = [match.span() for match in _TYPED_WORD.finditer(text)]
        starts, joined = [start for start, _ in spans], set[int]()
        for start, end, _, among in matcher.divider.divisions(text):
            if among:
                joined.update(
                    range(bisect_right(starts, start), bisect_left(starts, end))
                )
        ends = [end for i, (_, end) in enumerate(spans, 1) if i not in joined]
        self.typed = text
        self._starts = [start for i, start in enumerate(starts) if i not in joined]
        super().__init__(chain_edges(text[a:b] for a, b in zip(self._starts, ends)))

    def locate(self, words: Sentence, kept: list[TracedWord]) -> None:
        """Give the words their offsets. One that is supplied takes no room."""
        words.typed, words.spans, end = self.typed, [], 0
        for step in kept:
            start = end
            if step.link and step.sense:
                edge = edge_of(step.link)
                start = self._starts[edge.start] + step.sense.span[0]
                end = start + len(edge.word[slice(*step.sense.span)].rstrip())
            words.spans.append((start, end))
