"""Reads NLTK's `.cfg` notation: `LHS -> A "word" | 'other' |` on one line each."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from ..grammar.builder import GrammarBuilder
from ..grammar.model import Grammar, Symbol
from ..runtime.text.diagnostics import Location
from ..source.report import Report, Source, did_you_mean

_TOKEN = re.compile(
    r"""(?P<arrow> -> | → )
      | (?P<name> [\w/] (?: [\w/^<>] | -(?!>) )* )
      | (?P<word> "[^"\n]*" | '[^'\n]*' )
      | (?P<bar> \| )
      | (?P<directive> %[ \t]*\w* )
      | (?P<end> \n )
      | (?P<ignored> \#.* | \\[ \t]*\n )
      | (?P<other> \S )""",
    re.VERBOSE,
)
# Suggestions compare with every name, so only the first few warnings get one.
_MAX_SUGGESTIONS = 5


def read_cfg(path: Path, goal: str | None, report: Report) -> Grammar:
    reader = _Reader(report.read(path), report)
    for statement in _statements(reader.source.text):
        if statement[0].lastgroup == "directive":
            reader.directive(statement)
        else:
            reader.production(statement)
    report.check()
    return reader.finish(goal)


def _statements(text: str) -> Iterator[list[re.Match[str]]]:
    tokens: list[re.Match[str]] = []
    for token in _TOKEN.finditer(text + "\n\n"):
        if token.lastgroup == "end":
            if tokens:
                yield tokens
            tokens = []
        elif token.lastgroup != "ignored":
            tokens.append(token)


class _Reader:
    def __init__(self, source: Source, report: Report) -> None:
        self.source = source
        self._report = report
        self._builder = GrammarBuilder(report)
        self._start: re.Match[str] | None = None
        self._defined: dict[str, Location] = {}
        self._used: dict[str, re.Match[str]] = {}

    def _at(self, token: re.Match[str]) -> Location:
        return self.source.locate(token.start())

    def directive(self, tokens: list[re.Match[str]]) -> None:
        where = self._at(tokens[0])
        if tokens[0][0][1:].strip().lower() != "start":
            self._report.error(where, "the only directive is %start")
        elif len(tokens) != 2 or tokens[1].lastgroup != "name":
            self._report.error(where, "%start takes one nonterminal")
        else:
            self._start = tokens[1]

    def production(self, tokens: list[re.Match[str]]) -> None:
        lhs, where = tokens[0][0], self._at(tokens[0])
        if tokens[0].lastgroup != "name":
            self._report.error(where, "expected a nonterminal to begin the rule")
            return
        if len(tokens) < 2 or tokens[1].lastgroup != "arrow":
            after = self.source.locate(tokens[0].end())
            self._report.error(after, f"expected -> after {lhs}")
            return
        self._defined.setdefault(lhs, where)
        alternatives: list[list[Symbol]] = [[]]
        for token in tokens[2:]:
            if token.lastgroup == "bar":
                alternatives.append([])
            elif token.lastgroup == "name":
                self._used.setdefault(token[0], token)
                alternatives[-1].append(token[0])
            elif token.lastgroup == "word":
                alternatives[-1] += map(self._builder.word, token[0][1:-1].split())
            else:
                self._report.error(self._at(token), _complaint(token[0]))
                return
        for rhs in alternatives:
            self._builder.add(lhs, rhs, where)

    def finish(self, goal: str | None) -> Grammar:
        if not self._defined:
            raise self._report.fatal(self.source.at(1), "the file holds no rule")
        start = goal or (self._start[0] if self._start else next(iter(self._defined)))
        if start not in self._defined:
            named = self._at(self._start) if self._start and not goal else None
            raise self._report.fatal(
                named or Location(str(self.source.path)),
                f"no rule defines the goal {start}{did_you_mean(start, self._defined)}",
            )
        undefined = [name for name in self._used if name not in self._defined]
        for count, name in enumerate(undefined):
            hint = did_you_mean(name, self._defined) if count < _MAX_SUGGESTIONS else ""
            self._report.warning(
                self._at(self._used[name]), f"{name} is used but never defined{hint}"
            )
        return self._builder.finish(self.source.path.stem, start, self._defined[start])


def _complaint(text: str) -> str:
    if text in ("'", '"'):
        return "this quote is not closed on its line"
    if text == "[":
        return "a .cfg has no features or probabilities in brackets"
    return f"unexpected {text!r}; words stand in plain quotes"
