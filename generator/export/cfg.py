"""Writes NLTK's `.cfg` notation."""

from __future__ import annotations

from ..grammar.model import Symbol
from ..grammar.names import distinct_names
from .job import Job
from .markers import marked
from .spelling import alternatives_text, identifier, notice


def write_cfg(job: Job) -> str:
    job.check_words(_fault)
    grammar = marked(job.grammar, False)
    names = distinct_names(grammar.nonterminals, identifier)

    def text(symbol: Symbol) -> str:
        if isinstance(symbol, str):
            return names[symbol]
        word = symbol.words[0].spelling
        return f"'{word}'" if '"' in word else f'"{word}"'

    lines = [f"# {notice(grammar)}", f"%start {names[grammar.start]}"]
    for name, rules in grammar.rules_of.items():
        head, sides = f"{names[name]} ->", [" ".join(map(text, r.rhs)) for r in rules]
        lines.append(alternatives_text(head, sides, f"\n{head} "))
    return "\n".join(lines) + "\n"


def _fault(word: str) -> str | None:
    both = '"' in word and "'" in word
    return "a .cfg cannot hold both kinds of quote in one word" if both else None
