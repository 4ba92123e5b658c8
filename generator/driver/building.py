"""Making a source's output files, and writing or checking them."""

from __future__ import annotations

import keyword
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from ..emit.bison import DEFAULT_PREFIX, bison_file, check_prefix
from ..emit.provenance import Provenance, is_generated, recorded_options
from ..emit.python import python_module
from ..runtime.core.collector import fewer_collections
from ..runtime.text.diagnostics import Location, input_error
from ..source.output import is_one_of, refuse_to_overwrite, write_files
from .compilation import Compilation

TARGETS = ("py", "y")


@dataclass(frozen=True)
class BuildOptions:
    folder: Path = Path()
    force: bool = False
    prefix: str = DEFAULT_PREFIX
    deterministic: bool = False
    lean: bool = False
    target: str | None = None
    name: str | None = None

    def __post_init__(self) -> None:
        check_prefix(self.prefix)
        if self.target not in (None, *TARGETS):
            raise input_error("--target", f"{self.target!r} is neither 'py' nor 'y'")
        if self.name is not None and _file_stem(self.name) != self.name:
            message = f"{self.name!r} is not a file's name; give a folder with -o"
            raise input_error("--name", message)

    @property
    def flags(self) -> list[str]:
        """Those that shape a file."""
        return [
            *["--name", self.name or ""] * bool(self.name),
            *["--lean"] * self.lean,
            *["--prefix", self.prefix] * (self.prefix != DEFAULT_PREFIX),
            *["--deterministic"] * self.deterministic,
        ]


@fewer_collections()
def outputs(compilation: Compilation, options: BuildOptions) -> dict[Path, str]:
    """The content of each output file, the module first. No source is among them."""
    tables, report = compilation.tables, compilation.report
    goals = [word for goal in compilation.goals for word in ("--goal", goal)]
    provenance = Provenance.of(report.sources.values(), [*goals, *options.flags])
    stem = re.sub(r"\.(py|y)$", "", options.name or "")
    stem = stem or _file_stem(compilation.grammar.name)
    module, bison = options.folder / f"{stem}.py", options.folder / f"{stem}.y"
    refuse_to_overwrite([bison if options.target == "y" else module], report.sources)
    files = {}
    if options.target != "y":
        if problem := _import_problem(stem):
            report.warning(Location(str(module)), problem)
        compilation.progress("writing the Python module")
        slot_types = compilation.grammar.slot_types
        files[module] = python_module(tables, provenance, options.lean, slot_types)
    if options.target == "py":
        return files
    if is_one_of(bison, report.sources):
        report.warning(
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
    return f"{cause}; choose another name with --name"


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
    for path in [] if options.force else changed:
        if problem := _worth_keeping(_content(path), files[path].encode()):
            raise input_error(str(path), f"{problem}, or pass --force")
    write_files({path: files[path] for path in changed})


def _worth_keeping(old: bytes | None, new: bytes) -> str | None:
    if not old:
        return None
    if not is_generated(old):
        return (
            "aslgen did not generate this file and will not overwrite it;"
            " choose another folder with -o"
        )
    before, now = recorded_options(old), recorded_options(new)
    if "--goal" in now and "--name" not in now and "--goal" not in before:
        return (
            "this is the parser of the source's own goal, which a build with --goal"
            " will not replace; name the new one with --name"
        )
    return None


def _content(path: Path) -> bytes | None:
    target = Path(os.path.realpath(path))
    try:
        return target.read_bytes() if target.is_file() else None
    except OSError as error:
        raise input_error(
            str(path), f"cannot read the file: {error.strerror}"
        ) from None
