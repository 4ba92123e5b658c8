"""One export: its grammar and options, and what it has to tell the user."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..grammar.model import Grammar, Terminal
from ..language.automaton import WordAutomaton
from ..language.errors import NotRegularError, TooLargeError, too_large
from ..language.pairs import pair_automaton
from ..language.regular import (
    MAX_AUTOMATON_STATES,
    approximate_automaton,
    minimal_automaton,
)
from ..runtime.meaning.api import BaseParser
from ..runtime.text.diagnostics import InputError, input_error
from .characters import Notation, class_expression, expansion

MAX_ARCS = 5_000_000

Warn = Callable[[str], None]


@dataclass(frozen=True)
class Job:
    grammar: Grammar  # trimmed
    warn: Warn
    approximate: bool = False
    language: str = "en-US"
    filled: BaseParser | None = None  # its parser, if open classes are filled

    @property
    def weighted(self) -> bool:
        return any(rule.weight is not None for rule in self.grammar.rules)

    def automaton(self) -> WordAutomaton:
        """The exact minimal automaton, or else that of a superset if it is allowed."""
        try:
            return minimal_automaton(self.grammar)
        except (NotRegularError, TooLargeError) as error:
            (problem,) = error.diagnostics
            too_big = isinstance(error, TooLargeError)
        if not self.approximate:
            hint = "; --approximate writes a regular superset"
            raise input_error(problem.location, problem.message + hint)
        superset = pair_automaton if too_big else approximate_automaton
        automaton = superset(self.grammar, MAX_AUTOMATON_STATES)
        self.warn(
            f"{problem.message}; this approximation accepts every sentence, "
            "and may accept others"
        )
        return automaton

    def word_arcs(self, automaton: WordAutomaton) -> Iterator[tuple[int, str, int]]:
        if automaton.word_arc_count() > MAX_ARCS:
            message = f"the automaton passes the limit of {MAX_ARCS:,} arcs"
            raise too_large(self.grammar, message)
        return automaton.word_arcs()

    def check_words(self, fault: Callable[[str], str | None]) -> None:
        """Refuse the first word of which `fault` says what is wrong with it."""
        for terminal in self.grammar.terminals:
            for word, _ in terminal.words:
                if reason := fault(word):
                    message = f"cannot export the word {word[:60]!r}: {reason}"
                    raise self.refusal(terminal, message)

    def characters(self, terminal: Terminal, notation: Notation) -> str:
        """The words of a class as an expansion over characters."""
        try:
            return expansion(class_expression(terminal) or "", notation)
        except ValueError as error:
            message = f"cannot export the pattern of {terminal.open_class}: {error}"
            raise self.refusal(terminal, message) from None

    def refusal(self, terminal: Terminal, message: str) -> InputError:
        places = (rule.location for rule in self.grammar.rules if terminal in rule.rhs)
        return input_error(next(filter(None, places), self.grammar.location), message)
