"""Writes JSGF 1.0, in the shapes that PocketSphinx compiles correctly.

There is one public rule, as PocketSphinx takes any one of several. It loops back on any
recursion as if that ended the rule, so in a regular grammar all recursion does.
"""

from __future__ import annotations

import re
import sys
from dataclasses import replace

from ..grammar.model import Grammar, Rule
from ..grammar.names import distinct_names
from ..language.automaton import WordAutomaton
from ..language.reduction import bottom_up
from ..language.regular import is_regular
from ..readers.expansions import (
    Choice,
    Expansion,
    Reference,
    Repeat,
    Tag,
    Token,
    parts_of,
)
from .ebnf import expansions
from .job import Job
from .left_recursion import without_left_recursion
from .markers import marked
from .spelling import (
    alternatives_text,
    identifier,
    notice,
    quoted,
    weight_text,
)

_MAX_SPHINX_WORDS = 1_000_000
_PLAIN_WORD = re.compile(r'[^;=|*+<>()\[\]{}"/]+')


def write_jsgf(job: Job) -> str:
    grammar = job.grammar
    if not is_regular(grammar):
        if job.approximate:
            grammar = _right_linear(grammar, job.automaton())
        else:
            job.warn(
                "the grammar is not regular; this JSGF is exact, but PocketSphinx will "
                "refuse or misread it; --approximate writes a regular superset"
            )
    grammar = without_left_recursion(marked(grammar, True), job.warn)
    if _unfolded_size(grammar) > _MAX_SPHINX_WORDS:
        job.warn(
            "PocketSphinx copies a rule wherever it is used, which here gives over "
            f"{_MAX_SPHINX_WORDS:,} words; --to fsg may suit it better"
        )
    definitions = expansions(grammar)
    writer = _Writer(distinct_names(definitions, _rule_name, ("NULL", "VOID")))
    lines = ["#JSGF V1.0 UTF-8;", f"// {notice(grammar)}", ""]
    lines += [f"grammar {identifier(grammar.name)};", ""]
    for name, expansion in definitions.items():
        head = f"{'public ' * (name == grammar.start)}{writer.item(Reference(name))} ="
        lines.append(
            alternatives_text(head, writer.choices(expansion), "\n    | ") + ";"
        )
    return "\n".join(lines) + "\n"


def _rule_name(name: str) -> str:
    """An identifier unlike those that PocketSphinx gives to groups."""
    return re.sub(r"^g(?=\d{5,}$)", "g_", identifier(name))


def _unfolded_size(grammar: Grammar) -> int:
    """At least how many words there are once each rule replaces its references."""
    sizes: dict[str, int] = {}
    for component in bottom_up(grammar):
        symbols = (s for n in component for r in grammar.rules_of[n] for s in r.rhs)
        size = sum(sizes.get(s, 0) if isinstance(s, str) else 1 for s in symbols)
        sizes.update(dict.fromkeys(component, min(size, sys.maxsize)))
    return sizes[grammar.start]


def _right_linear(grammar: Grammar, automaton: WordAutomaton) -> Grammar:
    names = tuple(f"state_{state}" for state in range(len(automaton.arcs)))
    rules = [
        Rule(name, (terminal, names[target]))
        for name, row in zip(names, automaton.arcs)
        for terminal, target in row.items()
    ]
    rules += (Rule(names[state], ()) for state in sorted(automaton.finals))
    terminals = tuple(dict.fromkeys(t for row in automaton.arcs for t in row))
    return replace(
        grammar,
        start=names[0],
        terminals=terminals,
        nonterminals=names,
        rules=tuple(rules),
        concepts={},
    )


class _Writer:
    def __init__(self, names: dict[str, str]) -> None:
        self._names = names

    def choices(self, expansion: Expansion) -> list[str]:
        if not isinstance(expansion, Choice):
            return [self._sequence(expansion)]
        texts = list(map(self._sequence, expansion.items))
        weights = map(weight_text, expansion.weights)
        return [f"/{w}/ {text}" for w, text in zip(weights, texts)] or texts

    def _sequence(self, expansion: Expansion) -> str:
        parts: list[str] = []
        repeated = False
        for item in parts_of(expansion):
            # A tag needs something before it, and that may not have an operator.
            if isinstance(item, Tag) and not parts:
                parts.append("<NULL>")
            elif isinstance(item, Tag) and repeated:
                parts[-1] = f"({parts[-1]})"
            parts.append(self.item(item))
            repeated = isinstance(item, Repeat) and item.most is None
        return " ".join(parts) or "<NULL>"

    def item(self, item: Expansion) -> str:
        if isinstance(item, Token):
            return item.word if _PLAIN_WORD.fullmatch(item.word) else quoted(item.word)
        if isinstance(item, Reference):
            return f"<{self._names[item.name]}>"
        if isinstance(item, Tag):
            text = item.text.replace("\\", "\\\\").replace("}", "\\}")
            # PocketSphinx would take a backslash at the end to escape the brace.
            return "{" + text + " " * text.endswith("\\") + "}"
        if not isinstance(item, Repeat):
            return f"({' | '.join(self.choices(item))})"
        inner = " | ".join(self.choices(item.item))
        if item.most == 1:
            return f"[{inner}]"
        inner = inner if isinstance(item.item, (Token, Reference)) else f"({inner})"
        return inner + "*+"[item.least]
