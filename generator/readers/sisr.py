"""Compiling the common part of SISR, the ECMAScript in SRGS tags, to stack code.

Each statement is read by recursive descent. One that goes beyond this part is passed
over, and makes unknown every variable and property of `out` that it mentions.
"""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any

from ..source.limits import MAX_NESTING
from ..source.report import Report
from .expansions import Document, Tag

Code = list[tuple[Any, ...]]

_NAME = r"(?:[^\W\d]|\$)[\w$]*"
_NUMBER = r"(?:0|[1-9][0-9]*)(?:\.[0-9]*)?(?:[eE][-+]?[0-9]+)?|\.[0-9]+"
_STRING = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"""
_LEXEME = re.compile(
    rf"""(?P<gap> \s+ | //.* | /\*[\s\S]*?(?:\*/|\Z) )
       | {_NAME} | [0-9.]?[0-9][\w.]*(?:(?<=[eE])[-+][0-9]+)? | {_STRING}
       | \+\+ | -- | [-+*/=!<>%]=+ | \S""",
    re.VERBOSE,
)
_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|.)")
_LETTER_ESCAPES = dict(zip("bfnrtv0", "\b\f\n\r\t\v\0"))
_LONGEST_CODE = 100_000
_END = ""


def setting_out(text: str | None) -> Hashable:
    """The action that makes `out` this string, or unknown."""
    value: Code = [("unknown",)] if text is None else _literal(text)
    return "script", *_assigning("out", value)


def _literal(value: str | float) -> Code:
    return [("literal", value)]


def _variable(name: str) -> Code:
    return [("variables",), *_literal(name)]


def _assigning(name: str, value: Code) -> Code:
    return [*_variable(name), *value, ("set",)]


class _Beyond(Exception):
    """The next lexeme is not in the part that is compiled."""


class ScriptCompiler:
    def __init__(self, document: Document, report: Report) -> None:
        self._report = report
        self._constants: dict[str, Code] = {}
        self._locals: set[str] = set()
        for tag in document.header_tags:
            self._compile(tag, header=True)
        declarations = " ".join(tag.text for tag in document.tags)
        self._locals = {"out", *re.findall(rf"\bvar\s+({_NAME})", declarations)}

    def action(self, tag: Tag) -> Hashable:
        return "script", *self._compile(tag)

    def _compile(self, tag: Tag, header: bool = False) -> Code:
        self._lexemes: list[str] = []
        self._line_starts = set()
        for match in _LEXEME.finditer(tag.text):
            if not match["gap"]:
                self._lexemes.append("out" if match[0] == "$" else match[0])
            elif "\n" in match[0]:
                self._line_starts.add(len(self._lexemes))
        self._lexemes.append(_END)
        self._at = 0
        code: Code = []
        while self._next != _END:
            begin = self._at
            try:
                code += [] if self._take(";") else self._statement(header)
            except _Beyond:
                found = repr(self._next[:40]) if self._next else "its end"
                self._report.warning(
                    tag.location,
                    f"this tag is beyond the compiled part of SISR at {found}; it "
                    "stays text, and what it sets has no value",
                )
                code += self._passed_over(begin, header)
        return code

    @property
    def _next(self) -> str:
        return self._lexemes[self._at]

    def _take(self, *wanted: str) -> bool:
        found = tuple(self._lexemes[self._at : self._at + len(wanted)]) == wanted
        self._at += len(wanted) * found
        return found

    def _need(self, *wanted: str) -> None:
        if not self._take(*wanted):
            raise _Beyond

    def _match(self, pattern: str) -> str:
        if not re.fullmatch(pattern, self._next):
            raise _Beyond
        self._at += 1
        return self._lexemes[self._at - 1]

    def _passed_over(self, begin: int, header: bool) -> Code:
        self._at, depth = begin, 0
        code = _assigning("rules", [("unknown",)]) if self._next == "rules" else []
        while self._next != _END and (depth > 0 or not self._take(";")):
            name = self._match(".+")
            depth += (name in "([{") - (name in ")]}")
            if self._at > begin + 1 and self._lexemes[self._at - 2] == ".":
                continue
            if header:
                self._constants.pop(name, None)
            if name == "out" and self._take("."):
                owner = [*_variable(name), ("get",)]
                code += [*owner, *_literal(self._next), ("unknown",), ("set",)]
            elif name in self._locals:
                code += _assigning(name, [("unknown",)])
        return code

    def _statement(self, header: bool) -> Code:
        if self._take("var"):
            name = self._match(_NAME)
            value = self._sum(0) if self._take("=") else [("undefined",)]
            self._constants.update({name: value} if header else {})
            code = _assigning(name, value)
        elif self._next in self._locals:
            code = self._assignment()
        else:
            raise _Beyond
        # A line break ends a statement, unless the next line can continue it.
        breaks = self._at in self._line_starts and re.fullmatch(_NAME, self._next)
        if not (self._next == _END or self._take(";") or breaks):
            raise _Beyond
        return code

    def _assignment(self) -> Code:
        place = _variable(self._match(_NAME))  # an owner and a key
        while self._next in (".", "["):
            owner = [*place, ("get",)]
            if self._take(".", "push", "("):
                length = [*owner, *_literal("length"), ("get",)]
                code = [*owner, *length, *self._sum(0), ("set",)]
                self._need(")")
                return code
            place = owner + self._key(0)
        operator = self._match(r"[-+*/]?=")[:-1]
        value = self._sum(0)
        if operator:
            value = [*place, ("get",), *value, (operator,)]
        return [*place, *value, ("set",)]

    def _key(self, depth: int) -> Code:
        if self._take("."):
            return _literal(self._match(_NAME))
        self._need("[")
        code = self._sum(depth + 1)
        self._need("]")
        return code

    def _sum(self, depth: int, operators: str = "+-") -> Code:
        """Terms with + and - between them, each of factors with * and /."""
        code: Code = []
        operator = ""
        while not code or operator:
            code += self._sum(depth, "*/") if operators == "+-" else self._factor(depth)
            code += [(operator,)] * bool(operator)
            operator = next(filter(self._take, operators), "")
            if len(code) > _LONGEST_CODE:
                raise _Beyond
        return code

    def _factor(self, depth: int) -> Code:
        if depth > MAX_NESTING:
            raise _Beyond
        if sign := next(filter(self._take, "+-"), ""):
            return [*self._factor(depth + 1), *_literal(float(sign + "1")), ("*",)]
        code = self._primary(depth + 1)
        while self._next in (".", "["):
            code += [*self._key(depth), ("get",)]
        return code

    def _primary(self, depth: int) -> Code:
        if self._take("("):
            code = self._sum(depth)
            self._need(")")
            return code
        if self._next in ("[", "{"):
            return self._collection(depth)
        if self._take("new"):
            kind = self._match("Object|Array")
            self._take("(", ")")
            return [("new", kind)]
        if self._take("rules", ".", "latest", "(", ")"):
            return [("latest",)]
        if self._take("meta", "."):
            rule: str | None = "" if self._take("latest", "(", ")") else None
            if rule is None and not self._take("current", "(", ")"):
                rule = self._match(_NAME)
            self._need(".", "text")
            return [("text", rule)]
        if self._next in self._locals or self._next == "rules":
            return [*_variable(self._match(_NAME)), ("get",)]
        if self._next in self._constants:
            return list(self._constants[self._match(_NAME)])
        if self._next in ("true", "false", "null", "undefined"):
            return [(self._match(_NAME),)]
        return self._string_or_number()

    def _string_or_number(self) -> Code:
        if self._next[:1] not in "'\"":
            number = float(self._match(_NUMBER))
            return _literal(number) if number < 1e308 else [("unknown",)]
        text = _ESCAPE.sub(_unescaped, self._match(_STRING)[1:-1])
        return _literal(
            text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        )

    def _collection(self, depth: int) -> Code:
        closer = "]" if self._match(".") == "[" else "}"
        code: Code = [("new", "Array" if closer == "]" else "Object")]
        index = 0
        while not self._take(closer):
            if closer == "]":
                code += _literal(str(index))
            else:
                named = re.fullmatch(_NAME, self._next)
                code += (
                    _literal(self._match(_NAME)) if named else self._string_or_number()
                )
                self._need(":")
            code += [*self._sum(depth), ("set",)]
            index += 1
            if self._next != closer:
                self._need(",")
        return code


def _unescaped(escape: re.Match[str]) -> str:
    if len(escape[1]) > 1:
        return chr(int(escape[1][1:], 16))
    return _LETTER_ESCAPES.get(escape[1], escape[1])
