"""The syntax of a sentence template: `(turn|switch) [the] light[s] ({name};<on>)`."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..runtime.text.diagnostics import InputError, Location, input_error
from ..source.documents import Value
from ..source.limits import MAX_NESTING

# A permutation costs a nonterminal for each subset of its parts.
MAX_PERMUTED = 10
SPACE = " "
_TOKEN = re.compile(r"\s+|\{[^{}]*\}|<[^<>]*>|(?:\\.|[^][(){}<>|;\s])+|.", re.S)
_CLOSERS = {"(": ")", "[": "]", "{": "}", "<": ">"}


class Reference(NamedTuple):
    """`<rule>` or `{list:slot}`, without its brackets."""

    is_list: bool
    name: str
    template: Value
    offset: int

    @property
    def location(self) -> Location:
        return self.template.inside(self.offset)


@dataclass(eq=False)
class Group:
    """Alternatives, or the parts of a permutation. Each is a sequence."""

    parts: list[list[Item]] = field(default_factory=lambda: [[]])
    separator: str = ""
    text: str = ""  # as written; equal groups of one scope mean the same


# A string is SPACE, or a piece of a word.
Item = str | Reference | Group


def parse_template(template: Value, what: str) -> Group:
    """Raises `InputError`."""
    text = template.text(what)
    group = Group(text=f"({text})")
    outer: list[tuple[Group, int]] = []

    def error(index: int, message: str) -> InputError:
        return input_error(template.inside(index), message)

    for match in _TOKEN.finditer(text):
        token, index = match[0], match.start()
        if token in ("(", "["):
            if len(outer) == MAX_NESTING:
                raise error(index, f"this is nested more than {MAX_NESTING} deep")
            outer.append((group, index))
            group = Group()
        elif token in ("{", "<"):
            raise error(index, f"this {token} is not closed by a {_CLOSERS[token]}")
        elif token in _CLOSERS.values():
            if not outer or token in "}>":
                raise error(index, f"this {token} closes nothing")
            inner, (group, start) = group, outer.pop()
            if token != _CLOSERS[text[start]]:
                raise error(index, f"expected {_CLOSERS[text[start]]}, not {token}")
            inner.text = f"({text[start + 1 : index]})"
            if token == "]":
                inner = Group([[inner], []], "|", text[start : index + 1])
            group.parts[-1].append(inner)
        elif token in ("|", ";"):
            if group.separator not in ("", token):
                raise error(index, "| and ; cannot share a group; add parentheses")
            if token == ";" and len(group.parts) == MAX_PERMUTED:
                raise error(index, f"a permutation has at most {MAX_PERMUTED} parts")
            group.separator = token
            group.parts.append([])
        elif token[0] in "{<":
            if not (name := token[1:-1].strip()):
                raise error(index, f"a name is missing in {token}")
            group.parts[-1].append(Reference(token[0] == "{", name, template, index))
        else:
            piece = SPACE if token.isspace() else re.sub(r"\\(\S)|\\", r"\1", token)
            group.parts[-1] += re.findall(r"\S+|\s", piece)
    if outer:
        start = outer[-1][1]
        raise error(start, f"this {text[start]} is never closed")
    return group
