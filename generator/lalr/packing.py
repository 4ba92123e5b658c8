"""Packing an automaton into the text tables that `runtime.core.tables` reads.

A table has one JSON value a line, so a changed row is a changed line. Rows that many
states share are stored once. In a small grammar each line also gets a comment.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from ..grammar.folding import fold_lexicon
from ..grammar.model import Grammar, Replies, Terminal
from ..grammar.printing import rule_text, symbol_text
from ..runtime.core.graphs import bits
from ..runtime.core.tables import Tables
from ..runtime.dialogue.script import REPLY_TABLES
from .automaton import Automaton, Row, State
from .lazy import one_state_automaton
from .options import table_options

_MAX_COMMENTED_STATES = 2_000
_MAX_COMMENT_LENGTH = 100
_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
_encode_tightly = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


def pack_tables(automaton: Automaton, engine: Automaton | None = None) -> Tables:
    """The tables of an automaton.

    If the parser is to run on another `engine` over the same terminals, `automaton`
    gives only the continuation table.
    """
    packer = _Packer(engine or automaton)
    grammar = automaton.items.grammar
    text = packer.pack(automaton)
    if grammar.replies:
        text.update(_reply_tables(grammar.replies))
    return Tables(_words(grammar), text)


def _words(grammar: Grammar) -> dict[str, int]:
    words = (word for terminal in grammar.terminals for word in terminal.words)
    return dict(sorted(words, key=lambda word: word.number))


def _reply_tables(replies: Replies) -> dict[str, str]:
    automaton = one_state_automaton(fold_lexicon(replies.grammar))
    text = {
        "concepts": json_table(replies.concepts),
        "words": json_table(_words(replies.grammar).items()),
        **_Packer(automaton, commented=False).pack(automaton),
    }
    return {REPLY_TABLES + name: rows for name, rows in text.items()}


def json_table(rows: Iterable[Any]) -> str:
    """The text from which `json_rows` gives the rows back."""
    return "\n" + "".join(f"{_json_line(_encode_tightly(row))}\n" for row in rows)


def _json_line(text: str) -> str:
    """JSON that is printable, and so on one line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in text)


def _comment(text: str) -> str:
    if len(text) > _MAX_COMMENT_LENGTH:
        text = text[:_MAX_COMMENT_LENGTH].rsplit(" ", 1)[0] + " ..."
    return _json_line(text).rstrip()


def _word_numbers(terminal: Terminal) -> list[int]:
    if terminal.open_class is not None:
        return [terminal.number]
    return [word.number for word in terminal.words]


class _Packer:
    def __init__(self, engine: Automaton, commented: bool = True) -> None:
        self._engine = engine
        self._items = engine.items
        self._commented = commented and len(engine.states) <= _MAX_COMMENTED_STATES
        self._sets: dict[tuple[int, ...], int] = {}
        self._set_by_key: dict[Hashable, int] = {}
        self._shared: dict[tuple[int, ...], int] = {(): 0}
        self._shared_by_row: dict[Row, int] = {}

    def pack(self, automaton: Automaton) -> dict[str, str]:
        items, grammar = self._items, self._items.grammar
        continuations = [self._continuation(state) for state in automaton.states]
        states = [self._state(state) for state in self._engine.states]
        sets = list(self._sets)
        names = [
            [name, grammar.concepts[name]] if name in grammar.concepts else [name]
            for name in ("$accept", *grammar.nonterminals)
        ]
        rules: list[list[Any]] = [[*pair] for pair in zip(items.lhs, items.rhs)]
        for row, rule in zip(rules[1:], grammar.rules):
            if rule.meaning is not None:
                row.append(rule.meaning)
        options = table_options(self._engine, grammar)
        return {
            "options": self._table(options.items()),
            "terminals": self._table(
                [[0], *map(_word_numbers, grammar.terminals)],
                lambda index: f"{index} {self._symbols([index])}",
            ),
            "nonterminals": self._table(
                names, lambda index: str(items.first_nonterminal + index)
            ),
            "rules": self._table(
                rules,
                lambda r: f"{r} {rule_text(grammar.rules[r - 1]) if r else '$accept'}",
            ),
            "meaning": self._table(grammar.meaning, str),
            "sets": self._table(sets, str),
            "continuations": self._table(
                continuations,
                lambda state: f"{state}: {self._symbols(sets[continuations[state]])}",
            ),
            "shared": self._table(self._shared, str),
            "states": self._table(states, str),
        }

    def _table(
        self, rows: Iterable[Any], comment: Callable[[int], str] | None = None
    ) -> str:
        if not self._commented or comment is None:
            return json_table(rows)
        return "\n" + "".join(
            f"{_json_line(_encode(row))}  # {_comment(comment(index))}\n"
            for index, row in enumerate(rows)
        )

    def _symbols(self, symbols: Iterable[int]) -> str:
        shown = list(symbols)[:_MAX_COMMENT_LENGTH]
        return " ".join(symbol_text(self._items.symbols[s]) for s in shown)

    def _set(self, key: Hashable, members: Callable[[], Iterable[int]]) -> int:
        """The index of a set of terminals, which is listed once for each key."""
        if key not in self._set_by_key:
            terminals = tuple(sorted(set(members())))
            self._set_by_key[key] = self._sets.setdefault(terminals, len(self._sets))
        return self._set_by_key[key]

    def _lookaheads(self, terminals: int) -> int:
        return self._set(terminals, lambda: bits(terminals))

    def _continuation(self, state: State) -> int:
        reducing = 0
        for _, lookaheads in state.reductions:
            reducing |= lookaheads & ~state.errors
        own = state.own.terminals
        return self._set(
            (state.shared, tuple(own), self._lookaheads(reducing)),
            lambda: [*state.shared.terminals, *own, *bits(reducing)],
        )

    def _state(self, state: State) -> list[Any]:
        if state.shared not in self._shared_by_row:
            flat = _flat(state.shared)
            index = self._shared.setdefault(flat, len(self._shared))
            self._shared_by_row[state.shared] = index
        reductions: list[int] = []
        for rule, lookaheads in state.reductions:
            if lookaheads & ~state.errors:
                reductions += (rule, self._lookaheads(lookaheads & ~state.errors))
        return [self._shared_by_row[state.shared], _flat(state.own), reductions]


def _flat(row: Row) -> tuple[int, ...]:
    return tuple(n for pair in sorted(row.transitions.items()) for n in pair)
