"""The grammar of what can be said to a parser, read back from its tables."""

from __future__ import annotations

from collections.abc import Iterator

from ..grammar.analysis import trimmed
from ..grammar.builder import GrammarBuilder
from ..grammar.model import Grammar, Symbol
from ..runtime.home.engine import in_pieces
from ..runtime.meaning.api import BaseParser
from ..runtime.text.classes import Trie
from ..runtime.text.diagnostics import Location
from ..source.report import Report


def spoken_grammar(parser: BaseParser, name: str) -> Grammar:
    """A trimmed grammar of the sentences whose words can all be listed.

    Where precedence has removed actions it has more sentences than the parser.
    """
    lexicon, tables = parser._engine.lexicon, parser._engine.tables
    if "home" in tables.options:
        raise in_pieces(tables.options, "engine but `listen --engine whisper`")
    builder, location = GrammarBuilder(Report()), Location(name)
    single: dict[int, Symbol] = {}
    for terminal, words in enumerate(lexicon.by_terminal):
        entries: list[tuple[str, ...]] = [(word,) for word in words]
        if terminal in lexicon.classes:
            entries += _entries(lexicon.classes[terminal].root)
        if len(entries) == len(words) == 1:
            single[terminal] = builder.word(words[0])
            continue
        for entry in entries:
            builder.add(str(terminal), map(builder.word, entry), location)
    for number in range(1, tables.rule_count):
        lhs, rhs, _ = tables.rules[number]
        builder.add(str(lhs), (single.get(s) or str(s) for s in rhs), location)
    return trimmed(builder.finish(name, str(tables.rules[0].rhs[0]), location))


def vocabulary(language: Grammar) -> list[str]:
    """The words that some sentence uses."""
    return sorted(w.spelling for terminal in language.terminals for w in terminal.words)


def _entries(root: Trie) -> Iterator[tuple[str, ...]]:
    pending: list[tuple[tuple[str, ...], Trie]] = [((), root)]
    for words, trie in pending:
        if trie.entries:
            yield words
        pending += [((*words, word), below) for word, below in trie.branches.items()]
