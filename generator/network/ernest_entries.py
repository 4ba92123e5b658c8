"""The entries of an ERNEST frame, without the boxes and dots of its printed form."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from ..runtime.text.diagnostics import Location
from ..source.report import Report, Source
from .members import parse_number
from .model import Name, Value
from .tokens import Token

_UMLAUTS = str.maketrans({"Ä": "AE", "Ö": "OE", "Ü": "UE"})
# Captions of the printed boxes; the rest of their line is prose.
_CAPTIONS = ("TEIL", "TAXONOMIE")
_MODALITY = "MODALITAET"


class FrameEntry(NamedTuple):
    keyword: str
    location: Location
    # Its arguments, as values and, those that are no numbers, as names.
    values: list[Value]
    names: list[Name]
    abridged: bool  # dots stand for some of them


def frame_entries(
    tokens: Sequence[Token], source: Source, report: Report
) -> tuple[Name | None, list[FrameEntry]]:
    """The concept's name and the entries, from `START_KONZEPT` to `ENDE_KONZEPT`."""
    ahead = deque(_meaningful(tokens[1:-1], source))
    if ahead and ahead[0].bare == "(":
        names = _entry("", tokens[0], ahead, source, report).names
    else:
        first = [ahead.popleft()] if ahead else []
        names = [
            Name(t.text, source.locate(t.start)) for t in first if t.kind == "WORD"
        ]
    if not names:
        report.error(source.locate(tokens[0].end), "expected the concept's name")
        return None, []
    entries = []
    while ahead:
        token = ahead.popleft()
        where = source.locate(token.start)
        keyword = token.text.upper().translate(_UMLAUTS)
        is_word, opens = token.kind == "WORD", ahead and ahead[0].bare == "("
        if is_word and keyword not in _CAPTIONS and (opens or token.text.isupper()):
            entries.append(_entry(keyword, token, ahead, source, report))
            continue
        if keyword not in _CAPTIONS:
            note = report.warning if is_word else report.error
            note(
                where,
                f"{token.text[:40]!r} is no entry of a frame, nor in its brackets",
            )
        while ahead and source.locate(ahead[0].start).line == where.line:
            if _begins_entry(ahead):
                break
            ahead.popleft()
    return names[0], entries


def _begins_entry(ahead: deque[Token]) -> bool:
    opens = len(ahead) > 1 and ahead[1].bare == "("
    return ahead[0].bare == _MODALITY or (opens and ahead[0].bare.isupper())


def _meaningful(tokens: Sequence[Token], source: Source) -> list[Token]:
    """Brackets, words and numbers; paths, labels and minus signs are joined to them."""
    kept: list[Token] = []
    for before, token, after in zip([None, *tokens], tokens, [*tokens[1:], None]):
        sign = before.bare if before else ""
        if token.kind in ("NUMBER", "DECIMAL"):
            if sign == "-" and source.text[token.start - 2 : token.start - 1] != "-":
                token = token._replace(text=f"-{token.text}")
        elif token.kind == "WORD":
            is_label = after is not None and after.bare == ":" and token.text.islower()
            if is_label or not re.search(r"[^\W_]", token.text):
                continue
            if sign == "." and kept and kept[-1].kind == "WORD":
                role = kept.pop()
                token = role._replace(text=f"{role.text}.{token.text}")
        elif token.kind != "STRING" and token.text not in "()":
            continue
        kept.append(token)
    return kept


def _entry(
    keyword: str, head: Token, ahead: deque[Token], source: Source, report: Report
) -> FrameEntry:
    entry = FrameEntry(keyword, source.locate(head.start), [], [], False)
    if keyword == _MODALITY and ahead and ahead[0].kind == "NUMBER":
        ahead.popleft()
    depth, token = 0, head
    while ahead and (depth or ahead[0].bare == "("):
        token = ahead.popleft()
        where = source.locate(token.start)
        if token.kind == "sign":
            depth += 1 if token.text == "(" else -1
        elif token.kind in ("NUMBER", "DECIMAL"):
            entry.values.append(parse_number(token.text, where, report))
        else:
            entry.values.append(token.text)
            entry.names.append(Name(token.text, where))
    if depth:
        report.error(entry.location, f"the bracket after {head.text} is not closed")
    text = source.text[head.end : token.start]
    return entry._replace(abridged="..." in text or "…" in text)
