"""Reusing the tables of an unchanged source.

An entry is a checksum and JSON: the digests of all files that were read, the places
where one was looked for in vain, the warnings, and the tables. One that is damaged,
stale or from other code is simply rebuilt.
"""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
from functools import cache
from pathlib import Path

from ..runtime.core.tables import Tables
from ..runtime.text.diagnostics import InputError, Location
from ..source.output import write_files
from ..source.report import Report
from .compilation import Compilation

MAX_CACHE_BYTES = 256 << 20


def cached_tables(compilation: Compilation) -> Tables:
    """The compilation's tables, from the cache if it has them."""
    path = _entry(compilation)
    if path is None:
        return compilation.tables
    tables = _read(path, compilation.report)
    if tables is None:
        tables = compilation.tables
        with contextlib.suppress(InputError, OSError):  # The cache is only a help.
            _write(path, tables, compilation.report)
    return tables


def _entry(compilation: Compilation) -> Path | None:
    folder = os.environ.get("ASLGEN_CACHE")
    if folder is None:
        base = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        folder = os.path.join(base, "aslgen")
    source = os.fspath(compilation.source)
    if not folder or not (os.path.isfile(source) or os.path.isdir(source)):
        return None
    # A file that is added to a folder changes it too.
    files = sorted(map(str, Path(source).rglob("*")))
    key = json.dumps(
        [_code_version(), os.path.abspath(source), source, files, compilation.goals]
    )
    return Path(folder, hashlib.sha256(key.encode()).hexdigest()[:32] + ".tables")


@cache
def _code_version() -> list[tuple[str, int, int]]:
    package = Path(__file__).parent.parent
    files = sorted([*package.glob("*/**/*.py"), *package.glob("*/*.lark")])
    return [(file.name, file.stat().st_size, file.stat().st_mtime_ns) for file in files]


def _read(path: Path, report: Report) -> Tables | None:
    try:
        checksum, _, payload = path.read_bytes().partition(b"\n")
        if checksum != hashlib.sha256(payload).hexdigest().encode():
            return None
        entry = json.loads(payload)
        if any(map(os.path.isfile, entry["absent"])):
            return None
        for name, encoding, digest in entry["sources"]:
            if Report().read(name, encoding=encoding).digest != digest:
                return None
    except (OSError, InputError):
        return None
    for location, message, _ in entry["warnings"]:
        report.warning(Location(*location), message)
    with contextlib.suppress(OSError):
        path.touch()
    return Tables(entry["words"], entry["tables"])


def _write(path: Path, tables: Tables, report: Report) -> None:
    entry = {
        "sources": [
            (str(s.path), s.encoding, s.digest) for s in report.sources.values()
        ],
        "absent": list(map(str, report.absent)),
        "warnings": report.warnings,
        "words": tables.words,
        "tables": tables.text,
    }
    payload = json.dumps(entry).encode()
    write_files({path: hashlib.sha256(payload).hexdigest().encode() + b"\n" + payload})
    used = 0
    entries = [(file.stat(), file) for file in path.parent.glob("*.tables")]
    for status, file in sorted(entries, key=lambda pair: -pair[0].st_mtime):
        used += status.st_size
        if used > MAX_CACHE_BYTES and file != path:
            file.unlink()
