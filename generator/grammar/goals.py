"""Starting from several goals at once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from .model import Grammar, Rule, Symbol, Terminal
from .rule_set import RuleSet

# None is the source's own goal.
Goal = str | Sequence[str] | None


def goal_names(goal: Goal) -> tuple[str, ...]:
    return (goal,) if isinstance(goal, str) else tuple(dict.fromkeys(goal or ()))


def any_of(grammars: Sequence[Grammar]) -> Grammar:
    """The sentences of all, which are one plain source read from different goals."""
    terminals: dict[int, Terminal] = {}
    concepts: dict[str, str] = {}
    rules_of: dict[str, list[Rule]] = {}
    for grammar in grammars:
        same: dict[Symbol, Symbol] = {
            t: terminals.setdefault(t.number, t) for t in grammar.terminals
        }
        concepts.update(grammar.concepts)
        for name, own in grammar.rules_of.items():
            moved = [replace(r, rhs=tuple(same.get(s, s) for s in r.rhs)) for r in own]
            rules_of.setdefault(name, moved)
    first = grammars[0]
    rules = RuleSet(rules_of, concepts, first.location)
    rules.of.update(rules_of)
    start = rules.fresh("goal")
    for name in dict.fromkeys(grammar.start for grammar in grammars):
        rules.add(Rule(start, (name,), location=first.location))
    return replace(
        first,
        start=start,
        terminals=tuple(terminals.values()),
        nonterminals=tuple(rules.of),
        rules=tuple(rules),
        concepts=rules.concepts,
    )
