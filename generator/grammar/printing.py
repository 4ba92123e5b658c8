"""A grammar as people read it."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import Any

from .model import Grammar, Rule, Symbol, Terminal

_SHOWN_WORDS = 3


def symbol_text(symbol: Symbol) -> str:
    """A nonterminal's name, or a terminal's word in quotes."""
    if isinstance(symbol, str):
        return symbol
    if not symbol.number:
        return "$end"
    if symbol.open_class:
        return f"<{': '.join(filter(None, [symbol.open_class, case_text(symbol)]))}>"
    if not symbol.words:
        return "error"
    shown = [
        json.dumps(w.spelling, ensure_ascii=False) for w in symbol.words[:_SHOWN_WORDS]
    ]
    if len(symbol.words) > _SHOWN_WORDS:
        shown.append(f"{len(symbol.words) - _SHOWN_WORDS:,} more")
    return shown[0] if len(shown) == 1 else "{" + ", ".join(shown) + "}"


def case_text(terminal: Terminal) -> str:
    """What a terminal takes of its class; nothing if that is all of an open one."""
    form = terminal.form or {}
    if terminal.kind == "pattern":
        return f"a match of {form['pattern']}"
    if terminal.kind != "words":
        return str(form.get("description", ""))
    tests, observed, _ = form.get("filter", ((), (), None))
    facts = [_test_text(name, *test) for name, test in tests]
    shown = zip(observed, form.get("features", ()))
    facts += [f"no {n}" if value is None else f"{n} = {value}" for n, value in shown]
    if "given" in form and not facts:
        return "with attributes" if form["given"] else "without attributes"
    return " and ".join(dict.fromkeys(facts))


def _test_text(
    name: str, negated: bool, values: Sequence[object], intervals: Sequence[Any]
) -> str:
    items = [*map(str, values), *(f"{low}..{high}" for low, high in intervals)]
    if len(values) == len(items) == 1:
        return f"{name} {'!=' if negated else '='} {items[0]}"
    return f"{name} {'not ' * negated}in ({', '.join(items)})"


def rule_text(rule: Rule) -> str:
    return f"{rule.lhs} : {' '.join(map(symbol_text, rule.rhs)) or '%empty'}"


def grammar_lines(grammar: Grammar) -> Iterator[str]:
    """The rules in the paper's form, each token's word in a comment."""
    for name, rules in grammar.rules_of.items():
        if not rules:
            continue
        yield name
        for index, rule in enumerate(rules):
            names = [s if isinstance(s, str) else s.name for s in rule.rhs]
            words = [symbol_text(s) for s in rule.rhs if not isinstance(s, str)]
            comment = f"  # {' '.join(words)}" if words else ""
            yield f"    {'|' if index else ':'} {' '.join(names) or '%empty'}{comment}"
        yield "    ;"
