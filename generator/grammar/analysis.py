"""Which symbols derive a sentence or nothing at all, and which rules are of use."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace

from ..runtime.core.derivable import derivable
from .model import Grammar, Rule, Terminal


def deriving(rules: Iterable[Rule], admits: Callable[[Terminal], bool]) -> set[str]:
    """The nonterminals that derive a string of admitted terminals."""
    candidates = [
        (rule.lhs, [s for s in rule.rhs if isinstance(s, str)])
        for rule in rules
        if all(isinstance(s, str) or admits(s) for s in rule.rhs)
    ]
    return derivable(candidates, ())


def nullable(grammar: Grammar) -> set[str]:
    """The nonterminals that derive the empty string."""
    return deriving(grammar.rules, lambda terminal: False)


def useful_rules(
    grammar: Grammar, admits: Callable[[Terminal], bool] = lambda terminal: True
) -> list[int]:
    """Indices of the rules that some sentence of admitted terminals uses."""
    productive = deriving(grammar.rules, admits)
    sound: dict[str, list[int]] = defaultdict(list)
    for index, rule in enumerate(grammar.rules):
        if all(s in productive if isinstance(s, str) else admits(s) for s in rule.rhs):
            sound[rule.lhs].append(index)
    useful: list[int] = []
    reached = [grammar.start]
    while reached:
        for index in sound.pop(reached.pop(), ()):
            useful.append(index)
            reached.extend(s for s in grammar.rules[index].rhs if isinstance(s, str))
    return sorted(useful)


def trimmed(grammar: Grammar) -> Grammar:
    """The grammar with only the symbols and rules that spoken sentences use."""
    indices = useful_rules(grammar, lambda terminal: terminal.spoken)
    rules = tuple(grammar.rules[index] for index in indices)
    used = {grammar.start, *(symbol for rule in rules for symbol in rule.rhs)}
    return replace(
        grammar,
        terminals=tuple(t for t in grammar.terminals if t in used),
        nonterminals=tuple(n for n in grammar.nonterminals if n in used),
        rules=rules,
    )
