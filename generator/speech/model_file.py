"""Phone models as versioned JSON. Every later release reads every earlier version."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any

import numpy as np

from ..runtime.text.decoding import locate, read_text
from ..runtime.text.diagnostics import input_error
from ..source.output import write_files
from .phone_model import PhoneModel, Unit
from .scorer import Floats

FORMAT = "aslgen phone model"
VERSION = 1
_TOLERANCE = 1e-4
_DIGITS = 9


def write_model(model: PhoneModel, path: str | os.PathLike[str]) -> None:
    """Write the file atomically. Raises `InputError`."""
    width = len(model._symbols) + 1
    head = {
        "format": FORMAT,
        "version": VERSION,
        "symbols": model._symbols,
        "background": _rounded(model._background),
        "stray": model._stray,
    }
    entries = []
    for unit, row in zip(model._rows, map(_rounded, model._outcomes)):
        entry: dict[str, Any] = {"phone": unit[len(unit) // 2]}
        if len(unit) > 1:
            entry["between"] = [unit[0], unit[2]]
        entry.update({"sub": row[:width], "ins": row[width:-1], "del": row[-1]})
        entries.append(f"  {json.dumps(entry)}")
    lines = [f" {json.dumps(key)}: {json.dumps(head[key])}," for key in head]
    lines += [' "phones": [', ",\n".join(entries), " ]"]
    write_files({Path(path): "\n".join(["{", *lines, "}\n"])})


def _rounded(values: Floats) -> list[float]:
    return [float(f"{value:.{_DIGITS}g}") for value in values]


def read_model(path: str | os.PathLike[str]) -> PhoneModel:
    """Read and check a file that `aslgen train` wrote. Raises `InputError`."""
    name, text = os.fspath(path), read_text(path)
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        where = locate(name, text, error.pos)
        raise input_error(where, f"a phone model is JSON: {error.msg}") from None
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise input_error(name, "this is not a phone model; `aslgen train` makes one")
    version = data.get("version")
    if type(version) is int and version > VERSION:
        message = f"the model has version {version}, and this release reads up to"
        raise input_error(name, f"{message} version {VERSION}; upgrade aslgen")
    try:
        _expect(type(version) is int and version > 0, "`version` is no version number")
        return _first_version(data, name)
    except ValueError as error:
        raise input_error(name, f"the model is damaged: {error}") from None


def _first_version(data: dict[str, Any], name: str) -> PhoneModel:
    symbols = _strings(data.get("symbols"), "`symbols`")
    _expect(len(set(symbols)) == len(symbols), "a symbol is listed twice")
    width = len(symbols) + 1
    background = _probabilities(data.get("background"), width, "`background`")
    _expect(abs(background.sum() - 1) < _TOLERANCE, "`background` does not sum to 1")
    stray = float(_probabilities([data.get("stray")], 1, "`stray`")[0])
    _expect(stray < 1, "`stray` is not below 1")
    entries: Any = data.get("phones")
    _expect(isinstance(entries, list) and bool(entries), "`phones` lists nothing")
    outcomes: dict[Unit, Floats] = {}
    for number, entry in enumerate(entries, 1):
        what = f"entry {number} of `phones`"
        unit = _unit(entry, symbols, what)
        _expect(unit not in outcomes, f"{what} repeats an earlier one")
        parts = [
            _probabilities(entry.get("sub"), width, f"`sub` in {what}"),
            _probabilities(entry.get("ins"), width, f"`ins` in {what}"),
            _probabilities([entry.get("del")], 1, f"`del` in {what}"),
        ]
        row = outcomes[unit] = np.concatenate(parts)
        _expect(
            abs(row.sum() - 1) < _TOLERANCE and row[-1] < 1, f"{what} does not sum to 1"
        )
    return PhoneModel(symbols, background, outcomes, stray, name)


def _unit(entry: Any, symbols: list[str], what: str) -> Unit:
    _expect(isinstance(entry, dict), f"{what} is not an object")
    _expect(entry.get("phone") in symbols, f"`phone` in {what} is not in `symbols`")
    if "between" not in entry:
        return (entry["phone"],)
    around = _strings(entry["between"], f"`between` in {what}")
    _expect(len(around) == 2, f"`between` in {what} needs two phones")
    return around[0], entry["phone"], around[1]


def _strings(value: Any, what: str) -> list[str]:
    fits = isinstance(value, list) and all(isinstance(item, str) for item in value)
    _expect(fits, f"{what} is not a list of strings")
    return list(value)


def _probabilities(value: Any, count: int, what: str) -> Floats:
    fits = isinstance(value, list) and len(value) == count
    _expect(fits, f"{what} is not a list of {count} numbers")
    fits = all(type(item) in (int, float) and 0 < item <= 1 for item in value)
    _expect(fits, f"{what} needs probabilities above 0")
    return np.array(value, dtype=np.float64)


def _expect(holds: bool, problem: str) -> None:
    if not holds:
        raise ValueError(problem)
