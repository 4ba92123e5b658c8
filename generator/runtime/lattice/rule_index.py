"""The useful rules by their left side, with FIRST and FOLLOW sets as bit sets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from ..core.derivable import derivable
from ..core.graphs import components
from ..core.tables import Tables


class RuleIndex:
    def __init__(self, tables: Tables) -> None:
        rules = [tables.rules[rule][:2] for rule in range(tables.rule_count)]
        spoken = [terminal for terminal, row in enumerate(tables.numbers) if row]
        productive = derivable(rules, spoken)
        self.nullable = derivable(rules, [])
        self.rules_of: dict[int, list[int]] = {}
        corners = defaultdict(list)
        for rule, (lhs, rhs) in enumerate(rules):
            if productive.issuperset(rhs):
                self.rules_of.setdefault(lhs, []).append(rule)
                for symbol in rhs:
                    corners[lhs].append(symbol)
                    if symbol not in self.nullable:
                        break
        own = {s: 1 << s if s < tables.first_nonterminal else 0 for s in productive}
        self.first = _unions(own, corners)
        self.follow = self._follow_sets(rules)

    def _follow_sets(self, rules: list[tuple[int, list[int]]]) -> dict[int, int]:
        own = dict.fromkeys(self.rules_of, 0)
        ended: dict[int, list[int]] = defaultdict(list)
        for lhs, numbers in self.rules_of.items():
            for rule in numbers:
                after, last = 0, True
                for symbol in reversed(rules[rule][1]):
                    if symbol in own:
                        own[symbol] |= after
                        ended[symbol] += [lhs] * last
                    if symbol not in self.nullable:
                        after, last = 0, False
                    after |= self.first[symbol]
        return _unions(own, ended)


def _unions(own: dict[int, int], edges: Mapping[int, list[int]]) -> dict[int, int]:
    """Each symbol's set, joined with those of all that it reaches."""
    for component in components(own, lambda symbol: edges.get(symbol, ())):
        union = 0
        for symbol in component:
            for other in (symbol, *edges.get(symbol, ())):
                union |= own[other]
        own.update(dict.fromkeys(component, union))
    return own
