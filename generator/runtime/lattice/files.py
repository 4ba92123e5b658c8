"""Reading a file of lattices, in the format that its content shows."""

from __future__ import annotations

import math
import os
import re

from ..core.collector import fewer_collections
from ..text.decoding import decode_text, read_bytes, read_text
from ..text.diagnostics import input_error
from .fst_text import read_fst_text, read_symbol_table
from .model import Lattice
from .nbest_json import read_nbest_json
from .nbest_lists import SCORE_SIGNS, read_nbest_lines
from .scored_text import ScoredText
from .slf import read_slf
from .verbmobil import GRAPH_DELIMITER, MAX_OVERLAP, read_verbmobil

_SLF_BEGINNING = r"(?:[ \t]*(?:#.*)?\n)*[ \t]*[A-Za-z]+="
# Perhaps an utterance's key, then an arc or a lone final state.
_FST_BEGINNING = r"\s*(?:\S+[ \t]*\n\s*)*?\d+(?:[ \t]+\d+(?:[ \t]+\S+){1,3})?[ \t]*$"


@fewer_collections()
def read_lattice_file(
    path: str | os.PathLike[str],
    symbols: str | os.PathLike[str] | dict[int, str] | None = None,
    overlap: int | None = None,
    acoustic_scale: float | None = None,
    scores: str | None = None,
) -> list[Lattice]:
    if scores is not None and scores not in SCORE_SIGNS:
        raise ValueError('scores must be "lower" or "higher"')
    if overlap is not None and not 0 <= overlap <= MAX_OVERLAP:
        raise ValueError(f"overlap must be from 0 to {MAX_OVERLAP} frames")
    if acoustic_scale is not None and not math.isfinite(acoustic_scale):
        raise ValueError("acoustic_scale must be finite")
    name = os.fspath(path)
    data = read_bytes(name)
    if b"\xd6\xfd\xb2\x7e" in data[:1024]:
        remedy = "convert it with fstprint, or lattice-copy to ark,t:"
        raise input_error(name, f"this is a binary lattice; {remedy}")
    source = ScoredText(name, decode_text(data, name))
    text = source.text
    if not text or text.isspace():
        raise source.error(0, "the file is empty")
    slf = re.match(_SLF_BEGINNING, text)
    # Any comment may come before a Verbmobil graph.
    if (not slf or "\nJ=" not in text) and re.search(GRAPH_DELIMITER, text):
        return read_verbmobil(source, overlap)
    if slf:
        return read_slf(source, acoustic_scale)
    if re.match(r'\s*(?:\{|\[\s*[]["{])', text):
        return read_nbest_json(source, scores)
    if re.match(_FST_BEGINNING, text[:4096], re.MULTILINE):
        if symbols is not None and not isinstance(symbols, dict):
            symbols = read_symbol_file(symbols)
        return read_fst_text(source, symbols, acoustic_scale)
    return read_nbest_lines(source, scores)


def read_symbol_file(path: str | os.PathLike[str]) -> dict[int, str]:
    return read_symbol_table(ScoredText(os.fspath(path), read_text(path)))
