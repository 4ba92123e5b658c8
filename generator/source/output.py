"""Writing files atomically: a failed or killed run leaves the earlier ones whole."""

from __future__ import annotations

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from ..runtime.text.diagnostics import input_error


def is_one_of(output: Path, inputs: Iterable[Path]) -> bool:
    """Whether writing to the path would reach one of the inputs, by whatever links."""
    for source in inputs:
        with contextlib.suppress(OSError, ValueError):
            if os.path.samefile(os.path.realpath(output), source):
                return True
    return False


def refuse_to_overwrite(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Raise `InputError` if an output is one of the inputs, under any name."""
    inputs = list(inputs)
    for path in outputs:
        if is_one_of(path, inputs):
            raise input_error(str(path), "the output would overwrite its own source")


def write_files(files: Mapping[Path, str | bytes]) -> None:
    """Write all files beside their places first, then rename them into place."""
    staged: list[tuple[Path, Path]] = []
    path = Path()
    try:
        for path, content in files.items():
            data = content.encode() if isinstance(content, str) else content
            if path.exists() and not path.is_file():
                path.write_bytes(data)  # A pipe or a device; a folder fails here.
                continue
            target = Path(os.path.realpath(path))
            target.parent.mkdir(parents=True, exist_ok=True)
            temporary = target.with_name(f".aslgen-{secrets.token_hex(6)}.tmp")
            staged.append((temporary, target))
            with open(temporary, "xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
        for temporary, path in staged:
            os.replace(temporary, path)
    except OSError as error:
        reason = error.strerror or error
        raise input_error(str(path), f"cannot write the file: {reason}") from None
    finally:
        for temporary, _ in staged:
            with contextlib.suppress(OSError):
                temporary.unlink()
