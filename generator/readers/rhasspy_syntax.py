"""The syntax of one of Rhasspy's sentence templates, by recursive descent.

A substitution, a converter or a tag becomes a `Tag` that begins with its mark. It
stands at the end of a choice of its own, which holds just what it applies to.
"""

from __future__ import annotations

import re
from collections.abc import Hashable

from ..network.forms import NumberForm, number_form
from ..numerals.languages import Language
from ..runtime.meaning.entities import CONVERTERS
from ..runtime.text.diagnostics import Location
from ..source.limits import MAX_NESTING
from ..source.report import Report, Source, did_you_mean
from .expansions import (
    NULL,
    Choice,
    Expansion,
    Reference,
    Repeat,
    Tag,
    Token,
    Unlisted,
    sequence,
    tokens,
)

SLOT = "$"  # in place of an intent, in the reference to a slot
RANGE = re.compile(r"(-?[0-9]{1,30})\.\.(-?[0-9]{1,30})(?:,([0-9]{1,30}))?")
_NUMBER_PROGRAM = re.compile(r"\$rhasspy/number,([^,]*),([^,]*)(,[^,]*)?")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,11}")
_LEXEME = re.compile(
    r"""(?P<comment> ^[ \t]*[#;].* ) | \\?(?P<bracket>\[) | (?P<rule> <[^<>\n]+> )
      | (?P<tag> \{[^{}\n]*\} )
      | (?P<word> (?: :\([^()\n]*\) | (?!\\\[)[^\s()\[\]<>{}|] )+ ) | (?P<mark> \S )""",
    re.VERBOSE | re.MULTILINE,
)
_CLOSERS = {"(": ")", "[": "]"}


def action_of(tag: Tag) -> tuple[Hashable, ...]:
    mark, text = tag.text[0], tag.text[1:]
    if mark == ":":
        return (("say", *text.split()),)
    return (("convert" if mark == "!" else "slot", text),)


def one_of(items: list[Expansion]) -> Expansion:
    """An alternative is a rule of its own, so its actions need no further choice."""
    flat = (
        item.items[0] if isinstance(item, Choice) and len(item.items) == 1 else item
        for item in items
    )
    return Choice(tuple(flat))


class _Skip(Exception):
    """An error was noted; leave the template."""


class TemplateParser:
    def __init__(self, source: Source, language: Language, report: Report) -> None:
        self._source = source
        self._language = language
        self._report = report

    def template(self, start: int, end: int) -> Expansion:
        """That of a stretch of the source."""
        matches = _LEXEME.finditer(self._source.text, start, end)
        self._lexemes = [m for m in matches if m.lastgroup != "comment"][::-1]
        try:
            return self._alternatives(None, 0)
        except _Skip:
            return NULL

    def _fail(self, lexeme: re.Match[str], message: str) -> _Skip:
        self._report.error(self._source.locate(lexeme.start()), message)
        return _Skip()

    def _alternatives(self, opening: re.Match[str] | None, depth: int) -> Expansion:
        if opening and depth > MAX_NESTING:
            message = f"brackets nest deeper than the limit of {MAX_NESTING}"
            raise self._fail(opening, message)
        closer = _CLOSERS[opening[0][-1]] if opening else None
        rows: list[list[Expansion]] = [[]]
        while self._lexemes:
            lexeme = self._lexemes.pop()
            if lexeme[0] == closer:
                self._end = lexeme.end()
                break
            if lexeme[0] == "|":
                rows.append([])
            elif lexeme.lastgroup == "tag" and rows[-1]:
                rows[-1][-1] = self._tagged(rows[-1][-1], lexeme)
            else:
                rows[-1].append(self._item(lexeme, depth))
        else:
            if opening:
                raise self._fail(opening, f"this {opening[0][-1]} is not closed")
        items = list(map(sequence, rows))
        return one_of(items) if len(items) > 1 else items[0]

    def _item(self, lexeme: re.Match[str], depth: int) -> Expansion:
        text, where = lexeme[0], self._source.locate(lexeme.start())
        if lexeme.lastgroup == "rule":
            intent, _, name = text[1:-1].strip().rpartition(".")
            return Reference(name, intent, where)
        if lexeme.lastgroup == "word":
            word, changes = self._changes(text, where)
            return _applying(self._word(word, where), changes)
        if text[-1] in _CLOSERS and lexeme.lastgroup != "tag":
            return self._group(lexeme, depth)
        if lexeme.lastgroup == "tag":
            raise self._fail(lexeme, "a tag stands after the words that it names")
        fault = "is not closed" if text in "<{" else "closes nothing"
        raise self._fail(lexeme, f"this {text} {fault}")

    def _group(self, opening: re.Match[str], depth: int) -> Expansion:
        item = self._alternatives(opening, depth + 1)
        if opening[0] != "(":
            item = Repeat(item, 0, 1)
        after = self._lexemes[-1] if self._lexemes else None
        if after and after.start() == self._end and after[0][0] in ":!":
            where = self._source.locate(self._lexemes.pop().start())
            # Rhasspy keeps a group's words if nothing stands after the colon.
            changes = [c for c in self._changes(after[0], where)[1] if c != ":"]
            return _applying(item, changes)
        return item

    def _tagged(self, item: Expansion, tag: re.Match[str]) -> Expansion:
        name, changes = self._changes(tag[0][1:-1], self._source.locate(tag.start()))
        if not name.strip():
            raise self._fail(tag, "a tag needs a name")
        return _applying(item, [*(c for c in changes if c != ":"), "{" + name.strip()])

    def _changes(self, text: str, where: Location) -> tuple[str, list[str]]:
        """The parts of `text:substitution!converter`."""
        text, *converters = text.split("!")
        text, colon, substitution = text.partition(":")
        for name in converters:
            if name and name not in CONVERTERS:
                self._report.warning(
                    where,
                    f"the converter {name} is a program, and none is run, so a slot "
                    f"with it has no value{did_you_mean(name, CONVERTERS)}",
                )
        changes = [colon + substitution.strip().strip("()")] * bool(colon)
        return text, changes + [f"!{name}" for name in converters if name]

    def _word(self, word: str, where: Location) -> Expansion:
        if program := _NUMBER_PROGRAM.fullmatch(word):
            word = "{}..{}{}".format(*program.groups(""))
        if bounds := RANGE.fullmatch(word):
            low, high, step = map(int, bounds.groups("1"))
            given = None if step == 1 else step
            form = number_form(low, high, given, where, self._report)
            form.language = self._language
            return Unlisted(word, form)
        if word in ("#", ";"):
            message = f"this {word} is a word; a comment takes a line of its own"
            self._report.warning(where, message)
        if program or re.fullmatch(r"-?[0-9.]*[0-9]\.\.-?[0-9][0-9.,]*", word):
            self._report.error(where, "a range has whole numbers: 0..100, or 0..100,5")
        elif word.startswith(SLOT) and word != SLOT:
            return Reference(word[1:], SLOT, where)
        elif _INTEGER.fullmatch(word):
            values = range(int(word), int(word) + 1)
            said = NumberForm(values, 1, in_digits=False, language=self._language)
            return Choice((sequence([Token(word), Tag("!int")]), Unlisted(word, said)))
        return tokens(word)


def _applying(item: Expansion, changes: list[str]) -> Expansion:
    return Choice((sequence([item, *map(Tag, changes)]),)) if changes else item
