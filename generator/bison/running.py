"""Running Bison for its XML report alone, which is streamed through a pipe."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from ..runtime.text.diagnostics import input_error
from .xml_report import BisonReport, CutOffError

_SHOWN_COMPLAINTS = 20
_OPTIONS = (
    "--warnings=none",
    "--xml=/dev/stdout",
    "--report-file=" + os.devnull,
    "--force-define=lr.type=lalr",
    "--force-define=lr.keep-unreachable-state=false",
)


def find_bison() -> str:
    program = shutil.which("bison")
    if program is None:
        raise input_error(
            "aslgen diff",
            "Bison is not on the PATH; install it (3.8 or newer), as with"
            " `apt install bison` or `brew install bison`",
        )
    return os.path.abspath(program)


@contextmanager
def bison_report(
    text: str, source: Path, all_lookaheads: bool
) -> Iterator[BisonReport]:
    """Bison's report on a grammar, which is `source` itself if that holds the text.

    Without `all_lookaheads`, it computes none for a state that has only one action.
    Bison writes parsers and headers only through m4, which it does not get. So no
    directive in the grammar can write a file or run a skeleton.
    """
    program = find_bison()
    defaults = "accepting" if all_lookaheads else "most"
    options = [*_OPTIONS, f"--force-define=lr.default-reduction={defaults}"]
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as errors:
        path = source.absolute()
        if not path.is_file() or path.read_bytes() != text.encode():
            path = Path(folder, "grammar.y")
            path.write_bytes(text.encode())
        with subprocess.Popen(
            [program, *options, str(path)],
            cwd=folder,
            env={**os.environ, "M4": os.path.join(folder, "no-m4"), "LC_ALL": "C"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=errors,
        ) as process:
            assert process.stdout
            try:
                yield BisonReport(process.stdout, all_lookaheads)
            except CutOffError:
                message = f"Bison ends with status {process.wait()} and no whole report"
                raise input_error(str(source), message + _complaints(errors)) from None
            finally:
                process.kill()


def _complaints(errors: IO[bytes]) -> str:
    errors.seek(0)
    lines = errors.read().decode(errors="replace").splitlines()
    return "".join(f"\n    {line}" for line in lines[:_SHOWN_COMPLAINTS])
