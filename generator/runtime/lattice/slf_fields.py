"""The fields of a lattice in HTK's Standard Lattice Format, as columns.

Lines that all have the same fields are split in bulk, and others one by one. A field's
line is looked for only when it has an error.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ..text.decoding import decode_text
from ..text.diagnostics import InputError
from .model import MAX_EDGE_COST
from .scored_text import ScoredText

_SLF_FIELD = (
    r"""(\w+)=("(?:\\.|[^"\\])*"(?!\S)|'(?:\\.|[^'\\])*'(?!\S)|(?:\\.|\S)*)|\S+"""
)
_SLF_READ = r"[IJSEWLtalnrp]|ds|x[1-9]"
_SLF_NAMES = {"NODES": "N", "LINKS": "L", "UTTERANCE": "U", "SUBLAT": "S", "time": "t"}
_SLF_NAMES.update(WORD="W", START="S", END="E", acoustic="a", language="l", ngram="n")


def _bulk_columns(block: str, key: str) -> dict[str, list[Any]] | None:
    """The columns of lines that have the same plain fields, or None."""
    if "\\" in block or '="' in block or re.search(r"='[^'\n]*'\s", block):
        return None
    block = re.sub(r"\n#.*", "", block) if "#" in block else block
    width = 2 * block[: block.find("\n")].count("=")
    parts = block.replace("=", " ").split()
    if not width or parts[:1] != [key] or len(parts) != 2 * block.count("="):
        return None
    columns = {}
    for index in range(0, width, 2):
        if parts[index::width].count(parts[index]) * width != len(parts):
            return None
        columns[_SLF_NAMES.get(parts[index], parts[index])] = parts[index + 1 :: width]
    return columns


class SlfFields:
    """The header, nodes (I) and links (J) of one lattice."""

    def __init__(self, source: ScoredText, line: int, head: str, body: str) -> None:
        self._source = source
        self._head = head
        self._body = body
        self._first = line
        self._body_line = line + head.count("\n")
        self._header = {
            key: (index, value)
            for index, fields in self._records(head, line)
            for key, value in fields.items()
        }
        split = body.find("\nJ=") + 1
        nodes = _bulk_columns(body[:split], "I")
        links = nodes and _bulk_columns(body[split:], "J")
        self._tables = {"I": nodes, "J": links} if nodes and links else self._columns()

    def _records(self, text: str, first: int) -> list[tuple[int, dict[str, str]]]:
        records = []
        for line, content in enumerate(text.split("\n"), first):
            fields = {}
            for match in re.finditer(_SLF_FIELD, content):
                if match[0][0] == "#" or content.strip() == ".":
                    break
                if not match[1]:
                    raise self._error(line, "expected NAME=VALUE", match[0])
                fields[_SLF_NAMES.get(match[1], match[1])] = self._unquoted(match[2])
            if fields:
                records.append((line, fields))
        return records

    def _unquoted(self, value: str) -> str:
        if len(value) > 2 and value[0] == value[-1] in "\"'":
            value = value[1:-1]
        if "\\" not in value:
            return value
        data = re.sub(
            rb"\\([0-3][0-7][0-7]|.)",
            lambda match: bytes([int(match[1], 8)]) if match[1][1:] else match[1],
            value.encode(),
        )
        return decode_text(data, self._source.name)

    def _columns(self) -> dict[str, dict[str, list[Any]]]:
        rows: dict[str, list[dict[str, str]]] = {"I": [], "J": []}
        for line, fields in self._records(self._body, self._body_line):
            kind = next(iter(fields))
            if kind not in rows:
                raise self._error(line, "expected a node (I=) or a link (J=)")
            rows[kind].append(fields)
        return {
            kind: {
                key: [row.get(key) for row in table]
                for key in dict.fromkeys(key for row in table for key in row)
                if re.fullmatch(_SLF_READ, key)
            }
            for kind, table in rows.items()
        }

    def _error(self, line: int, message: str, field: str = "") -> InputError:
        if line == self._source.text.count("\n"):
            return self._source.cut_off(message)
        return self._source.error(line, message, field)

    def _line(self, kind: str, index: int) -> int:
        records = self._records(self._body, self._body_line)
        lines = [line for line, fields in records if kind in fields]
        return lines[min(index, len(lines) - 1)] if lines else self._first

    def _setting(self, key: str, default: float) -> float:
        if key not in self._header:
            return default
        return self._source.number(*self._header[key], f"a number after {key}=")

    def _column(
        self, kind: str, key: str, convert: Callable[[str], Any], default: Any = ...
    ) -> list[Any]:
        """A field's values. Without a default, each line must have it."""
        table = self._tables[kind]
        column = table.get(key) or [None] * len(table.get(kind, ()))
        with suppress(TypeError, ValueError):
            values = list(map(convert, column))
            if sum(map(abs, values)) < MAX_EDGE_COST:
                return values
        values = []
        for index, text in enumerate(column):
            try:
                value = default if text is None else convert(text)
                if value is ... or (text and not abs(value) <= MAX_EDGE_COST):
                    raise ValueError
            except ValueError:
                message = f"expected a number after {key}="
                raise self._error(self._line(kind, index), message, f"{key}=") from None
            values.append(value)
        return values
