"""Reads Bison's `.y` and `.yy` by recursive descent: rules and precedence, no code."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from ..grammar.model import Grammar, Rule, Symbol, Terminal
from ..runtime.text.diagnostics import Location
from ..source.limits import MAX_RULES
from ..source.report import Report, Source, did_you_mean
from .yacc_declarations import SYMBOLS, DeclarationReader
from .yacc_symbols import YaccSymbol
from .yacc_tokens import Token

_RULE_OPTIONS = {
    "%dprec": "number",
    "%merge": "tag",
    "%expect": "number",
    "%expect-rr": "number",
}


@dataclass
class _Alternative:
    lhs: YaccSymbol
    offset: int
    rhs: list[YaccSymbol] = field(default_factory=list)
    prec: YaccSymbol | None = None


def read_yacc(path: Path, goal: str | None, report: Report) -> Grammar:
    reader = _Reader(report.read(path), report)
    reader.declarations()
    reader.rules()
    return reader.finish(goal)


class _Reader(DeclarationReader):
    def __init__(self, source: Source, report: Report) -> None:
        super().__init__(source, report)
        self._alternatives: list[_Alternative] = []
        self._first_lhs: Token | None = None
        self._midrules = 0

    def rules(self) -> None:
        lhs = None
        while not self._take("end"):
            if directive := self._take("directive"):
                self._declaration(directive)
                self._need("; after a declaration among the rules", ";")
            elif token := self._take("lhs"):
                lhs = self._symbols.classify(token, "nonterminal", "rule")
                self._first_lhs = self._first_lhs or token
                self._alternative(_Alternative(lhs, token.offset))
            elif lhs and (bar := self._take("|")):
                self._alternative(_Alternative(lhs, bar.offset))
            elif not self._take(";"):
                raise self._expected("a rule, as in name: symbols ;")

    def _alternative(self, rule: _Alternative) -> None:
        action = empty = None
        while True:
            if token := self._take("code", *SYMBOLS):
                if action:
                    rule.rhs.append(self._midrule(action))
                action = token if token.kind == "code" else None
                if action:
                    self._ignore(
                        "predicates" if token.text[0] == "%" else "code", token
                    )
                else:
                    rule.rhs.append(self._symbols.mention(token))
            elif self._tokens[-1].text == "%empty":
                empty = self._tokens.pop()
            elif not (self._take("tag") or self._rule_option(rule)):
                break
        if empty and rule.rhs:
            raise self._scanner.fatal(empty.offset, "this rule is not empty")
        for symbol in rule.rhs:
            symbol.used = True
        self._add(rule)

    def _rule_option(self, rule: _Alternative) -> bool:
        name = self._tokens[-1].text
        if name == "%prec":
            option = self._tokens.pop()
            if rule.prec:
                raise self._scanner.fatal(option.offset, "a rule has only one %prec")
            rule.prec = self._symbols.classify(self._need("a token", *SYMBOLS), "token")
        elif name in _RULE_OPTIONS:
            self._ignore(name, self._tokens.pop())
            self._need(f"a {_RULE_OPTIONS[name]}", _RULE_OPTIONS[name])
        return name == "%prec" or name in _RULE_OPTIONS

    def _midrule(self, action: Token) -> YaccSymbol:
        """An action inside a rule is a nonterminal with one empty rule."""
        self._midrules += 1
        token = Token("name", f"$@{self._midrules}", action.offset)
        symbol = self._symbols.classify(token, "nonterminal")
        self._add(_Alternative(symbol, action.offset))
        return symbol

    def _add(self, rule: _Alternative) -> None:
        self._alternatives.append(rule)
        if len(self._alternatives) > MAX_RULES:
            raise self._scanner.fatal(
                rule.offset, f"the grammar passes the limit of {MAX_RULES:,} rules"
            )

    def finish(self, goal: str | None) -> Grammar:
        named = self._start or self._first_lhs
        if not self._alternatives or not named:
            raise self._scanner.fatal(len(self._source.text), "the file holds no rule")
        made = self._symbols.finish()
        self._report.check()
        rules = tuple(self._rule(rule, made) for rule in self._alternatives)
        start = goal or named.text
        defined = {rule.lhs: rule.location for rule in reversed(rules)}
        if start not in defined:
            whole = Location(str(self._source.path))
            raise self._report.fatal(
                whole if goal else self._source.locate(named.offset),
                f"no rule defines the goal {start}{did_you_mean(start, defined)}",
            )
        self._say_what_is_ignored()
        symbols = dict.fromkeys(made.values())
        nonterminals = tuple(s for s in symbols if isinstance(s, str))
        return Grammar(
            self._source.path.stem,
            start,
            tuple(s for s in symbols if isinstance(s, Terminal)),
            nonterminals,
            rules,
            defined[start] or self._source.at(1),
            {name: "" for name in nonterminals if name.startswith("$@")},
        )

    def _rule(self, rule: _Alternative, made: dict[YaccSymbol, Symbol]) -> Rule:
        tokens = [symbol for symbol in rule.rhs if symbol.kind == "token"]
        deciding = rule.prec or (tokens[-1] if tokens and self._default_prec else None)
        return Rule(
            rule.lhs.name,
            tuple(made[symbol.real] for symbol in rule.rhs),
            precedence=deciding.real.precedence if deciding else None,
            location=self._source.locate(rule.offset),
        )
