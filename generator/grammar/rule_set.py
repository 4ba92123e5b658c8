"""Rules under construction, for passes that invent and rewrite nonterminals."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from ..runtime.text.diagnostics import Location, input_error
from ..source.limits import MAX_RULES
from .analysis import trimmed
from .model import Grammar, Rule, Symbol


class RuleSet:
    def __init__(
        self, names: Iterable[str], concepts: Mapping[str, str], location: Location
    ) -> None:
        self.of: dict[str, list[Rule]] = {name: [] for name in names}
        self.concepts = dict(concepts)
        self.location = location
        self._stems: dict[str, str] = {}
        self._serials: Counter[str] = Counter()
        self._size = 0

    @classmethod
    def copy_of(cls, grammar: Grammar) -> RuleSet:
        rules = cls(grammar.nonterminals, grammar.concepts, grammar.location)
        for rule in grammar.rules:
            rules.add(rule)
        return rules

    def in_place_of(self, grammar: Grammar) -> Grammar:
        """A trimmed grammar of these rules, with the first of any that are alike."""
        distinct: dict[tuple[str, tuple[Symbol, ...]], Rule] = {}
        for rule in self:
            distinct.setdefault((rule.lhs, rule.rhs), rule)
        names, rules = tuple(self.of), tuple(distinct.values())
        return trimmed(
            replace(grammar, nonterminals=names, rules=rules, concepts=self.concepts)
        )

    def __iter__(self) -> Iterator[Rule]:
        return (rule for rules in self.of.values() for rule in rules)

    def fresh(self, owner: str, concept: str = "") -> str:
        """A new nonterminal that is named after another; a helper by default."""
        name = stem = self._stems.get(owner, owner)
        while name in self.of:
            self._serials[stem] += 1
            name = f"{stem}_{self._serials[stem]}"
        self.of[name], self.concepts[name], self._stems[name] = [], concept, stem
        return name

    def add(self, rule: Rule) -> None:
        self.of[rule.lhs].append(rule)
        self._size += 1
        if self._size > MAX_RULES:
            raise input_error(
                rule.location or self.location,
                f"the grammar passes the limit of {MAX_RULES:,} rules",
            )

    def take(self, name: str) -> list[Rule]:
        """Remove a nonterminal's rules and return them."""
        rules, self.of[name] = self.of[name], []
        self._size -= len(rules)
        return rules
