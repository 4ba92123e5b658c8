"""Which word may follow which: FIRST and FOLLOW sets, as one closure over a graph."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import NamedTuple

from ..grammar.analysis import nullable
from ..grammar.model import Grammar, Terminal
from ..runtime.core.graphs import components
from .automaton import WordAutomaton, minimised
from .reduction import reduced
from .subsets import Budget

_END = Terminal(0, ())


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
    empty = nullable(grammar)
    follow = [("follow", terminal) for terminal in grammar.terminals]
    reach = _reached_terminals(_inclusions(grammar, empty), [grammar.start, *follow])
    ordered = {
        found: tuple(sorted(found - {_END}, key=lambda terminal: terminal.number))
        for found in {reach[node] for node in (grammar.start, *follow)}
    }
    return WordPairs(
        ordered[reach[grammar.start]],
        tuple(node[1] for node in follow if _END in reach[node]),
        {node[1]: ordered[reach[node]] for node in follow},
        grammar.start in empty,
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


def _inclusions(grammar: Grammar, empty: set[str]) -> dict[Hashable, list[Hashable]]:
    """The sets that each set includes. A symbol stands for its FIRST set."""
    includes: dict[Hashable, list[Hashable]] = defaultdict(list)
    includes["follow", grammar.start].append(_END)
    for number, rule in enumerate(grammar.rules):
        for symbol in rule.rhs:
            includes[rule.lhs].append(symbol)
            if symbol not in empty:
                break
        rest: Hashable = "follow", rule.lhs
        for index, symbol in reversed(list(enumerate(rule.rhs))):
            includes["follow", symbol].append(rest)
            if symbol in empty:
                includes[number, index] = [symbol, rest]
            rest = (number, index) if symbol in empty else symbol
    return includes


def _reached_terminals(
    includes: dict[Hashable, list[Hashable]], roots: list[Hashable]
) -> dict[Hashable, frozenset[Terminal]]:
    reach: dict[Hashable, frozenset[Terminal]] = {}
    unions: dict[frozenset[frozenset[Terminal]], frozenset[Terminal]] = {}
    interned: dict[frozenset[Terminal], frozenset[Terminal]] = {}
    for component in components(roots, lambda node: includes.get(node, ())):
        if isinstance(component[0], Terminal):
            reach[component[0]] = frozenset([component[0]])
            continue
        parts = frozenset(
            reach[part]
            for node in component
            for part in includes[node]
            if part in reach
        )
        if parts not in unions:
            union = frozenset[Terminal]().union(*parts)
            unions[parts] = interned.setdefault(union, union)
        reach.update(dict.fromkeys(component, unions[parts]))
    return reach
