"""Tags as symbols, so that they keep their place while rules are rewritten.

A marker is a nonterminal whose one rule is empty and has tags as its meaning. In a
marked grammar no other rule has a meaning, and every other symbol can have words.
"""

from __future__ import annotations

from dataclasses import replace

from ..grammar.emptiness import preferred_empty_rules
from ..grammar.model import Grammar, Rule, Symbol, Terminal
from ..grammar.rule_set import RuleSet
from ..language.errors import too_large
from ..language.reduction import silent_nonterminals

_MAX_TAGS_IN_A_ROW = 10_000


def marked(grammar: Grammar, annotated: bool) -> Grammar:
    """A marked grammar with one word in each terminal.

    It has tags and weights only if it is to be `annotated`.
    """
    rules = RuleSet(grammar.nonterminals, grammar.concepts, grammar.location)
    classes: dict[Symbol, str] = {}
    terminals = [t for t in grammar.terminals if len(t.words) == 1]
    for terminal in grammar.terminals:
        if len(terminal.words) > 1:
            name = classes[terminal] = rules.fresh("words")
            terminals += (Terminal.of(*word) for word in terminal.words)
            rules.of[name] = [
                Rule(name, (t,)) for t in terminals[-len(terminal.words) :]
            ]
    for rule in grammar.rules:
        rhs = [classes.get(symbol, symbol) for symbol in rule.rhs]
        weight = rule.weight if annotated else None
        for symbol in rule.rhs:
            if weight and isinstance(symbol, Terminal):
                weight *= len(symbol.words)
        # What a network's rules mean is not tags.
        if annotated and _tags(rule) and not grammar.meaning:
            marker = rules.fresh("tag")
            rules.of[marker] = [Rule(marker, (), _tags(rule))]
            rhs.append(marker)
        rules.add(Rule(rule.lhs, tuple(rhs), weight=weight, location=rule.location))
    return remarked(rules.in_place_of(replace(grammar, terminals=tuple(terminals))))


def remarked(grammar: Grammar) -> Grammar:
    """The grammar with a marker, or nothing, for each symbol that never has words."""
    silent = silent_nonterminals(grammar)
    if not silent:
        return grammar
    tags: dict[Symbol, tuple[str, ...]] = {}
    for name, rule in preferred_empty_rules(grammar.rules, silent).items():
        if name in silent:
            tags[name] = (*(tag for s in rule.rhs for tag in tags[s]), *_tags(rule))
            if len(tags[name]) > _MAX_TAGS_IN_A_ROW:
                limit = f"{_MAX_TAGS_IN_A_ROW:,}"
                raise too_large(grammar, f"more than {limit} tags stand in a row")
    rules = RuleSet(grammar.nonterminals, grammar.concepts, grammar.location)
    markers = {own: rules.fresh("tag") for own in dict.fromkeys(tags.values()) if own}
    for own, marker in markers.items():
        rules.add(Rule(marker, (), own))
    start = [Rule(grammar.start, (grammar.start,))] if grammar.start in silent else []
    for rule in start or (r for r in grammar.rules if r.lhs not in silent):
        rhs = (markers.get(tags[s]) if s in silent else s for s in rule.rhs)
        rules.add(replace(rule, rhs=tuple(s for s in rhs if s is not None)))
    return rules.in_place_of(grammar)


def markers_of(grammar: Grammar) -> dict[Symbol, tuple[str, ...]]:
    return {rule.lhs: _tags(rule) for rule in grammar.rules if rule.meaning}


def _tags(rule: Rule) -> tuple[str, ...]:
    items = rule.meaning if isinstance(rule.meaning, tuple) else ()
    return tuple(item for item in items if isinstance(item, str))
