"""A smaller grammar of the same language, for questions that ignore trees."""

from __future__ import annotations

from dataclasses import replace

from ..grammar.folding import fold_words
from ..grammar.model import Grammar, Rule, Symbol, Terminal
from ..grammar.printing import symbol_text
from ..runtime.core.collector import fewer_collections
from ..runtime.core.graphs import components


def spellings(terminal: Terminal) -> list[str]:
    """The words of a terminal; that of a class is one word, such as `<CLASS>`."""
    return [word.spelling for word in terminal.words] or [symbol_text(terminal)]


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
    sides = ((rule.lhs, rule.rhs) for rule in grammar.rules)
    folded = fold_words(sides, (t for t in grammar.terminals if t.words))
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
