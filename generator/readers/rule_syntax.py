"""Recursive descent for the syntax that JSGF and the ABNF form of SRGS share."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod

from ..runtime.text.diagnostics import Location
from ..source.limits import MAX_NESTING
from ..source.report import Report, Source
from .expansions import Document, Expansion, Repeat, choice, read_weight, sequence

_CLOSERS = {"(": ")", "[": "]"}
_UNCLOSED = {
    '"': "this quote is not closed",
    "{": "this tag is not closed",
    "/*": "this comment is not closed",
    "/": "a weight stands between slashes, as in /0.5/",
}


class _Skip(Exception):
    """An error was noted; go on after the statement."""


class RuleParser(ABC):
    """A lexeme's kind is the name of its group, or its text if that is `mark`."""

    pattern: re.Pattern[str]

    def __init__(self, source: Source, report: Report) -> None:
        self.document = Document(source)
        self.report = report
        self._lexemes = self.pattern.finditer(source.text)
        self.kind = self.text = ""
        self._start = self._end = 0
        self.take()

    def parse(self) -> Document:
        while self.kind != "end":
            try:
                self.statement()
                self.expect(";", "; to end the statement")
            except _Skip:
                while self.kind not in (";", "end"):
                    self.take()
                self.take()
        return self.document

    @abstractmethod
    def statement(self) -> None:
        """Read a declaration or a rule, up to its semicolon."""

    @abstractmethod
    def atom(self) -> Expansion | None:
        """Read a token, a reference or the like, if one comes."""

    @abstractmethod
    def postfix(self, item: Expansion) -> Expansion:
        """Read the operators after an item."""

    @property
    def here(self) -> Location:
        return self.document.source.locate(self._start)

    def take(self) -> str:
        """Move on, and return the text that was passed."""
        passed = self.text
        self.kind, self.text, self._start = "end", "", self._end
        for lexeme in self._lexemes:
            if lexeme.lastgroup != "comment":
                self.text, (self._start, self._end) = lexeme[0], lexeme.span()
                group = lexeme.lastgroup or ""
                self.kind = lexeme[0] if group == "mark" else group
                break
        if self.kind in ("/*", "{", '"'):
            # Each later one could search the rest of the file again.
            raise self.report.fatal(self.here, _UNCLOSED[self.kind])
        return passed

    def expect(self, kind: str, wanted: str) -> str:
        if self.kind != kind:
            raise self.unexpected(wanted)
        return self.take()

    def unexpected(self, wanted: str) -> Exception:
        found = "the end of the file" if self.kind == "end" else repr(self.text[:40])
        message = _UNCLOSED.get(self.kind, f"expected {wanted}, not {found}")
        if self.kind == "=":
            message = "unexpected =; is the ; after the rule before it missing?"
        return self.fail(message)

    def fail(self, message: str, where: Location | None = None) -> Exception:
        self.report.error(where or self.here, message)
        return _Skip()

    def alternatives(self, depth: int = 0) -> Expansion:
        if depth > MAX_NESTING:
            raise self.fail(f"brackets nest deeper than the limit of {MAX_NESTING}")
        items: list[Expansion] = []
        weights: list[float | None] = []
        while True:
            weights.append(self.weight() if self.kind == "weight" else None)
            items.append(self.weighted(self._sequence(depth), weights[-1]))
            if self.kind != "|":
                return choice(items, weights)
            self.take()

    def weight(self) -> float:
        where = self.here
        return read_weight(self.take()[1:-1].strip().rstrip("fFdD"), where, self.report)

    def weighted(self, item: Expansion, weight: float | None) -> Expansion:
        return item

    def _sequence(self, depth: int) -> Expansion:
        items = []
        while item := self._group(depth) if self.kind in _CLOSERS else self.atom():
            items.append(self.postfix(item))
        if not items:
            raise self.unexpected("a word, a rule or a bracket")
        return sequence(items)

    def _group(self, depth: int) -> Expansion:
        line = self.here.line
        closer = _CLOSERS[self.take()]
        item = self.alternatives(depth + 1)
        self.expect(closer, f"{closer} to close the bracket of line {line}")
        return item if closer == ")" else Repeat(item, 0, 1)
