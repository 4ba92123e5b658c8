"""A smaller grammar of the same language, for questions that ignore trees."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace

from ..grammar.model import Grammar, Rule, Symbol, Terminal
from ..runtime.core.collector import fewer_collections
from ..runtime.core.graphs import components

# Comparing a word's contexts takes time quadratic in a rule's length.
_LONGEST_COMPARED_RULE = 12


def spellings(terminal: Terminal) -> list[str]:
    """The words of a terminal; an open class is the one word `<CLASS>`."""
    return [word.spelling for word in terminal.words] or [f"<{terminal.open_class}>"]


def callees(grammar: Grammar, name: str) -> list[str]:
    """The nonterminals in the rules of one."""
    rules = grammar.rules_of[name]
    return [symbol for rule in rules for symbol in rule.rhs if isinstance(symbol, str)]


def bottom_up(grammar: Grammar) -> list[list[str]]:
    """The sets of mutually recursive nonterminals, each after those it uses."""
    return list(components([grammar.start], lambda name: callees(grammar, name)))


def silent_nonterminals(grammar: Grammar) -> set[str]:
    """The nonterminals of a trimmed grammar that derive only the empty string."""
    silent: set[str] = set()
    for component in bottom_up(grammar):
        members = set(component)
        rules = (rule for name in component for rule in grammar.rules_of[name])
        if all(s in silent or s in members for rule in rules for s in rule.rhs):
            silent |= members
    return silent


@fewer_collections()
def reduced(grammar: Grammar) -> Grammar:
    """A trimmed grammar without meanings, silent symbols and distinctions of words.

    Every symbol on a right side derives some word, and words that fit the same places
    share a terminal.
    """
    silent = silent_nonterminals(grammar)
    folded = _folded(grammar)
    rules: dict[tuple[str, tuple[Symbol, ...]], Rule] = {}
    for rule in grammar.rules:
        rhs = tuple(folded.get(s, s) for s in rule.rhs if s not in silent)
        wanted = rule.lhs not in silent or rule.lhs == grammar.start
        if wanted and rhs != (rule.lhs,) and (rule.lhs, rhs) not in rules:
            rules[rule.lhs, rhs] = Rule(rule.lhs, rhs, location=rule.location)
    return replace(
        grammar,
        terminals=tuple(dict.fromkeys(folded.get(t, t) for t in grammar.terminals)),
        nonterminals=tuple(dict.fromkeys(lhs for lhs, _ in rules)),
        rules=tuple(rules.values()),
    )


def _folded(grammar: Grammar) -> dict[Symbol, Terminal]:
    holes: dict[Hashable, int] = {}
    fits: dict[Terminal, set[int]] = defaultdict(set)
    for number, rule in enumerate(grammar.rules):
        lhs, rhs = rule.lhs, rule.rhs
        for index, symbol in enumerate(rhs):
            if isinstance(symbol, Terminal) and symbol.words:
                hole: Hashable = number, index
                if len(rhs) <= _LONGEST_COMPARED_RULE:
                    hole = lhs, rhs[:index], rhs[index + 1 :]
                fits[symbol].add(holes.setdefault(hole, len(holes)))
    groups: dict[frozenset[int], list[Terminal]] = defaultdict(list)
    for terminal, places in fits.items():
        groups[frozenset(places)].append(terminal)
    folded: dict[Symbol, Terminal] = {}
    for group in groups.values():
        if len(group) > 1:
            words = tuple(word for terminal in group for word in terminal.words)
            folded.update(dict.fromkeys(group, Terminal(group[0].number, words)))
    return folded
