"""What `aslgen diff` runs: a compilation against Bison, or against another."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from ..bison.acceptors import GlrAcceptor, Guide
from ..bison.comparison import differences
from ..bison.running import bison_report
from ..bison.separation import Separation, acceptor_of, only_in, same_rules
from ..emit.bison_rules import BisonRules
from ..grammar.model import Grammar, Symbol
from ..grammar.printing import case_text
from ..language.specimens import spelt_alike, word_test
from ..language.stand_ins import class_terminals, listable_entries
from ..runtime.text.diagnostics import Location
from .compilation import Compilation

# Bison packs its tables before it reports, and a larger one without default reductions
# takes it several times as long.
_MAX_FULL_TABLE = 5_000_000


def against_bison(compilation: Compilation) -> Iterator[str]:
    """Bison reads a yacc source itself, and otherwise the rules of our `.y`."""
    grammar, source = compilation.grammar, Path(compilation.source)
    automaton = compilation.automaton
    names: dict[Symbol, str]
    if source.suffix.lower() in (".y", ".yy") and not compilation.goals:
        text = compilation.report.sources[source].text
        names = {t: t.source_name or t.name for t in grammar.terminals}
    else:
        rules = BisonRules(automaton.items)
        text = rules.text()
        symbols: list[Symbol] = [*grammar.terminals, *grammar.nonterminals]
        names = {symbol: rules.name(symbol) for symbol in symbols}
    cells = len(automaton.states) * len(grammar.terminals)
    with bison_report(text, source, cells <= _MAX_FULL_TABLE) as report:
        yield from differences(automaton, report, names, compilation.progress)


def against_other(first: Compilation, second: Compilation) -> list[Separation]:
    """The sentences that only the first accepts, and those only the second does."""
    if _is_same(first.language, second.language):
        return [Separation([], None)] * 2
    if first.language.attach or second.language.attach:
        message = "sentences are compared word by word, whatever ~ lets stand together"
        first.report.warning(Location(str(first.source)), message)
    is_exact = _inexact(first.language) == _inexact(second.language)
    ours, theirs = spelt_alike(first.language, second.language)
    first, second = first.of_grammar(ours), second.of_grammar(theirs)
    one, two = _acceptor(first), _acceptor(second)
    first.progress("searching for sentences")
    found = [only_in(first.language, one, two), only_in(second.language, two, one)]
    return found if is_exact else [each._replace(searched=0) for each in found]


def _is_same(one: Grammar, other: Grammar) -> bool:
    forms = [[t.form for t in class_terminals(grammar)] for grammar in (one, other)]
    return forms[0] == forms[1] and same_rules(one, other)


def _inexact(grammar: Grammar) -> set[str]:
    """The forms for which a few specimens may not show every difference."""
    listable = listable_entries(grammar)
    return {
        case_text(terminal)
        for terminal in class_terminals(grammar)
        if word_test(terminal) and terminal not in listable
    }


def _acceptor(compilation: Compilation) -> Guide:
    finite = acceptor_of(compilation.language)
    return finite or GlrAcceptor(compilation.grammar, compilation.tables)
