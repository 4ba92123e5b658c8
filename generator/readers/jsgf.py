"""The syntax of the Java Speech Grammar Format 1.0."""

from __future__ import annotations

import re

from ..runtime.text.diagnostics import Location
from ..source.report import Report, Source
from .dialects import tag_dialect, word_dialect
from .expansions import (
    VOID,
    Definition,
    Expansion,
    Reference,
    Repeat,
    Tag,
    sequence,
    special_rule,
    tokens,
)
from .rule_syntax import RuleParser

# Its parts become the names of folders and files.
_GRAMMAR_NAME = re.compile(r"[\w$-]+(\.[\w$-]+)*")


class JsgfParser(RuleParser):
    pattern = re.compile(
        r"""(?P<comment> //.* | /\*[\s\S]*?\*/ )
          | (?P<rule> <[^<>\s]+> )
          | (?P<quoted> "(?:[^"\\\n]|\\.)*" )
          | (?P<tag> \{(?:[^}\\]|\\[\s\S])*\} )
          | (?P<weight> /[^/*\n;|]+/ )
          | (?P<word> [^\s;=|*+<>()\[\]{}"/] (?:[^\s;=|*+<>()\[\]{}"/]|/(?![/*]))* )
          | (?P<mark> /\* | \S )""",
        re.VERBOSE,
    )

    def __init__(self, source: Source, report: Report) -> None:
        super().__init__(source, report)
        self.document.jsgf = True
        self._dialects: set[str] = set()

    def _warn(self, dialect: tuple[str, str] | None) -> None:
        """Once for each feature."""
        if dialect and dialect[0] not in self._dialects:
            self._dialects.add(dialect[0])
            self.report.warning(self.here, dialect[1])

    def statement(self) -> None:
        if self.text.upper() == "#JSGF":
            self._header()
        elif self.text == "grammar":
            self.take()
            if self.document.name:
                raise self.fail("the grammar already has a name")
            self.document.name = self.expect("word", "the grammar's name")
        elif self.text == "import":
            self.take()
            where = self.here
            name = self.expect("rule", "<grammar.rule> or <grammar.*>")
            if "." not in name:
                raise self.fail("an import reads <grammar.rule> or <grammar.*>", where)
            self.document.imports.append(self._reference(name, where))
        else:
            self._rule()

    def _header(self) -> None:
        self.take()
        if self.text.upper() not in ("V1.0", "1.0"):
            raise self.unexpected("the version V1.0")
        line = self.here.line
        while self.kind == "word" and self.here.line == line:
            self.take()

    def _rule(self) -> None:
        public = self.text == "public"
        if public:
            self.take()
        where = self.here
        name = self.expect("rule", "a rule such as <name> = …;")[1:-1]
        if "." in name:
            raise self.fail("a rule is defined by its simple name, without dots", where)
        self.expect("=", f"= after <{name}>")
        definition = Definition(self.alternatives(), public, where)
        self.document.define(name, definition, self.report)

    def _reference(self, text: str, where: Location) -> Reference:
        grammar, dot, name = text[1:-1].rpartition(".")
        if not name or (dot and not _GRAMMAR_NAME.fullmatch(grammar)):
            raise self.fail(f"{text} is not a rule's name", where)
        return Reference(name, grammar, where)

    def atom(self) -> Expansion | None:
        if self.kind == "word":
            self._warn(word_dialect(self.text))
            return tokens(self.take())
        if self.kind == "quoted":
            return tokens(re.sub(r'\\(["\\])', r"\1", self.take()[1:-1]))
        if self.kind != "rule":
            return None
        where, text = self.here, self.take()
        if text in ("<NULL>", "<VOID>"):
            return special_rule(text[1:-1], where, self.report)
        return self._reference(text, where)

    def postfix(self, item: Expansion) -> Expansion:
        items, repeated = [item], False
        while self.kind in ("tag", "*", "+"):
            if self.kind == "tag":
                self._warn(tag_dialect(self.text[1:-1].strip()))
                text = re.sub(r"\\([}\\])", r"\1", self.take()[1:-1])
                items.append(Tag(text.strip()))
            elif repeated:
                raise self.fail(
                    "an item takes one * or +; put it in brackets for another"
                )
            else:
                items = [Repeat(sequence(items), int(self.take() == "+"), None)]
                repeated = True
        return sequence(items)

    def weighted(self, item: Expansion, weight: float | None) -> Expansion:
        return VOID if weight == 0 else item
