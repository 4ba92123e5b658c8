"""A plain grammar's symbols for what it cannot list: numbers, text, open classes."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..grammar.builder import GrammarBuilder
from ..grammar.model import Grammar, Rule, Symbol
from ..grammar.rule_set import RuleSet
from ..network.forms import NumberForm
from ..network.terminal_forms import terminal_form
from ..numerals.rules import ATTACHED, numeral_rules
from ..runtime.meaning.actions import NUMERAL_ACTION
from ..runtime.text.diagnostics import input_error
from .expansions import Unlisted


class Classes:
    def __init__(self, builder: GrammarBuilder, rules: RuleSet) -> None:
        self._builder = builder
        self._rules = rules
        self._symbols: dict[str, Symbol] = {}
        self._attach: str | None = None
        self._options: dict[str, Any] = {}

    def symbol(self, item: Unlisted) -> Symbol:
        key = repr(item)
        if key not in self._symbols:
            if item.form is None:
                self._options.setdefault("fillable", []).append(item.name)
            self._symbols[key] = (
                self._numbers(item, item.form)
                if isinstance(item.form, NumberForm)
                else self._builder.unlisted(
                    item.name, terminal_form(item.name, item.form)
                )
            )
        return self._symbols[key]

    def completed(self, grammar: Grammar) -> Grammar:
        attach = self._attach if self._attach in grammar.nonterminals else None
        return replace(grammar, attach=attach, options=self._options)

    def _numbers(self, item: Unlisted, form: NumberForm) -> str:
        name = self._rules.fresh("number")
        if form.in_digits:
            digits = self._builder.unlisted(item.name, terminal_form(item.name, form))
            self._add(name, (digits,))
        if not (form.in_words and form.language):
            return name
        self._options["language"] = form.language.tag
        self._options.update({} if form.language.spaced else {"spaced": False})
        try:
            rules = numeral_rules(form.language, [form.values], form.scale)
        except ValueError as error:
            raise input_error(self._rules.location, str(error)) from None
        names = {lhs: self._rules.fresh(name) for lhs in sorted({r.lhs for r in rules})}
        for rule in rules:
            rhs = (names[s] if isinstance(s, int) else self._part(s) for s in rule.rhs)
            self._add(names[rule.lhs], tuple(rhs), (rule.constant, rule.factors))
        if rules:
            self._add(name, (names[0],), ((NUMERAL_ACTION, form.scale),))
        return name

    def _part(self, word: str) -> Symbol:
        if word != ATTACHED:
            return self._builder.word(word)
        if self._attach is None:
            self._attach = self._rules.fresh("ATTACHED")
            self._add(self._attach, ())
        return self._attach

    def _add(self, name: str, rhs: tuple[Symbol, ...], meaning: Any = None) -> None:
        self._rules.add(Rule(name, rhs, meaning, location=self._rules.location))
