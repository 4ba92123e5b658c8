"""A reading's confidence: the share of the evidence that speaks for it.

All evidence is counted in words, so the scale of a recogniser's scores does not matter.
"""

from __future__ import annotations

from collections import Counter

from ..meaning.frame import Frame
from .places import SearchGraph
from .trace import Trace
from .words import loose_spelling


def reading_confidence(
    graph: SearchGraph,
    trace: Trace,
    frame: Frame,
    path_cost: float,
    skip_weight: float = 1.0,
) -> float:
    """`path_cost` is what the lattice alone charges for the reading's path."""
    heard = Counter(loose_spelling(step.word) for step in trace.kept if step.link)
    parts = [part for _, part, _ in frame._risen() if isinstance(part, Frame)]
    support = sum(heard.values()) + sum(part.end - part.start for part in parts)
    doubt = skip_weight * trace.skips + 2.0 * len(set(trace.missing))
    doubt += (len(trace.supplied) + len(trace.disagreeing)) / 4
    # The grammar may have forced words that the recogniser did not think best.
    excess = round(path_cost - graph.free_rest[graph.start], 6)
    if excess > 0 and graph.word_cost:
        unforced = Counter(
            loose_spelling(graph.senses[link.word].text) for link in graph.free_words
        )
        doubt += 2 * sum((heard - unforced).values()) + excess / graph.word_cost
    return support / (support + doubt) if doubt else 1.0
