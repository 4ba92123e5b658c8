"""A grammar in numbers: symbols as Bison orders them, and LR(0) items as indices."""

from __future__ import annotations

from ..grammar.analysis import nullable, useful_rules
from ..grammar.model import Grammar, Symbol

END = 0


class Items:
    """The augmented grammar.

    Symbol 0 is `$end` and the terminals follow in order; `first_nonterminal` is
    `$accept`, and the other nonterminals follow. Rule 0 is `$accept: START $end`.
    Useless rules keep their numbers but have no items. An item's successor, with the
    dot moved by one, is the next number.
    """

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.first_nonterminal = len(grammar.terminals) + 1
        self.symbols: list[Symbol] = [
            "$end",
            *grammar.terminals,
            "$accept",
            *grammar.nonterminals,
        ]
        number = {symbol: index for index, symbol in enumerate(self.symbols)}
        # A yacc rule may name the end of the input, whose code is 0.
        number.update((t, END) for t in grammar.terminals if not t.number)
        self.precedence = {number[t]: t.precedence for t in grammar.terminals}
        self.unspoken = {number[t] for t in grammar.terminals if not t.spoken}
        self.lhs = [self.first_nonterminal, *(number[r.lhs] for r in grammar.rules)]
        self.rhs = [
            (number[grammar.start], END),
            *(tuple(number[s] for s in rule.rhs) for rule in grammar.rules),
        ]
        self.useful = [0, *(index + 1 for index in useful_rules(grammar))]
        self.nullable = {number[name] for name in nullable(grammar)}

        self.next_symbol: list[int] = []  # by item; -1 at the end of a rule
        self.rule: list[int] = []  # by item
        self.first_item: dict[int, int] = {}  # by rule
        self.rules_of: dict[int, list[int]] = {}
        for rule in self.useful:
            self.rules_of.setdefault(self.lhs[rule], []).append(rule)
            self.first_item[rule] = len(self.rule)
            self.next_symbol += (*self.rhs[rule], -1)
            self.rule += [rule] * (len(self.rhs[rule]) + 1)

    def dot(self, item: int) -> int:
        """How many symbols stand before the item's dot."""
        return item - self.first_item[self.rule[item]]

    @property
    def nonterminals(self) -> range:
        return range(self.first_nonterminal, len(self.symbols))

    @property
    def useful_rules(self) -> list[tuple[int, tuple[int, ...]]]:
        return [(self.lhs[rule], self.rhs[rule]) for rule in self.useful]
