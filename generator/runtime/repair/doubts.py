"""The reasons to think that a repaired reading is not what was meant.

A skipped word is one, unless `disfluency.py` explains it or the recogniser may have
misheard it. Supplied words are one if they choose the command or a value's slot.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property

from ..core.graphs import bit_set, components
from ..core.rows import Memo
from ..lattice.model import Lattice, costs_to_end, edge_of
from ..lattice.places import SearchGraph
from ..lattice.trace import Trace, TracedSpan
from ..lattice.words import WordSense, loose_spelling
from ..meaning.engine import Engine
from ..text.spelling import STRAY
from .corrections import Correction
from .disfluency import Disfluencies, Said
from .markers import Reparser
from .network import RepairNetwork
from .phrases import ARTICLE, DENIAL, Phrases, phrase_key

# How many supplied words more a rival reading may cost. One with another command may
# also lack a slot: "the timer" may be one to set, as well as one to stop.
_SLOT_MARGIN = 2.5
_COMMAND_MARGIN = 8.5


class Doubts:
    def __init__(self, engine: Engine, network: RepairNetwork) -> None:
        self._engine, self._network = engine, network
        self._phrases = Phrases(engine.tables.options)

    def cheap_words(self, lattice: Lattice, graph: SearchGraph) -> set[WordSense]:
        """Those of a text that belong to a phrase which may be harmless."""
        words = [edge.word for edge in lattice.edges]
        keys = [phrase_key(word) for word in words]
        found = self._phrases.found(keys, [word[-1] in STRAY for word in words])
        spans = (span for kind, span in found if kind not in (ARTICLE, DENIAL))
        senses = {graph.senses[words[index]] for span in spans for index in span}
        return senses.union(*(sense.parts for sense in senses))

    def unexplained(self, heard: Trace, reading: Correction) -> list[Said]:
        """The skipped words that matter. `heard` has the words in their own order."""
        final = reading.trace
        if not final.skips:
            return []
        positions = {id(step.link): at for at, step in enumerate(final.kept)}
        said: list[Said] = []
        for _, link, sense, _ in heard.heard:
            if link and sense:
                word = Said(len(said), sense, positions.get(id(link)))
                after = edge_of(link).word[sense.span[1] :].lstrip()[:1]
                word.marked = after != "" and after in STRAY
                word.is_value = bool(sense.terminals & self._slot_terminals)
                said.append(word)
        found = Disfluencies(said, final.words, reading.frame, self._engine.stepper)
        return found.unexplained(self._phrases)

    @cached_property
    def _slot_terminals(self) -> int:
        """Those whose words are listed, and can stand in a slot."""
        tables, rules_of = self._engine.tables, self._network.index.rules_of
        roots = [s for symbols in self._network.slot_symbols.values() for s in symbols]

        def parts(symbol: int) -> Iterable[int]:
            return {s for r in rules_of.get(symbol, ()) for s in tables.rules[r].rhs}

        reached = (s for component in components(roots, parts) for s in component)
        classes = self._engine.lexicon.classes
        unlisted = bit_set(t for t in classes if classes[t].function)
        return bit_set(s for s in reached if s < tables.first_nonterminal) & ~unlisted

    def is_guess(self, reading: Correction, reparser: Reparser) -> bool:
        """Whether other words could as well be supplied, with another meaning."""
        trace = reading.trace
        if not trace.supplied:
            return False
        command = _command_span(trace)
        is_chosen = command is not None and command.damaged
        if command and is_chosen and not self._is_named(trace, command):
            return True
        heard = [step for step in trace.kept if step.link]
        margin = _COMMAND_MARGIN if is_chosen else _SLOT_MARGIN
        for rival in reparser.completions(heard, margin):
            other = _command_span(rival)
            if command and other and command.label[:2] != other.label[:2]:
                if is_chosen:
                    return True
            elif rival.supplied != trace.supplied:
                is_whole = len(rival.missing) <= len(trace.missing)
                if is_whole and reparser.frame_of(rival).slots != reading.frame.slots:
                    return True
        return False

    def _is_named(self, trace: Trace, command: TracedSpan) -> bool:
        """Whether its first word was heard, or two of its slots and other words."""
        kept = trace.kept
        slots = [span for span in trace.spans if getattr(span.label, "slot", "")]
        # Outer slots come later, and take over the words of inner ones.
        slot_at = {at: span for span in slots for at in range(span.start, span.end)}
        heard = {
            slot_at.get(at, at)
            for at in range(command.start, command.end)
            if kept[at].link and not self._phrases.is_article(kept[at].word)
        }
        return command.start in heard or len(heard) > 1


def _command_span(trace: Trace) -> TracedSpan | None:
    """The widest of the concepts that were chosen among several."""
    spans = [span for span in trace.spans if getattr(span.label, "is_command", False)]
    return max(reversed(spans), key=lambda span: span.end - span.start, default=None)


def is_beyond_doubt(word: WordSense, graph: SearchGraph) -> bool:
    """Whether a recogniser is sure of a word that the grammar does not know.

    It is, if every path without the word costs a word more than the cheapest. One that
    knows only the grammar's words is forced to them, so those are never sure.
    """
    if word.known:
        return False
    key = loose_spelling(word.text)
    barred = Memo(
        lambda other: math.inf if loose_spelling(graph.senses[other].text) == key else 0
    )
    without = costs_to_end(graph.links, graph.finals, barred)[graph.start]
    return without > graph.free_rest[graph.start] + graph.word_cost
