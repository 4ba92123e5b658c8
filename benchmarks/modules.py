"""The size and the import time of a lean and of a full module."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

import aslgen

from .harness import NETS, Result, duration
from .processes import IMPORT, best_figures, figures

MAX_LEAN_LINES = 3_000


def measure_module(source: Path, lean: bool, folder: Path) -> Iterator[Result]:
    (path,) = aslgen.build(source, folder, lean=lean, target="py")
    title = f"{path.name}, {'lean' if lean else 'full'}"
    lines = path.read_bytes().count(b"\n")
    size = f"{lines:,} lines, {path.stat().st_size / 1e3:,.0f} kB"
    if lean and source.stem == "dauer":
        yield Result(
            title, size, "", f"{MAX_LEAN_LINES:,} lines", lines < MAX_LEAN_LINES
        )
    else:
        yield Result(title, size)
    script = IMPORT.format(name=path.stem)
    (first,) = figures(script, folder)  # This one compiles it.
    (later,) = best_figures(script, folder)
    times = f"{duration(later)}; {duration(first)} without bytecode"
    yield Result(f"{title}: import, first `next_words`", times)


def run() -> Iterator[Result]:
    for name in ("dauer.ern", "coffee.ern"):
        for lean in (True, False):
            with tempfile.TemporaryDirectory() as folder:
                yield from measure_module(NETS / name, lean, Path(folder))
