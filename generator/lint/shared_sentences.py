"""Sentences that two of Home Assistant's intents share.

Each intent has a minimal automaton for each of its demands on the context. Two whose
demands one context can meet are walked side by side, breadth first, so the shortest
shared sentence is found if there is any. A wildcard may take the other's words. The
parser then says which templates match the sentence, and which of them wins.
"""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

from ..grammar.model import Grammar
from ..home.whole_words import Demands, WholeWords, templates_by_demands
from ..language.automaton import WordAutomaton
from ..language.reduction import reduced
from ..language.regular import automata_of
from ..language.stand_ins import listable_entries, number_ranges, spelt_out, stand_in
from ..runtime.core.graphs import bits
from ..runtime.core.tables import Tables
from ..runtime.home.engine import HomeEngine
from ..runtime.home.lexicon import HomeLexicon
from ..runtime.home.readings import fold_case
from ..runtime.text.filling import entries_of
from .findings import Finding

_ANY_VALUE = "<any>"


class SharedSentences:
    def __init__(self, grammar: Grammar, tables: Tables) -> None:
        self._grammar = grammar
        self._tests = tables.options["home"]["tests"]
        # An open class is spoken as its own name.
        names = tables.options["fillable"]
        fillings = {name: entries_of(name, [f"<{name}>"]) for name in names}
        self._lexicon = HomeLexicon(tables, fillings)
        self._engine = HomeEngine(self._lexicon)
        self._gap = " " if tables.options["spaced"] else ""
        self.stopped = False

    def findings(self, seconds: float) -> list[Finding]:
        """One for each pair of intents, unless the time runs out."""
        deadline = time.process_time() + seconds
        found: dict[frozenset[str], Finding] = {}
        automata = self._automata()
        for swallowing in (False, True):
            for first, second in combinations(automata, 2):
                pair = frozenset([first.intent, second.intent])
                context = self._common_context(first, second)
                if len(pair) == 1 or pair in found or context is None:
                    continue
                if time.process_time() > deadline:
                    self.stopped = True
                    return list(found.values())
                for words in _shared(automata[first], automata[second], swallowing):
                    if finding := self._confirmed(self._gap.join(words), pair, context):
                        found[pair] = finding
                        break
        return list(found.values())

    def _automata(self) -> dict[Demands, WordAutomaton]:
        words = WholeWords(self._lexicon, self._words)
        groups = templates_by_demands(self._lexicon)
        parts = [(d.intent, words.choices(groups[d], 0, d.forbids)) for d in groups]
        grammar, names = words.grammar(parts)
        entries = listable_entries(grammar)
        for terminal in grammar.terminals:
            if terminal.kind == "number":  # A wide range is tried at its start.
                first = number_ranges(terminal)[0].start // 10
                own = entries.get(terminal, [[str(first)]])
                entries[terminal] = [self._words(digits) for (digits,) in own]
        grammar = reduced(spelt_out(grammar, entries))
        live = {d: name for d, name in zip(groups, names) if name in grammar.rules_of}
        return dict(zip(live, automata_of(grammar, list(live.values()))))

    def _words(self, phrase: str) -> list[str]:
        """Where no spaces part the words, pieces may be cut anywhere."""
        folded = fold_case(phrase)
        return folded.split() if self._gap else list(folded.replace(" ", ""))

    def _common_context(self, *demands: Demands) -> dict[str, Any] | None:
        """One that meets them all, or None."""
        needs = [self._tests[bit] for d in demands for bit in bits(d.needs)]
        forbids = [self._tests[bit] for d in demands for bit in bits(d.forbids)]
        context = {}
        for key, _, _ in needs:
            own = [(kind == "other", values) for k, kind, values in forbids if k == key]
            candidates = [*(v for _, values in own for v in values), _ANY_VALUE]
            fitting = [v for v in candidates if all((v in vs) == ok for ok, vs in own)]
            if not fitting:
                return None
            context[key] = fitting[0]
        return context

    def _confirmed(
        self, text: str, pair: frozenset[str], context: Mapping[str, Any]
    ) -> Finding | None:
        matches = self._engine.matches(
            [self._lexicon.moves.reader.verbatim(text)], context
        )
        best: dict[str, tuple[int, int]] = {}
        for cost, rule, group, _, _ in sorted(matches, key=lambda match: match[:2]):
            if group["intent"] in pair:
                best.setdefault(group["intent"], (cost, rule))
        if len(best) < 2:
            return None
        (winner, (cost, rule)), (loser, (other_cost, other_rule)) = best.items()
        places = [self._grammar.rules[r - 1].location for r in (rule, other_rule)]
        why = (
            "only because it comes first"
            if cost == other_cost
            else "as the closer match"
        )
        notes = [f"{winner} ({places[0]}) wins {why}"]
        if given := [f"{k} = {v}" for k, v in context.items() if v != _ANY_VALUE]:
            notes.append(f"where {' and '.join(given)}")
        return Finding(
            "ambiguous",
            places[1] or self._grammar.location,
            f'"{text}" is a sentence of both {winner} and {loser}',
            {"sentence": text, "intents": [winner, loser], "tie": cost == other_cost},
            (", ".join(notes),),
        )


def _shared(
    first: WordAutomaton, second: WordAutomaton, swallowing: bool
) -> Iterator[Sequence[str]]:
    """The shortest sentence to each pair of final states."""
    paths: dict[tuple[int, int], tuple[str, ...]] = {(0, 0): ()}
    queue = [(0, 0)]
    for states in queue:
        if states[0] in first.finals and states[1] in second.finals:
            yield paths[states]
        rows = first.arcs[states[0]], second.arcs[states[1]]
        texts = [[t for t in row if t.kind == "text"] for row in rows]
        steps = [(t, t) for t in min(rows, key=len) if t in rows[0] and t in rows[1]]
        steps += [
            (t, u) for t in texts[0] for u in (rows[1] if swallowing else texts[1])
        ]
        steps += [(t, u) for u in texts[1] for t in rows[0] if swallowing]
        for left, right in steps:
            after = rows[0][left], rows[1][right]
            if after not in paths:
                words = left.words or right.words
                word = words[0].spelling if words else stand_in(left)
                paths[after] = (*paths[states], word)
                queue.append(after)
