"""Making a source's output files, and writing or checking them."""

from __future__ import annotations

import keyword
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from ..emit.bison import DEFAULT_PREFIX, bison_file, check_prefix
from ..emit.provenance import Provenance, is_generated
from ..emit.python import python_module
from ..runtime.text.diagnostics import Location, input_error
from ..source.output import is_one_of, refuse_to_overwrite, write_files
from .compilation import Compilation


@dataclass(frozen=True)
class BuildOptions:
    folder: Path = Path()
    force: bool = False
    prefix: str = DEFAULT_PREFIX
    deterministic: bool = False

    def __post_init__(self) -> None:
        check_prefix(self.prefix)


def outputs(compilation: Compilation, options: BuildOptions) -> dict[Path, str]:
    """The content of each output file, the module first. No source is among them."""
    tables = compilation.tables
    flags = ["--goal", compilation.goal] if compilation.goal else []
    flags += ["--prefix", options.prefix] * (options.prefix != DEFAULT_PREFIX)
    flags += ["--deterministic"] * options.deterministic
    provenance = Provenance.of(compilation.report.sources.values(), flags)
    stem = _file_stem(compilation.grammar.name)
    module, bison = options.folder / f"{stem}.py", options.folder / f"{stem}.y"
    refuse_to_overwrite([module], compilation.report.sources)
    if problem := _import_problem(stem):
        compilation.report.warning(Location(str(module)), problem)
    compilation.progress("writing the Python module")
    files = {module: python_module(tables, provenance)}
    if is_one_of(bison, compilation.report.sources):
        compilation.report.warning(
            Location(str(bison)),
            "this is the source, so no .y is written; choose another folder with -o",
        )
    else:
        compilation.progress("writing the Bison grammar")
        files[bison] = bison_file(
            compilation.automaton,
            tables,
            provenance,
            options.prefix,
            options.deterministic,
        )
    return files


def _file_stem(name: str) -> str:
    """The name, but for what could lead out of the folder or some system refuses."""
    stem = re.sub(r'^\.+|[\x00-\x1f/\\:*?"<>|]', "_", name)
    return stem.encode(errors="replace")[:200].decode(errors="ignore") or "_"


def _import_problem(stem: str) -> str | None:
    if stem in sys.stdlib_module_names:
        cause = f"the standard library has a module {stem} too"
    elif keyword.iskeyword(stem) or not stem.isidentifier():
        cause = "an import statement cannot name this module"
    else:
        return None
    return f"{cause}; rename the network, or a plain grammar's file"


def stale(files: dict[Path, str]) -> list[Path]:
    """The files that are missing or differ, but for a checkout's line ends."""
    return [
        path
        for path, text in files.items()
        if (_content(path) or b"").replace(b"\r\n", b"\n") != text.encode()
    ]


def write_outputs(files: dict[Path, str], options: BuildOptions) -> None:
    """Write those that changed; unchanged ones keep their time for `make`."""
    changed = stale(files)
    for path in changed:
        content = _content(path)
        if content and not is_generated(content) and not options.force:
            raise input_error(
                str(path),
                "aslgen did not generate this file and will not overwrite it;"
                " choose another folder with -o, or pass --force",
            )
    write_files({path: files[path] for path in changed})


def _content(path: Path) -> bytes | None:
    target = Path(os.path.realpath(path))
    try:
        return target.read_bytes() if target.is_file() else None
    except OSError as error:
        raise input_error(
            str(path), f"cannot read the file: {error.strerror}"
        ) from None
