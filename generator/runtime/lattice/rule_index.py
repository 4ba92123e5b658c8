"""The useful rules by their left side, with FIRST and FOLLOW sets as bit sets."""

from __future__ import annotations

from ..core.derivable import derivable
from ..core.first_sets import first_sets, follow_sets
from ..core.tables import Tables


class RuleIndex:
    def __init__(self, tables: Tables) -> None:
        rules = [tables.rules[rule][:2] for rule in range(tables.rule_count)]
        spoken = [terminal for terminal, row in enumerate(tables.numbers) if row]
        spoken += tables.forms
        productive = derivable(rules, spoken)
        self.nullable = derivable(rules, [])
        self.rules_of: dict[int, list[int]] = {}
        useful = []
        for rule, (lhs, rhs) in enumerate(rules):
            if productive.issuperset(rhs):
                self.rules_of.setdefault(lhs, []).append(rule)
                useful.append((lhs, rhs))
        nonterminals = range(tables.first_nonterminal, tables.symbol_count)
        self.first = first_sets(useful, self.nullable, nonterminals)
        follow = follow_sets(useful, self.nullable, nonterminals, self.first)
        self.follow = {lhs: follow[lhs] for lhs in self.rules_of}
        for terminal in spoken:
            self.first[terminal] = 1 << terminal
