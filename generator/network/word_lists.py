"""Word lists: one entry a line, or a table as a spreadsheet saves it."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Collection, Iterator
from itertools import islice
from typing import NamedTuple

from ..runtime.core.attributes import WILDCARD, number_or_text
from ..source.report import Report, Source
from .model import Value
from .statements import Entry

_DELIMITERS = ",;\t"
# How far down the header may stand, below a title.
_HEAD_ROWS = 20
_DECIMAL_COMMA = re.compile(r"-?[0-9]+,[0-9]+")
_EXPONENT = re.compile(r"-?[0-9]([.,][0-9]+)?E[-+][0-9]{2}")
_GROUPED = re.compile(
    r"-?[1-9][0-9]{0,2}(?:([.,' ])[0-9]{3})(?:\1[0-9]{3})*([.,][0-9]+)?"
)


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_word_list(
    source: Source, attributes: Collection[str], report: Report
) -> list[Entry]:
    """A table's columns are spelled as the network's `attributes` are."""
    if source.path.suffix.lower() in (".csv", ".tsv"):
        entries = _Table(source, report).entries(attributes)
    else:
        lines = (" ".join(line.split()) for line in source.lines)
        entries = [Entry(line, {}) for line in lines if line and not _is_comment(line)]
    if not entries and not report.failed:
        report.error(source.at(1), "the word list has no entry")
    return entries


def _is_comment(line: str) -> bool:
    return line[:2] in ("#", "# ")


def _column_name(cell: str, attributes: Collection[str]) -> str:
    name = "_".join(cell.split())
    if name in attributes:
        return name
    alike = [known for known in attributes if known.casefold() == name.casefold()]
    return min(alike, default=name.lower() if name[:1].isupper() else name)


class _Table:
    def __init__(self, source: Source, report: Report) -> None:
        self._source = source
        self._report = report
        declared = re.match(r'"?sep=(.)"?[,;\t]*\n', source.text, re.IGNORECASE)
        self._text = "\n" + source.text[declared.end() :] if declared else source.text
        own = "\t" if source.path.suffix.lower() == ".tsv" else ","
        self._delimiter = (
            declared[1] if declared else max(own + _DELIMITERS, key=self._fitness)
        )
        self._values: dict[str, tuple[Value, ...]] = {}

    def _rows(self, delimiter: str, strict: bool = False) -> Iterator[_Row]:
        """The rows that hold something, without the empty cells at their end."""
        reader = csv.reader(
            io.StringIO(self._text), delimiter=delimiter, skipinitialspace=True
        )
        line = 1
        try:
            for raw in reader:
                if strict and reader.line_num > line and self._is_unclosed(line):
                    raise csv.Error("a quote is not closed")
                cells = [" ".join(cell.split()) for cell in raw]
                while cells and not cells[-1]:
                    cells.pop()
                if cells and not cells[0].startswith("# "):
                    yield _Row(line, cells)
                line = reader.line_num + 1
        except csv.Error as error:
            if strict:
                where = self._source.at(line)
                self._report.error(where, f"cannot read this row: {error}")

    def _is_unclosed(self, line: int) -> bool:
        """Whether a cell that runs past its line never ends as a quoted cell does."""
        rest = self._source.lines[line - 1 : line + _HEAD_ROWS]
        try:
            next(
                csv.reader(
                    (f"{r}\n" for r in rest), delimiter=self._delimiter, strict=True
                )
            )
        except csv.Error:
            return True
        return False

    def _header(self, delimiter: str) -> _Row | None:
        """The first row with a cell `word`, else the first that is no title."""
        head = list(islice(self._rows(delimiter), _HEAD_ROWS))
        wide = [row for row in head if sum(map(bool, row.cells)) > 1]
        named = (row for row in head if "word" in map(str.casefold, row.cells))
        return next(named, None) or next(iter(wide or head), None)

    def _fitness(self, delimiter: str) -> tuple[bool, int]:
        header = self._header(delimiter)
        if header is None:
            return False, 0
        head = islice(self._rows(delimiter), _HEAD_ROWS)
        fitting = sum(len(row.cells) == len(header.cells) > 1 for row in head)
        return "word" in map(str.casefold, header.cells), fitting

    def entries(self, attributes: Collection[str]) -> list[Entry]:
        header = self._header(self._delimiter)
        if header is None:
            return []
        names = [_column_name(cell, attributes) for cell in header.cells]
        folded = [name.casefold() for name in names]
        has_header = "word" in folded or len(names) > 1
        if not self._check_header(header, folded):
            return []
        key = folded.index("word") if "word" in folded else 0
        entries, lines = [], []
        for row in self._rows(self._delimiter, strict=True):
            if row.line < header.line + has_header or (
                has_header and row.cells == header.cells
            ):
                continue
            if self._check_row(row, names, key):
                reading = {
                    names[column]: self._cell(cell, row.line)
                    for column, cell in enumerate(row.cells)
                    if cell and column != key and names[column]
                }
                entries.append(Entry(row.cells[key], reading))
                lines.append(row.line)
        for name in names:
            self._check_numbers(name, entries, lines)
        return entries

    def _check_numbers(self, name: str, entries: list[Entry], lines: list[int]) -> None:
        """A text in a column of numbers is most likely a slip."""
        values = [
            (value, line)
            for entry, line in zip(entries, lines)
            for value in entry.reading.get(name, ())
        ]
        texts = [
            (v, line) for v, line in values if isinstance(v, str) and v != WILDCARD
        ]
        if 0 < 2 * len(texts) < len(values) - sum(v == WILDCARD for v, _ in values):
            self._report.warning(
                self._source.at(texts[0][1]),
                f"{texts[0][0]!r} is read as a text, though most of {name} is numbers",
            )

    def _check_header(self, header: _Row, folded: list[str]) -> bool:
        where = self._source.at(header.line)
        twice = [name for name in folded if name and folded.count(name) > 1]
        if "word" not in folded and len(folded) == 1:
            self._report.warning(
                where, f"no header says word, so {header.cells[0]!r} is an entry too"
            )
        elif "word" not in folded:
            if not all(re.match(r"[^\W\d]|$", name) for name in folded):
                self._report.error(
                    where, "the table needs a header row, such as: word, value"
                )
                return False
            self._report.warning(
                where,
                f"no column is named word, so the entries are those below "
                f"{header.cells[0]!r}",
            )
        if twice:
            self._report.error(where, f"two columns are named {twice[0]}")
        return not twice

    def _check_row(self, row: _Row, names: list[str], key: int) -> bool:
        if len(row.cells) > len(names):
            problem = (
                f"this row has {len(row.cells)} cells, but the header {len(names)}; "
                f"a cell that holds {self._delimiter!r} stands in quotes"
            )
        elif len(row.cells) <= key or not row.cells[key]:
            problem = "this row has no word"
        else:
            return True
        self._report.error(self._source.at(row.line), problem)
        return False

    def _cell(self, cell: str, line: int) -> tuple[Value, ...]:
        if cell not in self._values:
            options = [part.strip() for part in cell.split("|") if part.strip()]
            values = (self._value(option, line) for option in options or [cell])
            self._values[cell] = tuple(dict.fromkeys(values))
        return self._values[cell]

    def _value(self, text: str, line: int) -> Value:
        grouped = _GROUPED.fullmatch(text)
        decimal_mark = "," if self._delimiter == ";" else "."
        if grouped and grouped[1] != decimal_mark:
            mark, fraction = grouped[1], grouped[2] or ""
            digits = text.removesuffix(fraction).replace(mark, "")
            if not fraction and text.count(mark) == 1 and mark in ".,":
                self._report.error(
                    self._source.at(line),
                    f"{text} could be a fraction or thousands; write "
                    f"{digits} or {text.replace(mark, decimal_mark)}",
                )
            return number_or_text(digits + fraction.replace(",", "."))
        if _EXPONENT.fullmatch(text):
            return float(text.replace(",", "."))
        if _DECIMAL_COMMA.fullmatch(text):
            number = number_or_text(text.replace(",", "."))
            return text if isinstance(number, str) else number
        return number_or_text(text)
