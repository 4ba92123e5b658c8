"""The declarations of a yacc grammar, which may also stand among its rules."""

from __future__ import annotations

from typing import Any

from ..grammar.model import Precedence
from ..runtime.text.diagnostics import InputError
from ..source.report import Report, Source, did_you_mean
from .yacc_symbols import SymbolTable
from .yacc_tokens import Scanner, Token

SYMBOLS = ("name", "character", "string")
_ASSOCIATIVITY: dict[str, Any] = {
    "%left": "left",
    "%right": "right",
    "%nonassoc": "nonassoc",
    "%binary": "nonassoc",
    "%precedence": "precedence",
}
_MENTIONING = ("%type", "%printer", "%destructor")
# These shape the code that Bison writes, not the grammar.
_OTHER_DIRECTIVES = (
    *("%code", "%debug", "%define", "%defines", "%error-verbose", "%expect"),
    *("%expect-rr", "%file-prefix", "%fixed-output-files", "%glr-parser", "%header"),
    *("%initial-action", "%language", "%lex-param", "%locations", "%name-prefix"),
    *("%no-lines", "%nondeterministic-parser", "%output", "%param", "%parse-param"),
    *("%pure-parser", "%require", "%skeleton", "%token-table", "%union", "%verbose"),
    "%yacc",
)


class DeclarationReader:
    def __init__(self, source: Source, report: Report) -> None:
        self._source = source
        self._report = report
        self._scanner = Scanner(source, report)
        self._tokens = self._scanner.tokens()[::-1]
        self._symbols = SymbolTable(source, report, self._scanner)
        self._start: Token | None = None
        self._level = 0
        self._default_prec = True
        self._ignored: dict[str, int] = {}  # with the offset of the first of each

    def _take(self, *kinds: str) -> Token | None:
        return self._tokens.pop() if self._tokens[-1].kind in kinds else None

    def _expected(self, what: str) -> InputError:
        return self._scanner.fatal(self._tokens[-1].offset, f"expected {what}")

    def _need(self, what: str, *kinds: str) -> Token:
        if self._tokens[-1].kind not in kinds:
            raise self._expected(what)
        return self._tokens.pop()

    def _ignore(self, what: str, token: Token) -> None:
        self._ignored.setdefault(what, token.offset)

    def declarations(self) -> None:
        while not self._take("separator"):
            if prologue := self._take("prologue"):
                self._ignore("code", prologue)
            elif not self._take(";"):
                what = "a declaration, or %% before the rules"
                self._declaration(self._need(what, "directive"))

    def _declaration(self, directive: Token) -> None:
        name = directive.text.replace("_", "-")
        if name in ("%token", "%term", "%nterm"):
            self._declare("nonterminal" if name == "%nterm" else "token")
        elif name in _ASSOCIATIVITY:
            self._level += 1
            self._declare("token", Precedence(self._level, _ASSOCIATIVITY[name]))
        elif name == "%start":
            self._starts()
        elif name in ("%default-prec", "%no-default-prec"):
            self._default_prec = name == "%default-prec"
        elif name in _MENTIONING:
            self._ignore(name, directive)
            while token := self._take("code", "tag", *SYMBOLS):
                if token.kind in SYMBOLS:
                    self._symbols.mention(token)
        elif name in _OTHER_DIRECTIVES:
            self._setting(name, directive)
        else:
            known = ["%token", "%nterm", "%start", *_ASSOCIATIVITY, *_MENTIONING]
            hint = did_you_mean(name, [*known, *_OTHER_DIRECTIVES])
            raise self._scanner.fatal(
                directive.offset, f"{name[:40]} is not a declaration of Bison's{hint}"
            )

    def _declare(self, kind: str, precedence: Precedence | None = None) -> None:
        symbols = self._symbols
        self._take("tag")
        if self._tokens[-1].kind not in SYMBOLS:
            raise self._expected(f"a {kind}")
        while token := self._take("tag", *SYMBOLS):
            if token.kind == "tag":
                continue
            symbol = symbols.classify(token, kind, "" if precedence else "declaration")
            if kind == "token" and (code := self._take("number")):
                symbols.set_code(symbol, code)
                token = code
            symbol.comment = symbol.comment or token.comment
            if precedence:
                symbols.set_precedence(symbol, precedence, token.offset)
            elif token.kind == "string":
                raise self._scanner.fatal(token.offset, "an alias follows its token")
            elif kind == "token" and (alias := self._take("string")):
                symbols.set_alias(symbol, alias)

    def _starts(self) -> None:
        token: Token | None = self._need("the start symbol", "name")
        while token:
            self._symbols.mention(token)
            self._start = self._start or token
            if token.text != self._start.text:
                self._ignore("further start symbols (choose one with --goal)", token)
            token = self._take("name")

    def _setting(self, name: str, directive: Token) -> None:
        values = []
        while token := self._take("name", "string", "number", "code", "="):
            values.append(token.text.strip('"{} '))
        if name == "%define" and values[:1] == ["lr.type"]:
            if values[1:] != ["lalr"]:
                self._ignore("lr.type (the tables are LALR)", directive)
        else:
            self._ignore("code" if name == "%code" else name, directive)

    def _say_what_is_ignored(self) -> None:
        if self._ignored:
            self._report.warning(
                self._source.locate(min(self._ignored.values())),
                f"only the grammar is read; ignored: {', '.join(self._ignored)}",
            )
