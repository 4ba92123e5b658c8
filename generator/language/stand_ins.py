"""Putting words in the place of the terminals that have none: those of classes.

Such terminals may overlap one another and the listed words. Once they are spelt out, no
two terminals share a word, which listing, counting and the automata rely on.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import count

from ..grammar.folding import fold_lexicon
from ..grammar.model import FIRST_WORD_NUMBER, Grammar, Rule, Symbol, Terminal
from ..grammar.rule_set import RuleSet
from ..runtime.meaning.api import BaseParser
from ..runtime.text.diagnostics import input_error

# The digits of a number class are listed if it has no more values than this.
MAX_LISTED_NUMBERS = 10_001

# By terminal: its entries, each as its words.
Entries = dict[Terminal, Sequence[Sequence[str]]]


def class_terminals(grammar: Grammar) -> list[Terminal]:
    return [terminal for terminal in grammar.terminals if terminal.open_class]


def has_text(grammar: Grammar) -> bool:
    """If so, its sentences are endless, though one word stands in for each text."""
    return any(terminal.kind == "text" for terminal in grammar.terminals)


def stand_in(terminal: Terminal) -> str:
    return f"<{terminal.open_class}>"


def number_ranges(terminal: Terminal) -> list[range]:
    """The values of a terminal of digits, times its scale."""
    return [range(*bounds) for bounds in (terminal.form or {}).get("ranges", ())]


def in_digits(terminal: Terminal, value: int) -> str:
    """A scaled value in its plainest spelling."""
    assert terminal.form
    text = f"{(Decimal(value) / terminal.form['scale']).normalize():f}"
    return text.replace(".", terminal.form["decimal_mark"])


def listable_entries(grammar: Grammar, parser: BaseParser | None = None) -> Entries:
    """The digits of narrow ranges, and what the open classes of its parser hold."""
    entries: Entries = {}
    lexicon = parser and parser._engine.lexicon
    for terminal in class_terminals(grammar):
        ranges = number_ranges(terminal)
        if ranges and sum(map(len, ranges)) <= MAX_LISTED_NUMBERS:
            entries[terminal] = [[in_digits(terminal, v)] for r in ranges for v in r]
        elif lexicon and terminal.open_class in lexicon.fillings:
            filled = lexicon.classes[lexicon.by_number[terminal.number]]
            entries[terminal] = [entry.words for entry in filled.listed]
    return entries


def with_stand_ins(grammar: Grammar, entries: Entries) -> Grammar:
    """Spelt out, with `<CLASS>` for the other classes. A text is one such word."""
    others = [
        terminal for terminal in class_terminals(grammar) if terminal not in entries
    ]
    stand_ins: Entries = {terminal: [[stand_in(terminal)]] for terminal in others}
    texts = {terminal for terminal in others if terminal.kind == "text"}
    rules = [
        rule
        for rule in grammar.rules
        if not (rule.lhs in rule.rhs and texts.issuperset({*rule.rhs} - {rule.lhs}))
    ]
    shorter = replace(grammar, rules=tuple(rules)) if texts else grammar
    return spelt_out(shorter, {**stand_ins, **entries})


def spelt_out(
    grammar: Grammar, entries: Mapping[Terminal, Iterable[Sequence[str]]]
) -> Grammar:
    """The trimmed grammar with these entries. Raises `InputError` if it is empty."""
    if not entries:
        return grammar
    listed = [word for terminal in grammar.terminals for word in terminal.words]
    words = {word.spelling: Terminal(word.number, (word,)) for word in listed}
    taken = [*(t.number for t in grammar.terminals), *(w.number for w in listed)]
    numbers = count(max(FIRST_WORD_NUMBER, *taken) + 1)
    rules = RuleSet(grammar.nonterminals, grammar.concepts, grammar.location)

    def word(spelling: str) -> Terminal:
        if spelling not in words:
            words[spelling] = Terminal.of(spelling, next(numbers))
        return words[spelling]

    def symbol_for(terminal: Terminal) -> Symbol:
        """Folded words part too, as an entry may be one of them."""
        own = entries.get(terminal, [[w.spelling] for w in terminal.words] or None)
        if own is None:
            return terminal
        sides = [tuple(map(word, entry)) for entry in own]
        if len(sides) == 1 == len(sides[0]):
            return sides[0][0]
        name = rules.fresh(terminal.open_class or "words")
        for side in sides:
            rules.add(Rule(name, side))
        return name

    symbols: dict[Symbol, Symbol] = {t: symbol_for(t) for t in grammar.terminals}
    for rule in grammar.rules:
        rules.add(replace(rule, rhs=tuple(symbols.get(s, s) for s in rule.rhs)))
    terminals = (*words.values(), *(t for t in grammar.terminals if symbols[t] is t))
    spelt = rules.in_place_of(replace(grammar, terminals=terminals))
    if not spelt.rules:
        raise input_error(grammar.location, "with these words the goal has no sentence")
    return fold_lexicon(spelt)
