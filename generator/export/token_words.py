"""Rewriting yacc's tokens that no format can hold: `"end of line"`, `'\\n'`."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import count

from ..grammar.model import Grammar, Symbol, Terminal, Word
from .job import Warn

WORD = re.compile(r"[^\s\x00-\x1f\x7f-\x9f]+")


def with_plain_words(grammar: Grammar, warn: Warn) -> Grammar:
    """A token with spaces becomes its words; one without any is spelt as its source."""
    odd = {
        terminal: terminal.source_name
        for terminal in grammar.terminals
        if terminal.source_name
        and not all(WORD.fullmatch(w) for w, _ in terminal.words)
    }
    if not odd:
        return grammar
    words = {word.spelling: word for t in grammar.terminals for word in t.words}
    numbers = count(max(word.number for word in words.values()) + 1)
    terminals = {t.words[0]: t for t in grammar.terminals if t not in odd}

    def terminal_of(spelling: str) -> Terminal:
        word = words.setdefault(spelling, Word(spelling, next(numbers)))
        return terminals.setdefault(word, Terminal.of(*word))

    parts: dict[Symbol, list[Terminal]] = {}
    for terminal, name in odd.items():
        spellings = terminal.words[0].spelling.split()
        if not spellings or not all(map(WORD.fullmatch, spellings)):
            spellings = [re.sub(r"\s", lambda blank: f"\\x{ord(blank[0]):02x}", name)]
            warn(f"the token {name} is no word, and is written as {spellings[0]}")
        parts[terminal] = list(map(terminal_of, spellings))
    rules = (
        replace(rule, rhs=tuple(p for s in rule.rhs for p in parts.get(s, [s])))
        for rule in grammar.rules
    )
    return replace(grammar, terminals=tuple(terminals.values()), rules=tuple(rules))
