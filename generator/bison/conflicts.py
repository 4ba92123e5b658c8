"""Finds an automaton's conflicts, nearest first, and explains them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ..grammar.model import Terminal
from ..lalr.automaton import Automaton, State
from ..lalr.items import Items
from ..language.reduction import spellings
from ..runtime.core.graphs import bits
from .examples import Example, Examples
from .wording import DOT, conflict_counts, dotted_rule, symbol_list, symbol_name
from .yields import Chain

SHOWN_CONFLICTS = 50
_SHOWN_ACTIONS = 6
_SHOWN_SYMBOLS = 8


class Conflict(NamedTuple):
    """The terminals on which one state has the same competing actions."""

    state: int
    terminals: list[int]
    shifts: bool
    rules: list[int]


class Reading(NamedTuple):
    rule: int | None  # that is reduced; None for the shift
    example: Example | None


def nearest_conflicts(automaton: Automaton, examples: Examples) -> Iterator[Conflict]:
    for number in sorted(examples.distance, key=lambda n: (examples.distance[n], n)):
        state = automaton.states[number]
        shifts = state.shifts
        groups: dict[tuple[bool, tuple[int, ...]], list[int]] = {}
        for terminal in bits(state.contested):
            rules = tuple(
                r for r, admitted in state.reductions if admitted >> terminal & 1
            )
            groups.setdefault((bool(shifts >> terminal & 1), rules), []).append(
                terminal
            )
        for (shifting, rules), terminals in groups.items():
            yield Conflict(number, terminals, shifting, list(rules))


def readings(conflict: Conflict, examples: Examples) -> list[Reading]:
    """The competing actions on the first terminal; Bison's choice comes first."""
    state, terminal = conflict.state, conflict.terminals[0]
    rules = conflict.rules[:_SHOWN_ACTIONS]
    found = [examples.of_reduction(state, rule, terminal) for rule in rules]
    listed = [Reading(r, pair[0] if pair else None) for r, pair in zip(rules, found)]
    if conflict.shifts:
        reaching = found[0][1] if found[0] else examples.way_to(state)
        listed.insert(0, Reading(None, examples.of_shift(terminal, reaching)))
    return listed


def chain_words(items: Items, chain: Chain) -> tuple[str, ...]:
    """One word for each terminal."""
    symbols = (items.symbols[terminal] for terminal in chain)
    return tuple(
        spellings(s)[0] if isinstance(s, Terminal) and s.spoken else "error"
        for s in symbols
    )


def conflict_lines(automaton: Automaton, most: int = SHOWN_CONFLICTS) -> Iterator[str]:
    yield f"Conflicts: {conflict_counts(automaton.conflicts)}"
    if not any(automaton.conflicts):
        return
    yield "aslgen's parsers keep every action; a plain LALR parser takes the first."
    examples = Examples(automaton)
    conflicts = nearest_conflicts(automaton, examples)
    for conflict in islice(conflicts, most):
        yield ""
        yield from _explanation(automaton, conflict, readings(conflict, examples))
    if next(conflicts, None):
        yield ""
        yield f"These are the {most:,} nearest to the start; --limit shows more."


def _explanation(
    automaton: Automaton, conflict: Conflict, listed: list[Reading]
) -> Iterator[str]:
    items = automaton.items
    kinds = ["shift/reduce"] * conflict.shifts
    kinds += ["reduce/reduce"] * (len(conflict.rules) > 1)
    words = symbol_list(items, conflict.terminals, _SHOWN_SYMBOLS)
    yield f"State {conflict.state}: {' and '.join(kinds)} conflict on {words}"
    for rule, example in listed:
        if rule is None:
            state = automaton.states[conflict.state]
            for item in islice(_shifting(items, state, conflict), _SHOWN_ACTIONS):
                yield f"  shift   {_located(items, items.rule[item], items.dot(item))}"
        else:
            yield f"  reduce  {_located(items, rule, len(items.rhs[rule]))}"
        if example:
            before, after = (chain_words(items, chain) for chain in example)
            yield f"          as in: {sentence_text((*before, DOT, *after))}"
    if len(conflict.rules) > _SHOWN_ACTIONS:
        yield f"  and {len(conflict.rules) - _SHOWN_ACTIONS:,} more reductions"
    yield f"  remedy: {_remedy(items, conflict, listed)}"


def sentence_text(words: tuple[str, ...]) -> str:
    """On one line, although a yacc grammar's word may be a line break."""
    return " ".join(word if word.isprintable() else repr(word) for word in words)


def _shifting(items: Items, state: State, conflict: Conflict) -> Iterator[int]:
    predicted = sorted(r for lhs in state.predicted for r in items.rules_of[lhs])
    for item in (*state.kernel, *(items.first_item[rule] for rule in predicted)):
        if items.next_symbol[item] == conflict.terminals[0]:
            yield item


def _located(items: Items, rule: int, dot: int) -> str:
    location = items.grammar.rules[rule - 1].location if rule else None
    return dotted_rule(items, rule, dot) + (f"  ({location})" if location else "")


def _remedy(items: Items, conflict: Conflict, listed: list[Reading]) -> str:
    examples = [example for _, example in listed if example]
    ambiguous = len(set(examples)) < len(examples)
    names = dict.fromkeys(items.lhs[rule] for rule in conflict.rules)
    reduced = symbol_list(items, names, _SHOWN_ACTIONS)
    word = symbol_name(items, conflict.terminals[0])
    if ambiguous and conflict.shifts:
        return (
            f"the sentence has several trees. Let only one rule take {word} here, or"
            " in a .y declare the precedence of the word and the rule."
        )
    if ambiguous:
        return f"the sentence has several trees. Leave these words to one of {reduced}."
    if conflict.shifts:
        return (
            f"the parser must choose too early. Write {reduced} out in the rules that"
            " use it, so that the choice comes later."
        )
    if len({example.before for example in examples}) > 1:
        return (
            f"LALR has merged two contexts. Give each its own copy of {reduced},"
            " or write those out in the rules that use them."
        )
    return (
        f"only later words decide. Use one nonterminal for what {reduced} have in"
        " common, or write them out in the rules that use them."
    )
