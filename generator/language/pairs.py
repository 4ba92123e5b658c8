"""Which word may follow which: the FOLLOW sets of the terminals."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from functools import cache, reduce
from operator import or_
from typing import NamedTuple

from ..grammar.model import Grammar, Terminal
from ..lalr.items import END, Items
from ..runtime.core.first_sets import first_sets, follow_sets
from ..runtime.core.graphs import bits
from .automaton import WordAutomaton, minimised
from .reduction import reduced
from .subsets import Budget


class WordPairs(NamedTuple):
    """Exactly what begins, ends and adjoins in some sentence, by word number.

    No two terminals share a word, but one terminal may stand for many.
    """

    first: tuple[Terminal, ...]
    last: tuple[Terminal, ...]
    successors: Mapping[Terminal, tuple[Terminal, ...]]  # has every terminal
    empty: bool  # whether the empty sentence is in the language


def word_pairs(grammar: Grammar) -> WordPairs:
    """The word-pair relation of any trimmed grammar."""
    grammar = reduced(grammar)
    items = Items(grammar)
    rules, nullable, nonterminals = (
        items.useful_rules,
        items.nullable,
        items.nonterminals,
    )
    first = first_sets(rules, nullable, nonterminals)
    follow = follow_sets(rules, nullable, nonterminals, first)
    # By terminal: the symbols that may come next, and ~lhs where it may end a rule.
    after: dict[int, set[int]] = defaultdict(set)
    for lhs, rhs in rules[1:]:
        rest = {~lhs}
        for symbol in reversed(rhs):
            if symbol not in nonterminals:
                after[symbol] |= rest
            rest = rest | {symbol} if symbol in nullable else {symbol}

    @cache
    def listed(members: frozenset[int]) -> tuple[Terminal, ...]:
        terminals = (grammar.terminals[member - 1] for member in members - {END})
        return tuple(sorted(terminals, key=lambda terminal: terminal.number))

    @cache
    def beginnings(parts: frozenset[int]) -> frozenset[int]:
        union = reduce(or_, (first[p] if p >= 0 else follow[~p] for p in parts))
        return frozenset(bits(union)).union(p for p in parts if 0 < p < nonterminals[0])

    start = items.rhs[0][0]
    successors = {
        terminal: beginnings(frozenset(after[number]))
        for number, terminal in enumerate(grammar.terminals, 1)
    }
    return WordPairs(
        listed(beginnings(frozenset([start]))),
        tuple(terminal for terminal, found in successors.items() if END in found),
        {terminal: listed(found) for terminal, found in successors.items()},
        start in nullable,
    )


def pair_automaton(grammar: Grammar, max_states: int) -> WordAutomaton:
    """The minimal automaton of the chains in which every two neighbours may adjoin."""
    pairs, budget = word_pairs(grammar), Budget(grammar, max_states)
    last = set(pairs.last)
    futures = [(pairs.first, pairs.empty)]
    # Equal successors are one tuple, which would be slow to hash again and again.
    numbers: dict[tuple[int, bool], int] = {}
    after = {}
    for terminal, successors in pairs.successors.items():
        key = id(successors), terminal in last
        if key not in numbers:
            numbers[key] = len(futures)
            futures.append((successors, terminal in last))
        after[terminal] = numbers[key]
    if len(futures) > max_states:
        raise budget.exceeded()
    budget.spend(sum(len(successors) for successors, _ in futures))
    arcs = [{t: after[t] for t in successors} for successors, _ in futures]
    finals = frozenset(state for state, (_, final) in enumerate(futures) if final)
    return minimised(WordAutomaton(arcs, finals))
