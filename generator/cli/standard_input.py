"""Lines of standard input, decoded like a file but passed on as they arrive."""

from __future__ import annotations

import sys
from collections.abc import Iterator

from ..runtime.text.decoding import MAX_FILE_BYTES, decode_text, unpack_bytes
from ..runtime.text.diagnostics import InputError

STDIN = "<stdin>"


def input_lines() -> Iterator[str]:
    stream = sys.stdin.buffer
    number = 0
    while data := stream.readline(MAX_FILE_BYTES + 1):
        if b"\0" in data or data.startswith((b"\xff\xfe", b"\xfe\xff", b"\x1f\x8b")):
            # UTF-16 and gzip cannot be split at bytes.
            data += stream.read(MAX_FILE_BYTES)
        try:
            text = decode_text(unpack_bytes(data, STDIN), STDIN)
        except InputError as error:
            (problem,) = error.diagnostics
            where = problem.location._replace(
                line=number + (problem.location.line or 1)
            )
            raise InputError(problem._replace(location=where)) from None
        lines = text.removesuffix("\n").split("\n")
        number += len(lines)
        yield from lines
