"""Removing left recursion from a marked grammar, in polynomial size.

Only the nonterminals on a left-recursive cycle change. Recursion that hides behind
empty phrases is exposed, cycles of single symbols are merged, and what is left goes
through a factored left-corner transform. A regular grammar comes out with recursion
only at the very end of its rules, which is what speech recognisers can take.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from ..grammar.analysis import nullable
from ..grammar.emptiness import Splitter
from ..grammar.model import Grammar, Rule, Symbol
from ..grammar.rule_set import RuleSet
from ..runtime.core.graphs import components
from .job import Warn
from .markers import markers_of, remarked

Symbols = tuple[Symbol, ...]


def without_left_recursion(grammar: Grammar, warn: Warn) -> Grammar:
    for step in (_associate_left, _expose, _split_tails, _merge_units, _turn_corners):
        rewriting = _Rewriting(grammar, warn)
        step(rewriting)
        if rewriting.changed:
            grammar = remarked(rewriting.rules.in_place_of(grammar))
    return grammar


class _Rewriting:
    def __init__(self, grammar: Grammar, warn: Warn) -> None:
        self.grammar = grammar
        self.rules = RuleSet.copy_of(grammar)
        self.markers = markers_of(grammar)
        self.changed = False
        self._warn = warn

    def spoken(self, rule: Rule) -> Symbols:
        """The rule's symbols without markers."""
        return tuple(symbol for symbol in rule.rhs if symbol not in self.markers)

    def tail(self, rule: Rule) -> Symbols:
        """The rule's symbols without the first that has words."""
        index = rule.rhs.index(self.spoken(rule)[0])
        return rule.rhs[:index] + rule.rhs[index + 1 :]

    def cycles(self, edges: Callable[[Rule], Symbols]) -> list[list[str]]:
        """The sets of nonterminals that reach themselves by such symbols of rules."""
        graph = {
            name: [s for rule in rules for s in edges(rule) if isinstance(s, str)]
            for name, rules in self.grammar.rules_of.items()
        }
        found = components(graph, graph.__getitem__)
        return [c for c in found if len(c) > 1 or c[0] in graph[c[0]]]

    def take(self, names: list[str]) -> list[Rule]:
        self.changed = True
        return [rule for name in names for rule in self.rules.take(name)]

    def lose_tags(self) -> None:
        self._warn("a tag before left recursion, or on a cycle, is moved or left out")


def _associate_left(work: _Rewriting) -> None:
    """Let `list : list "and" list` take a plain operand on its right."""
    for name, *others in work.cycles(work.spoken):
        sides = [work.spoken(rule) for rule in work.rules.of[name]]
        if (
            others
            or any(name in side[1:-1] for side in sides)
            or not any(name in side[:-1] for side in sides)
            or not any(name in side[1:] for side in sides)
        ):
            continue
        operand = work.rules.fresh(name, work.rules.concepts.get(name, name))
        for rule in work.take([name]):
            rhs = [operand if symbol == name else symbol for symbol in rule.rhs]
            if work.spoken(rule)[:1] == (name,):
                rhs[rhs.index(operand)] = name
            work.rules.add(
                replace(rule, lhs=name if name in rhs else operand, rhs=tuple(rhs))
            )
        work.rules.add(Rule(name, (operand,)))


def _expose(work: _Rewriting) -> None:
    """Begin each rule on a left-recursive cycle with a symbol that is never empty."""
    empty = nullable(work.grammar)

    def corners(rule: Rule) -> Symbols:
        symbols = work.spoken(rule)
        solid = (i for i, symbol in enumerate(symbols) if symbol not in empty)
        return symbols[: next(solid, len(symbols)) + 1]

    def direct(rule: Rule) -> bool:
        found = corners(rule)
        if found[:1] == (rule.lhs,) and empty.issuperset(work.tail(rule)):
            return False
        return rule.lhs not in found[1:]

    names = [
        name
        for cycle in work.cycles(corners)
        if len(cycle) > 1 or not all(map(direct, work.rules.of[cycle[0]]))
        for name in cycle
    ]
    if not names:
        return
    splitter = Splitter(work.rules)
    exposed: list[Rule] = []
    for name in names:
        if name in empty:
            halves = splitter.spoken(name), splitter.silent(name)
            exposed += (Rule(name, (half,)) for half in halves)
            continue
        for rule in work.rules.of[name]:
            exposed += (
                replace(rule, rhs=r) for r in splitter.beginnings(name, rule.rhs)
            )
    splitter.finish()
    work.take(names)
    for rule in exposed:
        work.rules.add(rule)


def _split_tails(work: _Rewriting) -> None:
    """Let what follows a left-recursive symbol either have words or never have any."""
    splitter = Splitter(work.rules)
    for cycle in work.cycles(lambda rule: work.spoken(rule)[:1]):
        members = set(cycle)
        for rule in work.take(cycle):
            first = work.spoken(rule)[:1]
            cut = rule.rhs.index(first[0]) + 1 if members.intersection(first) else 0
            head, tail = rule.rhs[:cut], rule.rhs[cut:]
            tails = [tail]
            if head and tail and splitter.nullable.issuperset(tail):
                tails = [*splitter.beginnings(rule.lhs, tail)]
                tails.append(tuple(map(splitter.silent, tail)))
            for tail in tails:
                work.rules.add(replace(rule, rhs=head + tail))
    splitter.finish()


def _merge_units(work: _Rewriting) -> None:
    """Give all rules of nonterminals that derive one another to the first of them."""

    def unit(rule: Rule) -> Symbols:
        symbols = work.spoken(rule)
        return symbols if len(symbols) == 1 else ()

    for cycle in work.cycles(unit):
        members = set(cycle)
        for rule in work.take(cycle):
            if members.isdisjoint(unit(rule)):
                work.rules.add(replace(rule, lhs=cycle[0]))
            elif len(rule.rhs) > 1:
                work.lose_tags()
        for name in cycle[1:]:
            work.rules.add(Rule(name, (cycle[0],)))


def _turn_corners(work: _Rewriting) -> None:
    cycles = work.cycles(lambda rule: work.spoken(rule)[:1])
    cycle_of: dict[Symbol, int] = {n: i for i, c in enumerate(cycles) for n in c}
    wanted: set[Symbol] = {work.grammar.start}
    for rule in work.grammar.rules:
        symbols = work.spoken(rule)
        inner = bool(symbols) and cycle_of.get(symbols[0]) == cycle_of.get(rule.lhs, -1)
        wanted.update(symbols[inner:])
    for cycle in cycles:
        _left_corner_transform(work, cycle, [name for name in cycle if name in wanted])


def _left_corner_transform(
    work: _Rewriting, cycle: list[str], goals: list[str]
) -> None:
    """Build each goal from the inside: a phrase without recursion, then what wraps it.

    `rest[B]` stands for the words that make the goal out of a B at its beginning.
    """
    members: set[Symbol] = set(cycle)
    groups: dict[tuple[Symbol | None, str], list[Rule]] = defaultdict(list)
    for rule in work.take(cycle):
        corner = next(iter(members.intersection(work.spoken(rule)[:1])), None)
        if corner and rule.rhs[0] != corner:
            work.lose_tags()
        groups[corner, rule.lhs].append(
            replace(rule, rhs=work.tail(rule)) if corner else rule
        )
    steps = [
        (corner, rule)
        for (corner, _), rules in groups.items()
        for rule in (_factored(work, rules) if len(goals) > 1 or not corner else rules)
    ]
    for goal in goals:
        rest: dict[Symbol, str] = {name: work.rules.fresh(goal) for name in cycle}
        for corner, rule in steps:
            lhs = rest[corner] if corner else goal
            work.rules.add(replace(rule, lhs=lhs, rhs=(*rule.rhs, rest[rule.lhs])))
        stop = _total_weight(groups.get((None, goal), []))
        work.rules.add(Rule(rest[goal], (), weight=stop))


def _factored(work: _Rewriting, rules: list[Rule]) -> list[Rule]:
    """One rule in place of several, so that they are written only once."""
    if len(rules) == 1:
        return rules
    helper = work.rules.fresh(rules[0].lhs)
    for rule in rules:
        work.rules.add(replace(rule, lhs=helper))
    return [replace(rules[0], rhs=(helper,), weight=_total_weight(rules))]


def _total_weight(rules: list[Rule]) -> float | None:
    weights = [rule.weight for rule in rules if rule.weight is not None]
    return sum(weights) if weights else None
