"""The tables' options: what holds for a whole grammar, and which runtime it needs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..grammar.model import Grammar
from ..runtime.text.names import name_keys
from .automaton import Automaton


def table_options(engine: Automaton, grammar: Grammar) -> dict[str, Any]:
    first = len(grammar.terminals) + 2
    symbols = {name: n for n, name in enumerate(grammar.nonterminals, first)}
    forms = {
        index: {"name": terminal.open_class, "kind": "words", **(terminal.form or {})}
        for index, terminal in enumerate(grammar.terminals, 1)
        if terminal.open_class is not None
    }
    goals = [
        [names, symbols[name], shape]
        for names, name, shape in grammar.goals
        or _plain_goals(grammar, engine.resolved)
        if name in symbols
    ]
    options: dict[str, Any] = {"resolved": engine.resolved, "goals": goals}
    if fillable := [form["name"] for form in forms.values() if form["kind"] == "words"]:
        options["fillable"] = list(dict.fromkeys(fillable))
    if forms:
        options["forms"] = list(forms.items())
    for number, rule in enumerate(grammar.rules if grammar.attach else (), 1):
        if rule.lhs == grammar.attach:
            options["attach"] = number
    options.update(grammar.options)
    options["parts"] = list(dict.fromkeys([*_parts(grammar, options), *grammar.parts]))
    return options


def _plain_goals(
    grammar: Grammar, resolved: bool
) -> Sequence[tuple[Sequence[str], str, None]]:
    """The start symbol, or the named rules among which it only chooses."""
    sides = [rule.rhs for rule in grammar.rules_of.get(grammar.start, ())]
    names = [side[0] for side in sides if len(side) == 1 and isinstance(side[0], str)]
    named = all(grammar.concepts.get(name, name) for name in names)
    if resolved or len(names) < len(sides) or not named:
        names = [grammar.start]
    own = grammar.concepts.get(grammar.start, grammar.start)
    return [
        (list(dict.fromkeys(filter(None, [grammar.concepts.get(n, n), own]))), n, None)
        for n in names
    ]


def _parts(grammar: Grammar, options: Mapping[str, Any]) -> list[str]:
    if "home" in options:  # Its reader names all that it needs.
        return []
    kinds = {form["kind"] for _, form in options.get("forms", ())}
    by_character = "attach" in options or not options.get("spaced", True)
    parts = ["meaning/plain_frames.PlainFrames"]
    if grammar.meaning:
        parts = ["meaning/network_frames.NetworkFrames"]
    if any(isinstance(row, dict) and "registers" in row for row in grammar.meaning):
        parts += ["meaning/agreement.Registers"]
    if kinds or len(options["goals"]) > 1:
        parts += ["core/restriction.RestrictedTables"]
    rows = (row for row in grammar.meaning if isinstance(row, dict))
    if (
        kinds
        or by_character
        or options.get("fillable")
        or any("open" in r for r in rows)
    ):
        parts += ["text/classes.ClassLexicon", "text/classes.ClassStepper"]
        parts += ["text/descriptions.DescribingCompleter"]
    words = (word.spelling for terminal in grammar.terminals for word in terminal.words)
    # A plain grammar's marks are meant as they stand, but for the spaces of an alias.
    names = (word for word in words if grammar.meaning or " " in word)
    if options.get("fillable") or any(map(name_keys, names)):
        parts += ["text/names.NameScanner"]
    if kinds - {"words"} or by_character:
        parts += ["text/forms_scanner.FormStepper", "text/shortcuts.QuickScanner"]
    return parts
