"""The automaton in the manner of Bison's `.output` file."""

from __future__ import annotations

from collections.abc import Iterator

from ..lalr.automaton import Automaton, State
from ..lalr.items import Items
from ..runtime.core.graphs import bits
from .wording import conflict_counts, dotted_rule, symbol_list, symbol_name


def state_blocks(automaton: Automaton) -> Iterator[str]:
    """The report in paragraphs. Actions that plain LALR drops stand in brackets."""
    items = automaton.items
    if any(automaton.conflicts):
        yield "".join(
            f"State {number} conflicts: {conflict_counts(state.conflicts)}\n"
            for number, state in enumerate(automaton.states)
            if state.contested
        )
    useful = set(items.useful)
    useless = [rule for rule in range(len(items.rhs)) if rule not in useful]
    for title, rules in ("Rules useless in grammar", useless), (
        "Grammar",
        items.useful,
    ):
        if rules:
            lines = (f"{rule:5} {dotted_rule(items, rule)}\n" for rule in rules)
            yield f"{title}\n\n{''.join(lines)}"
    names = [symbol_name(items, symbol) for symbol in range(len(items.symbols))]
    for number, state in enumerate(automaton.states):
        parts = [
            list(_item_lines(items, state)),
            _columns(list(_actions(items, state, names))),
            [
                f"    Conflict between rule {rule} and {names[terminal]}"
                f" resolved as {'an error' if outcome == 'error' else outcome}."
                for rule, terminal, outcome in state.resolutions
            ],
        ]
        body = "\n\n".join("\n".join(part) for part in parts if part)
        yield f"State {number}\n\n{body}\n"


def _item_lines(items: Items, state: State) -> Iterator[str]:
    lookaheads = dict(state.reductions)
    empty = [items.first_item[rule] for rule in lookaheads if not items.rhs[rule]]
    for item in sorted([*state.kernel, *empty]):
        rule = items.rule[item]
        line = f"{rule:5} {dotted_rule(items, rule, items.dot(item))}"
        if rule and items.next_symbol[item] < 0:
            line += f"  [{symbol_list(items, bits(lookaheads[rule]))}]"
        yield line


def _actions(items: Items, state: State, names: list[str]) -> Iterator[tuple[str, str]]:
    transitions = sorted(state.transitions.items())
    for symbol, target in transitions:
        if symbol < items.first_nonterminal:
            yield names[symbol], f"shift, and go to state {target}"
    for terminal in bits(state.errors):
        yield names[terminal], "error (nonassociative)"
    taken = state.shifts | state.errors
    for rule, lookaheads in state.reductions:
        if not rule:
            yield "$default", "accept"
        action = f"reduce using rule {rule} ({names[items.lhs[rule]]})"
        for terminal in bits(lookaheads):
            yield names[terminal], f"[{action}]" if taken >> terminal & 1 else action
        taken |= lookaheads
    for symbol, target in transitions:
        if symbol >= items.first_nonterminal:
            yield names[symbol], f"go to state {target}"


def _columns(rows: list[tuple[str, str]]) -> list[str]:
    width = max((len(name) for name, _ in rows), default=0)
    return [f"    {name:{width}}  {action}" for name, action in rows]
