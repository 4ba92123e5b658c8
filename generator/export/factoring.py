"""Left-factoring a grammar into deterministic automata that call one another.

A regular language becomes one minimal automaton, so that a prefix leaves no choice
open. Where that is impossible or too large, some nonterminals keep an automaton of
their own, and an arc calls it: first only those that embed themselves or are costly to
copy, and at worst all. No automaton calls itself before it has read a word.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ..grammar.analysis import nullable
from ..grammar.model import Grammar, Rule, Symbol, Terminal
from ..grammar.rule_set import RuleSet
from ..language.automaton import WordAutomaton
from ..language.errors import TooLargeError
from ..language.recursion import self_embedding_rule
from ..language.reduction import callees, reduced
from ..language.regular import MAX_AUTOMATON_STATES, automata_of
from ..runtime.core.graphs import components
from .left_recursion import without_left_recursion
from .markers import marked

# The limits of an attempt that has another behind it.
_MODEST_STATES = 150_000
_MODEST_ARCS = 300_000
# An automaton is called if its copies would have more arcs than this. The next bound is
# tried where all have more alternatives than llguidance's 65,535 symbols have room for.
_COSTLY_COPIES = 2_000, 1_000, 500
_MOST_ALTERNATIVES = 50_000


class Factored(NamedTuple):
    automata: dict[str, WordAutomaton]  # by nonterminal, the start's first
    # The labels that stand for a nonterminal's phrases, without the empty one.
    calls: dict[Terminal, str]


def left_factored(grammar: Grammar) -> Factored:
    """Raises `TooLargeError`."""
    plain, cut = reduced(grammar), set()
    if self_embedding_rule(plain):
        plain = _without_left_recursion(grammar)
        cut = _embedded(plain)
    else:
        with suppress(TooLargeError):
            (whole,) = automata_of(plain, [plain.start], _MODEST_STATES)
            if _arc_count(whole) <= _MODEST_ARCS:
                return Factored({plain.start: whole}, {})
    with suppress(TooLargeError):
        for bound in _COSTLY_COPIES:
            factored = _Cutting(plain, cut, bound).factored(_MODEST_STATES)
            if _alternative_count(factored) <= _MOST_ALTERNATIVES:
                break
        return factored
    plain = _without_left_recursion(grammar)
    return _Cutting(plain, set(plain.nonterminals), 0).factored(MAX_AUTOMATON_STATES)


def _without_left_recursion(grammar: Grammar) -> Grammar:
    return reduced(without_left_recursion(marked(grammar, False), lambda _: None))


def _arc_count(automaton: WordAutomaton) -> int:
    return sum(map(len, automaton.arcs))


def _alternative_count(factored: Factored) -> int:
    """Each call counts, and all words that lead to the same state count once."""
    return sum(
        len({label if label in factored.calls else to for label, to in row.items()})
        for automaton in factored.automata.values()
        for row in automaton.arcs
    )


def _embedded(grammar: Grammar) -> set[str]:
    """Nonterminals without which the rest of a grammar recurs only at its rules' ends.

    Those in the middle of a rule go first, since copying the others factors more.
    """
    cut: set[str] = set()

    def uncut(name: str) -> list[str]:
        return [other for other in callees(grammar, name) if other not in cut]

    for places in (slice(1, -1), slice(0, -1)):
        for cycle in list(components(grammar.nonterminals, uncut)):
            rules = (rule for name in cycle for rule in grammar.rules_of[name])
            cut |= set(cycle) & {s for rule in rules for s in rule.rhs[places]}
    return cut


class _Cutting:
    """A grammar in which calls stand for some nonterminals."""

    def __init__(self, grammar: Grammar, cut: set[str], costly: int) -> None:
        self._costly = costly
        self._source = grammar
        self._rules = RuleSet(grammar.nonterminals, grammar.concepts, grammar.location)
        self._nullable = nullable(grammar)
        self._labels: dict[str, Terminal] = {}
        self._options: dict[str, str] = {}
        self._automata: dict[str, WordAutomaton] = {}
        for rule in grammar.rules:
            rhs = (
                self._call(s) if isinstance(s, str) and s in cut else s
                for s in rule.rhs
            )
            self._rules.add(replace(rule, rhs=tuple(rhs)))

    def _label(self, name: str) -> Terminal:
        return self._labels.setdefault(name, Terminal(0, (), name))

    def _call(self, name: str) -> Symbol:
        if name not in self._nullable:
            return self._label(name)
        if name not in self._options:
            option = self._options[name] = self._rules.fresh(name)
            self._rules.add(Rule(option, (self._label(name),)))
            self._rules.add(Rule(option, ()))
        return self._options[name]

    def _copy_of(self, name: str, own: WordAutomaton, copies: int) -> WordAutomaton:
        self._automata[name] = own
        if copies * _arc_count(own) <= self._costly or len(own.arcs) < 3:
            return own
        return WordAutomaton([{self._label(name): 1}, {}], own.finals & {0} | {1})

    def factored(self, max_states: int) -> Factored:
        start = self._source.start
        wanted = list(dict.fromkeys([start, *self._labels]))
        # A start from which all of them are reached.
        top = self._rules.fresh(start)
        for name in wanted:
            self._rules.add(Rule(top, (name,)))
        grammar = self._rules.in_place_of(replace(self._source, start=top))
        automata_of(grammar, wanted, max_states, self._copy_of)
        return Factored(
            {name: self._automata[name] for name in [start, *self._labels]},
            {label: name for name, label in self._labels.items()},
        )
