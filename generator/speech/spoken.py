"""The grammar of what can be said to a parser, read back from its tables."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from ..grammar.analysis import trimmed
from ..grammar.builder import GrammarBuilder
from ..grammar.model import Grammar, Symbol, Terminal
from ..home.whole_words import whole_word_grammar
from ..language.stand_ins import MAX_LISTED_NUMBERS, in_digits, number_ranges
from ..runtime.core.tables import Production
from ..runtime.home.engine import in_pieces
from ..runtime.home.lexicon import HomeLexicon
from ..runtime.meaning.api import BaseParser
from ..runtime.meaning.shapes import OPEN_ENTRY
from ..runtime.text.diagnostics import Diagnostic, Location
from ..source.report import Report
from .sources import warn

_UNHEARD = {
    "words": "an open class needs a list of entries (--words)",
    "number": "these numbers need words, in a `language`",
    "pattern": "a pattern needs `listen --engine whisper`",
    "text": "free text needs `listen --engine whisper`",
}


class _Rules:
    """Collects rules, some of which need a class whose words cannot be listed."""

    def __init__(self, name: str) -> None:
        self._builder, self._location = GrammarBuilder(Report()), Location(name)
        self.word = self._builder.word

    def add(self, lhs: object, rhs: Iterable[Symbol]) -> None:
        self._builder.add(str(lhs), rhs, self._location)

    def add_words(self, lhs: object, words: Iterable[str]) -> None:
        self.add(lhs, map(self.word, words))

    def add_unheard(self, lhs: object, form: Mapping[str, Any]) -> None:
        self.add(lhs, [Terminal(0, (), form["name"], form=form)])

    def finish(self, start: object) -> Grammar:
        """The trimmed grammar without those classes. It warns of the ones it needed."""
        name = self._location.file
        whole = trimmed(self._builder.finish(name, str(start), self._location))
        rules = []
        unheard: dict[str, dict[str, None]] = {}
        for rule in whole.rules:
            first = rule.rhs[0] if rule.rhs else None
            if isinstance(first, Terminal) and first.kind:
                unheard.setdefault(first.kind, {})[str(first.open_class)] = None
            else:
                rules.append(rule)
        for kind, names in unheard.items():
            message = (
                f"sentences with {', '.join(names)} are not heard: {_UNHEARD[kind]}"
            )
            warn(Diagnostic(self._location, message, "warning"))
        return trimmed(replace(whole, rules=tuple(rules)))


def spoken_grammar(
    parser: BaseParser, name: str, sayable: Callable[[str], bool]
) -> Grammar:
    """The trimmed grammar of the sentences whose words can all be listed.

    A unit such as `%`, and the digits of a class that has no number words, are kept if
    they are `sayable`. Under precedence there are more sentences than the parser has.
    """
    lexicon, tables = parser._engine.lexicon, parser._engine.tables
    if "home" in tables.options:
        raise in_pieces(tables.options, "`spot`")
    productions = [tables.rules[number] for number in range(1, tables.rule_count)]
    rules = _Rules(name)
    single: dict[int, Symbol] = {}
    for terminal, words in enumerate(lexicon.by_terminal):
        if tables.attach is not None:
            words = [word for word in words if _is_spelt(word) or sayable(word)]
        if len(words) == 1:
            single[terminal] = rules.word(words[0])
        for word in words:
            rules.add_words(terminal, [word])
    worded = _with_number_words(productions) if tables.forms else ()
    for terminal, form in tables.forms.items():
        filled = lexicon.classes.get(terminal)
        if filled and not filled.function:
            for entry in filled.listed:
                rules.add_words(terminal, entry.words)
        elif terminal not in worded:
            digits = _digits(form, sayable)
            for word in digits:
                rules.add_words(terminal, [word])
            # Where there is a language, digits alone are a way of writing.
            written = form["kind"] == "number" and tables.options.get("language")
            if not digits and (sayable("0") or not written):
                rules.add_unheard(terminal, form)
    for lhs, rhs, _ in productions:
        rules.add(lhs, (single.get(symbol) or str(symbol) for symbol in rhs))
    return rules.finish(tables.rules[0].rhs[0])


def home_grammar(
    lexicon: HomeLexicon, name: str, sayable: Callable[[str], bool]
) -> Grammar:
    """The same for Home Assistant's sentences, with a skip word before and after them.

    Templates spell much that nobody says, such as `tvs` and `five%`, which is left out.
    Names all stay, since the user can mend their pronunciation.
    """
    whole, rules = whole_word_grammar(lexicon), _Rules(name)
    entries = chain.from_iterable(lexicon.entries.values())
    names = {word for entry in entries for word in entry.shown.split()}
    symbols: dict[Symbol, Symbol] = {}
    for terminal in whole.terminals:
        symbols[terminal] = f" {terminal.number}"
        if terminal.words:
            word = terminal.words[0].spelling
            if word in names or (word.replace("'", "").isalpha() and sayable(word)):
                symbols[terminal] = rules.word(word)
        elif terminal.kind != "number":  # Its words are listed beside it.
            form = {"name": terminal.open_class, "kind": terminal.kind}
            rules.add_unheard(symbols[terminal], form)
    for rule in whole.rules:
        rules.add(rule.lhs, (symbols.get(symbol, symbol) for symbol in rule.rhs))
    for phrase in ("", *lexicon.tables.options["home"]["skip_words"]):
        if all(map(sayable, phrase.split())):
            rules.add_words(" skipped", phrase.split())
    rules.add(" start", [" skipped", whole.start, " skipped"])
    return rules.finish(" start")


def vocabulary(language: Grammar) -> list[str]:
    """The words that some sentence uses."""
    return sorted(w.spelling for terminal in language.terminals for w in terminal.words)


def _is_spelt(word: str) -> bool:
    return any(map(str.isalpha, word)) and "°" not in word


def _with_number_words(productions: Sequence[Production]) -> set[int]:
    """The terminals of digits that have number words beside them."""
    worded = {
        lhs
        for lhs, _, meaning in productions
        if isinstance(meaning, list)
        and meaning[:1] == [OPEN_ENTRY]
        and meaning[1:] != [0]
    }
    return {symbol for lhs, rhs, _ in productions if lhs in worded for symbol in rhs}


def _digits(form: Mapping[str, Any], sayable: Callable[[str], bool]) -> list[str]:
    terminal = Terminal(0, (), form["name"], form=form)
    ranges = number_ranges(terminal)
    if sum(map(len, ranges)) > MAX_LISTED_NUMBERS:
        return []
    words = [in_digits(terminal, value) for values in ranges for value in values]
    return list(filter(sayable, words))
