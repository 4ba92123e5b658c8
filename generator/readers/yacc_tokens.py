"""Scans a yacc grammar as Bison does, taking each block of code as one token."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..runtime.text.diagnostics import InputError
from ..source.report import Report, Source

_STRING = r'"(?:[^"\\\n]|\\.)*"'
_CHARACTER = r"'(?:[^'\\\n]|\\.)*'"
_TOKEN = re.compile(
    rf"""(?P<space> [\s,]+ | //[^\n]* | ^\#line\b[^\n]* )
       | (?P<preprocessor> \# (?:\\\n|[^\n])* )
       | (?P<comment> /\* )
       | (?P<string> {_STRING} | _\({_STRING}\) )
       | (?P<name> [A-Za-z_.] [\w.-]* )
       | (?P<character> {_CHARACTER} )
       | (?P<number> [0-9] \w* )
       | (?P<separator> %% )
       | (?P<prologue> %\{{ )
       | (?P<code> \{{ | %\?\s*\{{ )
       | (?P<directive> %[A-Za-z] [\w-]* )
       | (?P<reference> \[ \s* [A-Za-z_.] [\w.-]* \s* \] )
       | (?P<tag> < )
       | (?P<mark> [:;|=] )""",
    re.VERBOSE | re.ASCII | re.MULTILINE,
)
_OPAQUE = rf"{_STRING}|{_CHARACTER}|//(?:\\\n|[^\n])*|/\*"
# By kind of block: what matters inside it, what nests, and what closes.
_BLOCKS = {
    "code": (re.compile(_OPAQUE + r"|<<|<%|%>|[{}]", re.S), ("{", "<%"), ("}", "%>")),
    "prologue": (re.compile(_OPAQUE + r"|%\}", re.S), (), ("%}",)),
    "tag": (re.compile(r"->|[<>]"), ("<",), (">",)),
}
_ESCAPE = re.compile(
    r"\\([0-7]{1,3}|x[0-9a-fA-F]+|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)", re.S
)
_LETTER_ESCAPES = dict(zip("abfnrtv\\'\"?", "\a\b\f\n\r\t\v\\'\"?"))
_MAX_NUMBER = 2**31 - 2


class Token(NamedTuple):
    kind: str  # a group of `_TOKEN`, a mark itself, `lhs`, or `end`
    text: str
    offset: int
    comment: str = ""  # of the comment that follows on the same line


class Scanner:
    def __init__(self, source: Source, report: Report) -> None:
        self._source = source
        self._report = report

    def fatal(self, offset: int, message: str) -> InputError:
        return self._report.fatal(self._source.locate(offset), message)

    def tokens(self) -> list[Token]:
        """All before the epilogue. A name that a colon follows becomes an `lhs`."""
        tokens: list[Token] = []
        for token in self._scan():
            if token.kind == ":" and tokens and tokens[-1].kind == "name":
                tokens[-1] = tokens[-1]._replace(kind="lhs")
            elif token.kind == "comment":
                if tokens and not tokens[-1].comment:
                    end = tokens[-1].offset + len(tokens[-1].text)
                    if self._source.text.find("\n", end, token.offset) < 0:
                        tokens[-1] = tokens[-1]._replace(comment=token.text[2:-2])
            elif token.kind != "reference":
                tokens.append(token)
        return tokens

    def _scan(self) -> Iterator[Token]:
        text, offset, separators = self._source.text, 0, 0
        while offset < len(text):
            match = _TOKEN.match(text, offset)
            if match is None:
                raise self.fatal(offset, _complaint(text[offset]))
            kind, end = match.lastgroup or "", match.end()
            separators += kind == "separator"
            if separators == 2:
                break
            if kind == "comment":
                end = self._comment_end(offset)
            elif kind in _BLOCKS:
                end = self._block_end(match)
            if kind == "preprocessor":
                self._pass_over(match)
            elif kind != "space":
                kind = match[0] if kind == "mark" else kind
                yield Token(kind, text[offset:end], offset)
            offset = end
        yield Token("end", "", offset)

    def _pass_over(self, line: re.Match[str]) -> None:
        where = self._source.locate(line.start())
        if self._source.lines[where.line - 1][: where.column - 1].strip():
            raise self.fatal(line.start(), _complaint("#"))
        if re.match(r"#\s*(if|ifn?def|else|elif)\b", line[0]):
            message = "no preprocessor is run, so every branch of a condition is read"
        else:
            message = "outside code, a line that begins with # is passed over"
        self._report.warning(where, message)

    def _comment_end(self, offset: int) -> int:
        end = self._source.text.find("*/", offset + 2)
        if end < 0:
            raise self.fatal(offset, "this comment is never closed")
        return end + 2

    def _block_end(self, opening: re.Match[str]) -> int:
        pattern, openers, closers = _BLOCKS[opening.lastgroup or ""]
        depth, offset = 1, opening.end()
        while depth:
            match = pattern.search(self._source.text, offset)
            if match is None:
                raise self.fatal(opening.start(), f"this {opening[0]} is never closed")
            depth += (match[0] in openers) - (match[0] in closers)
            offset = (
                self._comment_end(match.start()) if match[0] == "/*" else match.end()
            )
        return offset

    def number(self, token: Token) -> int:
        if not re.fullmatch(r"[0-9]+|0[xX][0-9a-fA-F]+", token.text):
            raise self.fatal(token.offset, f"{token.text[:40]} is not a number")
        base = 10 if token.text.isdigit() else 16
        if len(token.text) > 40 or int(token.text, base) > _MAX_NUMBER:
            raise self.fatal(token.offset, f"numbers go up to {_MAX_NUMBER:,}")
        return int(token.text, base)

    def literal(self, token: Token) -> str:
        """The text of a string or character. Escapes are bytes of UTF-8 if they fit."""

        def unescaped(match: re.Match[str]) -> str:
            escape = match[1]
            if escape in _LETTER_ESCAPES:
                return _LETTER_ESCAPES[escape]
            code = 0
            if escape[0] in "01234567":
                code = int(escape, 8)
            elif len(escape) > 1:
                code = int(escape[1:], 16)
            if not 0 < code < 256:
                raise self.fatal(token.offset, f"{match[0][:12]} is not a valid escape")
            return chr(code)

        text = _ESCAPE.sub(unescaped, quoted(token)[1:-1])
        if token.kind == "character" and len(text) != 1:
            raise self.fatal(token.offset, "a character token holds one character")
        try:
            return text.encode("latin-1").decode() if token.text.isascii() else text
        except UnicodeError:
            return text


def quoted(token: Token) -> str:
    """A literal with its quotes, but without the mark for translation."""
    return token.text[2:-1] if token.text.startswith("_(") else token.text


def _complaint(character: str) -> str:
    if character in "'\"":
        return "this quote is not closed on its line"
    if character.isalpha():
        return f"Bison's names cannot hold {character!r}; a word in quotes can"
    return f"unexpected {character!r}"
