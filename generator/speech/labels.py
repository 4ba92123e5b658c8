"""Classified phone sequences, as HTK labels or plain symbols, and their transcripts."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..runtime.text.diagnostics import Location, input_error
from ..source.report import Report, Source

_HTK_UNITS_PER_SECOND = 10_000_000
_TIME = re.compile(r"-?\d{1,20}(?:[.,]\d{1,20})?(?:[eE][-+]?\d{1,2})?", re.ASCII)
_NOT_SPEECH = re.compile(r"sil|sp|spn|nsn|pau|h#|\+.+\+|<.+>|\[.+\]", re.IGNORECASE)
_TRIPHONE = re.compile(r"(?:[^-+]+-)?([^-+]+)(?:\+[^-+]+)?")


class Labels(NamedTuple):
    """A symbol for each segment and, if the file has them, its times in seconds."""

    symbols: list[str]
    times: list[tuple[float, float]] | None


class Transcript(NamedTuple):
    words: list[str]
    location: Location


def is_speech(symbol: str) -> bool:
    return not _NOT_SPEECH.fullmatch(symbol)


def read_labels(path: str | os.PathLike[str]) -> Labels:
    """Read an HTK label file, or symbols with spaces between. Raises `InputError`."""
    source = Report().read(path)
    lines = list(_first_alternative(source))
    if not any(_is_timed(fields) for _, fields in lines):
        return Labels([_centre(s) for _, fields in lines for s in fields], None)
    symbols, times = [], []
    for number, fields in lines:
        stamps = 2 if len(fields) > 1 and _TIME.fullmatch(fields[1]) else 1
        if not _is_timed(fields) or len(fields) == stamps:
            raise input_error(source.at(number), "expected `start end phone`")
        symbols.append(_centre(fields[stamps]))
        if stamps == 2:
            start, end = (float(stamp.replace(",", ".")) for stamp in fields[:2])
            if end < start:
                raise input_error(source.at(number), "this ends before it starts")
            times.append((start, end))
    return Labels(symbols, _in_seconds(times) if len(times) == len(symbols) else None)


def _first_alternative(source: Source) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(source.lines, 1):
        fields = line.split()
        if fields == ["#!MLF!#"]:
            message = "this is a master label file; give one file for each utterance"
            raise input_error(source.at(number), message)
        if fields == ["///"]:
            return
        if fields and not fields[0].startswith("#"):
            yield number, fields


def _is_timed(fields: list[str]) -> bool:
    """SAMPA has the phones 2, 6 and 9, so one small number is not yet a time."""
    if len(fields) < 2 or not _TIME.fullmatch(fields[0]):
        return False
    if fields[0] == "0" or len(fields[0]) > 1:
        return True
    return len(fields[1]) > 1 and bool(_TIME.fullmatch(fields[1]))


def _in_seconds(times: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """HTK counts whole units. Audacity writes seconds, with fractions."""
    if any(end % 1 and end < _HTK_UNITS_PER_SECOND / 100 for _, end in times):
        return times
    return [(a / _HTK_UNITS_PER_SECOND, b / _HTK_UNITS_PER_SECOND) for a, b in times]


def _centre(symbol: str) -> str:
    """`b` for HTK's triphone `a-b+c`."""
    match = _TRIPHONE.fullmatch(symbol)
    return match[1] if match else symbol


def read_transcripts(path: str | os.PathLike[str]) -> dict[str, Transcript]:
    """Read lines of an id, a tab and words. Raises `InputError`."""
    report = Report()
    source = report.read(path)
    found: dict[str, Transcript] = {}
    for number, line in enumerate(source.lines, 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        name, *rest = _cells(line)
        name = _unquoted(name)
        words = " ".join(map(_unquoted, rest)).split()
        if not name or (not words and "\t" not in line):
            report.error(source.at(number), "expected an id, a tab and words")
        elif name in found and found[name].words != words:
            earlier = found[name].location.line
            report.error(source.at(number), f"line {earlier} has this id too")
        found.setdefault(name, Transcript(words, source.at(number)))
    report.check()
    return found


def _cells(line: str) -> list[str]:
    """Without a tab, the id ends as in a spreadsheet's CSV, or as in Kaldi's `text`."""
    if "\t" in line.strip():
        return line.split("\t")
    return re.split(r"[,;\s]", line.strip(), maxsplit=1)


def _unquoted(cell: str) -> str:
    cell = cell.strip()
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell
