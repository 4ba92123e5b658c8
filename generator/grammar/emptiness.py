"""Splitting a nullable nonterminal into one that has words and one that has none.

Variants are made only where they are asked for. A rule gives one for each symbol that
may be the first with words, so nothing grows exponentially and no tree comes twice.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import takewhile

from ..runtime.core.graphs import components
from .analysis import deriving
from .model import Rule, Symbol
from .rule_set import RuleSet

# More nullable symbols in a row go to a helper, or their variants would be quadratic.
_LONGEST_NULLABLE_RUN = 8


class Splitter:
    """Adds variants to a set of rules. They have their rules after `finish`."""

    def __init__(self, rules: RuleSet) -> None:
        self._rules = rules
        self.nullable = deriving(rules, lambda terminal: False)
        self._empty_rules = preferred_empty_rules(rules, self.nullable)
        self._variants: dict[tuple[str, bool], str] = {}
        self._pending: deque[tuple[str, bool]] = deque()

    def spoken(self, symbol: Symbol) -> Symbol:
        """A symbol for the phrases of this one that have words."""
        if isinstance(symbol, str) and symbol in self.nullable:
            return self._variant(symbol, True)
        return symbol

    def silent(self, symbol: Symbol) -> str:
        """A nonterminal with only the preferred empty tree of a nullable one."""
        assert isinstance(symbol, str)
        return self._variant(symbol, False)

    def note_nullable(self, rule: Rule) -> None:
        """Make known a nonterminal that is new, by its rule for the empty string."""
        self.nullable.add(rule.lhs)
        self._empty_rules[rule.lhs] = rule

    def beginnings(
        self, owner: str, symbols: tuple[Symbol, ...]
    ) -> Iterator[tuple[Symbol, ...]]:
        """The ways for symbols to have words: silent ones, then one that has some."""
        run = tuple(takewhile(self.nullable.__contains__, symbols))
        if len(run) > _LONGEST_NULLABLE_RUN:
            symbols = (self._helper(owner, run), *symbols[len(run) :])
        before: list[Symbol] = []
        for index, symbol in enumerate(symbols):
            yield (*before, self.spoken(symbol), *symbols[index + 1 :])
            if symbol not in self.nullable:
                return
            before.append(self.silent(symbol))

    def finish(self) -> None:
        while self._pending:
            name, spoken = key = self._pending.popleft()
            variant = self._variants[key]
            for rule in self._rules.of[name] if spoken else ():
                for rhs in self.beginnings(name, rule.rhs):
                    self._rules.add(replace(rule, lhs=variant, rhs=rhs))
            if not spoken:
                rule = self._empty_rules[name]
                rhs = tuple(map(self.silent, rule.rhs))
                self._rules.add(replace(rule, lhs=variant, rhs=rhs, weight=None))

    def _variant(self, name: str, spoken: bool) -> str:
        if (name, spoken) not in self._variants:
            concept = self._rules.concepts.get(name, name)
            variant = self._variants[name, spoken] = self._rules.fresh(name, concept)
            self._pending.append((name, spoken))
            if not spoken:
                self.nullable.add(variant)
                self._variants[variant, False] = variant
        return self._variants[name, spoken]

    def _helper(self, owner: str, symbols: tuple[Symbol, ...]) -> str:
        """A nonterminal for a long run, as two halves so that all of it stays small."""
        if len(symbols) > _LONGEST_NULLABLE_RUN:
            middle = len(symbols) // 2
            halves = symbols[:middle], symbols[middle:]
            symbols = tuple(self._helper(owner, half) for half in halves)
        rule = Rule(self._rules.fresh(owner), symbols)
        self._rules.add(rule)
        self.note_nullable(rule)
        return rule.lhs


def preferred_empty_rules(rules: Iterable[Rule], nullable: set[str]) -> dict[str, Rule]:
    """Each nullable nonterminal's first empty rule that avoids a cycle, bottom up."""
    candidates: dict[str, list[Rule]] = defaultdict(list)
    for rule in rules:
        if nullable.issuperset(rule.rhs):
            candidates[rule.lhs].append(rule)
    chosen: dict[str, Rule] = {}
    for component in components(
        candidates, lambda name: (str(s) for r in candidates[name] for s in r.rhs)
    ):
        while component := [name for name in reversed(component) if name not in chosen]:
            for rule in (rule for name in component for rule in candidates[name]):
                if all(symbol in chosen for symbol in rule.rhs):
                    chosen.setdefault(rule.lhs, rule)
    return chosen
