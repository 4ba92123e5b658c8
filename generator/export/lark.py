"""Writes a grammar for Lark's default parser, Earley's, which takes any recursion.

The rules stay plain, as Lark multiplies out options. Each word is a terminal between
look-arounds, or Lark would find "a" and "b" in "ab".
"""

from __future__ import annotations

from ..grammar.model import Symbol, Terminal
from ..grammar.names import distinct_names
from .characters import LARK
from .job import Job
from .spelling import (
    alternatives_text,
    ascii_identifier,
    notice,
    quoted,
)

_LINE_BREAK = "\n    | "
_BOUNDARIES = r"""
BEGIN: /(?<!\S)/
END: /(?!\S)/
%ignore /\s+/
"""


def write_lark(job: Job) -> str:
    grammar = job.grammar
    tokens = distinct_names(grammar.terminals, _token_name, ("BEGIN", "END"))
    rules = distinct_names(grammar.nonterminals, ascii_identifier, ("start",))
    names: dict[Symbol, str] = dict([*tokens.items(), *rules.items()])
    lines = [f"// {notice(grammar)}", f"start: {names[grammar.start]}"]
    for name, own in grammar.rules_of.items():
        sides = dict.fromkeys(" ".join(names[s] for s in rule.rhs) for rule in own)
        lines.append(alternatives_text(f"{names[name]}:", list(sides), _LINE_BREAK))
    lines.append("")
    for terminal in grammar.terminals:
        literals = " | ".join(quoted(word.spelling) for word in terminal.words)
        literals = f"({literals})" if len(terminal.words) > 1 else literals
        literals = literals or job.characters(terminal, LARK)
        lines.append(f"{names[terminal]}: BEGIN {literals} END")
    return "\n".join(lines) + "\n" + _BOUNDARIES


def _token_name(terminal: Terminal) -> str:
    return ascii_identifier(terminal.open_class or terminal.words[0].spelling).upper()
