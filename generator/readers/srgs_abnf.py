"""The ABNF form of the Speech Recognition Grammar Specification 1.0."""

from __future__ import annotations

import re

from ..runtime.text.diagnostics import Location
from ..source.report import Report, Source
from .expansions import (
    NULL,
    Definition,
    Expansion,
    Reference,
    Tag,
    read_repeat,
    special_rule,
    tokens,
)
from .rule_syntax import RuleParser

_KEY_NAMES = {"star": "*", "pound": "#"}
_ONCE = ("language", "mode", "root", "base", "tag-format")
_META_BASE = re.compile(r"""meta\s+["']base["']\s*is\s*.(.*).""", re.S)


class AbnfParser(RuleParser):
    pattern = re.compile(
        r"""(?P<comment> //.* | /\*[\s\S]*?\*/ )
          | (?P<address> \$<[^<>\n]*> (?:~<[^<>\n]*>)? )
          | (?P<rule> \$[^\s;=|*+?<>()\[\]{}"/$!]+ )
          | (?P<angled> <[^<>\n]*> )
          | (?P<quoted> "[^"]*" )
          | (?P<tag> \{!\{[\s\S]*?\}!\} | \{(?!!\{)[^}]*\} )
          | (?P<weight> /[^/*\n;|]+/ )
          | (?P<empty> \(\s*\) )
          | (?P<language> ![A-Za-z]+(?:-[A-Za-z0-9]+)* )
          | (?P<declaration> (?<![^\s;])(?:meta|http-equiv) \s+ (?:'[^']*'|"[^"]*")
                             \s* is \s* (?:'[^']*'|"[^"]*") )
          | (?P<word> [^\s;=|*+?<>()\[\]{}"/$!]+ )
          | (?P<mark> /\* | \S )""",
        re.VERBOSE,
    )

    def __init__(self, source: Source, report: Report) -> None:
        super().__init__(source, report)
        self._declared: set[str] = set()

    def statement(self) -> None:
        if self.text.upper() == "#ABNF":
            self.take()
            if self.text != "1.0":
                raise self.unexpected("the version 1.0")
            self._skip_line()
        elif self.kind == "tag":
            text, where = self._tag()
            self.document.header_tags.append(Tag(text, where))
        elif self.kind == "declaration":
            if base := _META_BASE.fullmatch(self.take()):
                self.document.meta_base = base[1]
        elif self.text in ("lexicon", "meta", "http-equiv"):
            self._skip_line()
        elif self.text in _ONCE:
            if self.text in self._declared:
                raise self.fail(f"the grammar already declares its {self.text}")
            self._declared.add(self.text)
            self._declaration(self.take())
        else:
            self._rule()

    def _declaration(self, keyword: str) -> None:
        document, where = self.document, self.here
        if keyword == "language":
            document.language = self.expect("word", "a language such as en-US")
        elif keyword == "mode":
            if self.text not in ("voice", "dtmf"):
                raise self.unexpected("voice or dtmf")
            document.dtmf = self.take() == "dtmf"
        elif keyword == "root":
            name = self.expect("rule", "a rule such as $name")[1:]
            document.root = Reference(name, "", where)
        elif keyword == "base":
            document.base = self.expect("angled", "an address in < >")[1:-1]
        else:
            if self.kind not in ("angled", "quoted", "word"):
                raise self.unexpected("a format in < >")
            if self.kind != "angled":
                self.report.warning(where, "a tag format stands in < >, not in quotes")
            document.tag_format = Tag(self.take().strip('<>" '), where)

    def _tag(self) -> tuple[str, Location]:
        where, width = self.here, 3 if self.text.startswith("{!{") else 1
        return self.take()[width:-width], where

    def _skip_line(self) -> None:
        line = self.here.line
        self.take()
        while self.kind in ("word", "angled") and self.here.line == line:
            self.take()

    def _rule(self) -> None:
        public = self.text in ("public", "private") and self.take() == "public"
        where = self.here
        name = self.expect("rule", "a declaration or a rule such as $name = …;")[1:]
        self.expect("=", f"= after ${name}")
        definition = Definition(self.alternatives(), public, where)
        self.document.define(name, definition, self.report)

    def atom(self) -> Expansion | None:
        if self.kind == "word":
            word = self.take()
            return tokens(_KEY_NAMES.get(word, word) if self.document.dtmf else word)
        if self.kind == "quoted":
            return tokens(self.take()[1:-1])
        if self.kind == "tag":
            return self.document.tag(*self._tag())
        if self.kind == "empty":
            self.take()
            return NULL
        return self._reference() if self.kind in ("rule", "address") else None

    def _reference(self) -> Expansion:
        where, text = self.here, self.take()[1:]
        if text.startswith("<"):
            address, _, name = text[1 : text.index(">")].partition("#")
            return Reference(name, address, where, text.partition(">~<")[2][:-1])
        if text in ("NULL", "VOID", "GARBAGE"):
            return special_rule(text, where, self.report)
        return Reference(text, "", where)

    def postfix(self, item: Expansion) -> Expansion:
        if self.kind == "language":
            self.take()
        if self.kind == "angled":
            where = self.here
            counts, slash, chance = self.take()[1:-1].strip().partition("/")
            probability = chance.removesuffix("/") if slash else None
            item = read_repeat(item, counts, probability, where, self.report)
            if self.kind == "language":
                self.take()
        if self.kind in ("*", "+", "?"):
            meant = {"*": "<0->", "+": "<1->", "?": "<0-1>"}[self.kind]
            raise self.fail(f"{self.kind} is reserved; write {meant}, or quote it")
        return item
