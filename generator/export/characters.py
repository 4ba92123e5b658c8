"""A class as an expansion over characters, for the formats that match those.

Digits and text become regular expressions first, so one translation serves all three.
"""

from __future__ import annotations

import re
import string
import sys
from collections.abc import Callable, Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from ..grammar.model import Terminal
from ..language.patterns import ATOMS, PARSER, atom_ranges, atom_source, group_flags
from ..language.stand_ins import number_ranges
from .spelling import quoted

_PLAIN = string.ascii_letters + string.digits + "!$%&'()*+,./:;<=>?@_"


class Notation(NamedTuple):
    character_set: str  # around the members; each has one `{}`
    member: Callable[[int], str]
    bounds: str  # of a repeat, with one `{}` for each bound


def _gbnf_member(code: int) -> str:
    """llguidance misreads a `\\u` whose number begins with a zero."""
    if code < 0x100 and chr(code) not in _PLAIN:
        return f"\\x{code:02x}"
    return f"\\u{code:04x}" if 0x1000 <= code <= 0xFFFF else chr(code)


def _lark_member(code: int) -> str:
    """Lark reads `\\x` and `\\u` itself, and hands the bare character to `re`."""
    if 32 < code < 127:
        return "\\" * (not chr(code).isalnum() and chr(code) not in "'\"") + chr(code)
    return f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"


GBNF = Notation("[{}]", _gbnf_member, "{{{},{}}}")
LARK = Notation("/[{}]/", _lark_member, " ~ {}..{}")


def class_expression(terminal: Terminal) -> str | None:
    """A regular expression for the words of a class, if a short one exists."""
    form = terminal.form or {}
    if terminal.kind != "number":
        return {"text": r"\S+", "pattern": form.get("pattern")}.get(terminal.kind or "")
    ranges = number_ranges(terminal)
    if any(len(values) > 1 < values.step for values in ranges):
        return None
    options: list[str] = []
    for values in ranges:
        negative = _amounts(max(-values[-1], 1), -values[0], form)
        options += ("-" + one for one in negative)
        options += _amounts(max(values[0], 0), values[-1], form)
    return "|".join(options)


def _amounts(low: int, high: int, form: Mapping[str, Any]) -> Iterator[str]:
    """Scaled numbers, as blocks that have all of their further decimals or none."""
    scale, mark = form["scale"], re.escape(form["decimal_mark"])
    places = len(str(scale)) - 1
    while low <= high:
        free = places
        while low % 10**free or low + 10**free > high + 1:
            free -= 1
        further = f"[0-9]{{0,{free - 1}}}[1-9]" if free else ""
        whole, fraction = divmod(low, scale)
        if free == places:
            end = (high + 1) // scale
            decimals = f"(?:{mark}{further})?" if free else ""
            yield from (wholes + decimals for wholes in _between(whole, end - 1))
            low = end * scale
            continue
        digits = f"{fraction:0{places}}"[: places - free]
        yield f"{whole}{mark}{digits}".rstrip("0").removesuffix(mark)
        yield from [f"{whole}{mark}{digits}{further}"] * bool(free)
        low += 10**free


def _between(low: int, high: int) -> Iterator[str]:
    """The numbers as blocks: fixed digits, one from a range, then free ones."""
    while low <= high:
        free = 0
        while (
            low and low % 10 ** (free + 1) == 0 and low + 10 ** (free + 1) <= high + 1
        ):
            free += 1
        head, first = divmod(low // 10**free, 10)
        last = min(9, first + (high + 1 - low) // 10**free - 1)
        yield f"{head or ''}[{first}-{last}]" + f"[0-9]{{{free}}}" * bool(free)
        low += (last - first + 1) * 10**free


def expansion(expression: str, notation: Notation) -> str:
    """Raises `ValueError` for what only a backtracking matcher can do."""
    tree = PARSER.parse(expression)
    return _sequence(tree, tree.state.flags, notation, (True, True))


def _sequence(
    items: Any, flags: int, notation: Notation, ends: tuple[bool, bool]
) -> str:
    """`ends` says whether the items are the first, and the last, of all."""
    parts: list[int | str] = []
    for index, (operation, value) in enumerate(items):
        outer = ends[0] and index == 0, ends[1] and index == len(items) - 1
        parts.append(_item(operation.name, value, flags, notation, outer))
    texts: list[str] = []
    for is_literal, run in groupby(parts, lambda part: isinstance(part, int)):
        group: list[Any] = list(run)
        texts += [quoted("".join(map(chr, group)))] if is_literal else group
    return " ".join(filter(None, texts))


def _item(
    kind: str, value: Any, flags: int, notation: Notation, ends: tuple[bool, bool]
) -> int | str:
    """A character that can stand in quotes, or else the item's text."""
    if kind in ATOMS:
        return _characters(atom_ranges(atom_source(kind, value), flags), notation)
    if kind == "SUBPATTERN":
        return _sequence(value[3], group_flags(flags, *value[1:3]), notation, ends)
    if kind == "BRANCH":
        options = [_sequence(items, flags, notation, ends) for items in value[1]]
        text = " | ".join(filter(None, options))
        return text and f"({text}){'?' * (not all(options))}"
    if kind in ("MAX_REPEAT", "MIN_REPEAT"):
        body = _sequence(value[2], flags, notation, (False, False))
        is_atom = len(value[2]) == 1 and value[2][0][0].name in ATOMS
        return body and _repeat(
            body if is_atom else f"({body})", value[0], value[1], notation
        )
    if kind == "AT" and "BOUNDARY" not in value.name and ends["END" in value.name]:
        return ""
    raise ValueError("it looks around, refers back or is possessive")


def _repeat(body: str, least: int, most: int, notation: Notation) -> str:
    if most == PARSER.MAXREPEAT:
        fixed = _repeat(body, least - 1, least - 1, notation) + " " if least > 1 else ""
        return fixed + body + "*+"[least > 0]
    short = {(0, 0): "", (0, 1): body + "?", (1, 1): body}
    return short.get((least, most), body + notation.bounds.format(least, most))


def _characters(ranges: list[range], notation: Notation) -> int | str:
    if not ranges:
        raise ValueError("a set in it has no character")
    if len(ranges) == 1 == len(ranges[0]) and chr(ranges[0][0]).isprintable():
        return ranges[0][0]
    negated = ranges[0][0] == 0 and ranges[-1][-1] == sys.maxunicode and len(ranges) > 1
    if negated:
        ranges = [range(a.stop, b.start) for a, b in zip(ranges, ranges[1:])]
    bounds = (dict.fromkeys([codes[0], codes[-1]]) for codes in ranges)
    members = "".join("-".join(map(notation.member, ends)) for ends in bounds)
    return notation.character_set.format("^" * negated + members)
