"""A plain grammar with exactly the trees that a resolved automaton accepts.

Follow restrictions are compiled away from the top down. A variant of a nonterminal
knows what follows it and what it must begin with, as far as either matters to it. Where
neighbours in a rule depend on each other, the rule is written once for each group of
terminals that can stand between them; the groups are disjoint, so no tree comes twice.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace

from ..grammar.analysis import trimmed, useful_rules
from ..grammar.model import Grammar, Rule
from ..runtime.core.derivable import derivable
from ..runtime.core.first_sets import (
    NumberedRules,
    corners_of,
    first_sets,
    union_over_paths,
)
from ..runtime.text.diagnostics import input_error
from ..source.limits import MAX_RULES
from .automaton import Automaton
from .contexts import Contexts, Copy, Use, merged, no_sentence, terminal_classes
from .items import END, Items

_ALL = -1  # as a set of terminals


def accepted_language(automaton: Automaton) -> Grammar:
    """Further variants of `exp` are `exp^2`, `exp^3`, …, and report its concept."""
    items = automaton.items
    if not automaton.resolved and END not in items.unspoken:
        rules = tuple(replace(rule, precedence=None) for rule in items.grammar.rules)
        return trimmed(replace(items.grammar, rules=rules))
    variants = _productive(items, _Variants(items, Contexts(automaton).copies).all())
    if not variants[0].uses:
        raise no_sentence(items.grammar)
    return trimmed(_grammar(items, merged(variants)[0]))


class _Variants:
    def __init__(self, items: Items, copies: list[Copy]) -> None:
        self._items = items
        self._copies = copies
        self._classes = terminal_classes(copies, items.first_nonterminal)
        # Copies are ~copy in a rule. The end of the input is an empty one.
        rules = [(~i, use.rhs) for i, copy in enumerate(copies) for use in copy.uses]
        self._nullable = derivable(rules, ())
        self._first = self._first_sets(rules)
        self._spine = self._spines()
        self._numbers: dict[Hashable, int] = {}
        self._pending: list[tuple[int, int, int]] = []
        self._steps = 0

    def _first_sets(self, rules: NumberedRules) -> list[int]:
        """By copy. For this they are numbered on from the terminals."""
        base = self._items.first_nonterminal
        return first_sets(
            (
                (base + ~n, [s if s >= 0 else base + ~s for s in rhs])
                for n, rhs in rules
            ),
            {base + ~symbol for symbol in self._nullable},
            range(base, base + len(self._copies)),
        )[base:]

    def _spines(self) -> list[int]:
        """By copy: the restrictions at the right edge of its trees, as bits."""
        masks = sorted({mask for pattern in self._classes for mask in pattern})
        bit = {mask: 1 << index for index, mask in enumerate(masks)}
        self._patterns = {
            members: sum(bit[mask] for mask in pattern)
            for pattern, members in self._classes.items()
        }
        spines = [
            sum({bit.get(use.forbidden, 0) for use in copy.uses})
            for copy in self._copies
        ]
        edges = [
            [
                ~s
                for use in copy.uses
                for s in corners_of(use.rhs[::-1], self._nullable)
                if s < 0
            ]
            for copy in self._copies
        ]
        union_over_paths(spines, edges)
        return spines

    def all(self) -> list[Copy]:
        (key,) = self._groups(0, _ALL, 1 << END)
        self._variant(0, _ALL, 1 << END, key)
        return [
            Copy(
                self._copies[copy].symbol,
                [
                    Use(use.rule, rhs, 0)
                    for use in self._copies[copy].uses
                    if not use.forbidden & follower
                    for rhs in self._right_sides(use.rhs, opening, follower)
                ],
            )
            for copy, opening, follower in self._pending
        ]

    def _groups(self, copy: int, opening: int, followers: int) -> dict[Hashable, int]:
        """The followers, grouped by what they leave of the copy's trees."""
        if not self._spine[copy] and ~copy not in self._nullable:
            return {(0, False): followers} if followers else {}
        groups: dict[Hashable, int] = {}
        empty = opening if ~copy in self._nullable else 0
        for members, pattern in self._patterns.items():
            for may_be_empty, part in ((True, empty), (False, ~empty)):
                if group := members & followers & part:
                    key = pattern & self._spine[copy], may_be_empty
                    groups[key] = groups.get(key, 0) | group
        return groups

    def _variant(self, copy: int, opening: int, followers: int, key: Hashable) -> int:
        """The trees that, with a follower, begin with a terminal of `opening`."""
        key = copy, opening & self._first[copy], key
        if key not in self._numbers:
            self._numbers[key] = len(self._pending)
            self._pending.append((copy, opening, followers & -followers))
        return self._numbers[key]

    def _right_sides(
        self, rhs: tuple[int, ...], opening: int, follower: int
    ) -> list[tuple[int, ...]]:
        ahead = [follower]  # what can come next, from the right
        for symbol in reversed(rhs):
            if symbol >= 0:
                ahead.append(1 << symbol)
            else:
                ahead.append(
                    self._first[~symbol] | ahead[-1] * (symbol in self._nullable)
                )
        begun: list[tuple[tuple[int, ...], int]] = [((), opening)]
        for symbol, followers in zip(rhs, reversed(ahead[:-1])):
            if symbol >= 0:
                begun = [
                    ((*head, symbol), _ALL) for head, s in begun if s >> symbol & 1
                ]
                continue
            begun = [
                ((*head, ~self._variant(~symbol, needed, group, key)), group)
                for head, needed in begun
                if symbol in self._nullable or needed & self._first[~symbol]
                for key, group in self._groups(~symbol, needed, followers).items()
            ]
            self._check(len(begun))
        self._steps += len(begun)
        return [head for head, needed in begun if needed & follower]

    def _check(self, more: int) -> None:
        if self._steps + more > MAX_RULES:
            raise input_error(
                self._items.grammar.location,
                "written without precedence, the grammar passes the limit of"
                f" {MAX_RULES:,} rules",
            )


def _productive(items: Items, variants: list[Copy]) -> list[Copy]:
    """Without the uses that take part in no sentence."""
    uses = [(index, use) for index, copy in enumerate(variants) for use in copy.uses]
    rules = [Rule(str(i), tuple(str(~s) for s in u.rhs if s < 0)) for i, u in uses]
    kept = [Copy(copy.symbol, []) for copy in variants]
    for rule in useful_rules(replace(items.grammar, start="0", rules=tuple(rules))):
        index, use = uses[rule]
        kept[index].uses.append(use)
    return kept


def _grammar(items: Items, variants: list[Copy]) -> Grammar:
    grammar = items.grammar
    concepts = dict(grammar.concepts)
    seen: Counter[int] = Counter()
    names = {}
    for index, (symbol, uses) in enumerate(variants):
        if uses and symbol != END:
            seen[symbol] += 1
            name = names[index] = str(items.symbols[symbol])
            if seen[symbol] > 1:
                names[index] += f"^{seen[symbol]}"
                concepts[names[index]] = concepts.get(name, name)
    order = sorted(names, key=lambda index: variants[index].symbol)
    rules = [
        replace(
            grammar.rules[use.rule - 1],
            lhs=names[index],
            rhs=tuple(
                names[~s] if s < 0 else items.symbols[s]
                for s in use.rhs
                if s >= 0 or ~s in names
            ),
            precedence=None,
        )
        for index in order
        for use in variants[index].uses
    ]
    nonterminals = tuple(names[index] for index in order)
    return replace(
        grammar, nonterminals=nonterminals, rules=tuple(rules), concepts=concepts
    )
