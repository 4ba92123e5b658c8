"""Assembling a grammar rule by rule, for readers of formats without word numbers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ..runtime.text.diagnostics import Location
from ..source.limits import MAX_RULES
from ..source.report import Report
from .model import FIRST_WORD_NUMBER, Grammar, Rule, Symbol, Terminal


class GrammarBuilder:
    """Numbers words as they appear, and keeps the first of two identical rules."""

    def __init__(self, report: Report) -> None:
        self.concepts: dict[str, str] = {}
        self._report = report
        self._terminals: dict[Hashable, Terminal] = {}
        self._rules: dict[tuple[str, tuple[Symbol, ...]], Rule] = {}

    def word(self, spelling: str) -> Terminal:
        terminal = self._terminals.get(spelling)
        if terminal is None:
            number = FIRST_WORD_NUMBER + len(self._terminals)
            terminal = self._terminals[spelling] = Terminal.of(spelling, number)
        return terminal

    def unlisted(self, name: str, form: Mapping[str, Any]) -> Terminal:
        """A new terminal of a class that lists no words."""
        number = FIRST_WORD_NUMBER + len(self._terminals)
        terminal = self._terminals[number] = Terminal(number, (), name, form=form)
        return terminal

    def add(
        self,
        lhs: str,
        rhs: Iterable[Symbol],
        location: Location,
        meaning: Hashable = None,
        weight: float | None = None,
    ) -> None:
        rule = Rule(lhs, tuple(rhs), meaning, weight=weight, location=location)
        self._rules.setdefault((lhs, rule.rhs), rule)
        if len(self._rules) > MAX_RULES:
            raise self._report.fatal(
                location, f"the grammar passes the limit of {MAX_RULES:,} rules"
            )

    def finish(self, name: str, start: str, location: Location) -> Grammar:
        """The grammar. Nonterminals without a rule come last."""
        rules = tuple(self._rules.values())
        used = (s for rule in rules for s in rule.rhs if isinstance(s, str))
        nonterminals = dict.fromkeys([*(rule.lhs for rule in rules), start, *used])
        terminals = tuple(self._terminals.values())
        return Grammar(
            name, start, terminals, tuple(nonterminals), rules, location, self.concepts
        )
