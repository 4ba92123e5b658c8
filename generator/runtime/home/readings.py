"""The ways in which hassil reads a text: with and without skip words and hyphens.

Punctuation goes, unless it stands inside a word. Skip words go all together or not at
all, but a wildcard at an edge of its template keeps them. From any hyphen on, hyphens
may count as spaces.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_MARK = "[!,.:;?¡¿؟\u2013\u2014\u2015…。\uff01\uff0c\uff1a\uff1b\uff1f\ufeff]"
_DROPPED_MARKS = re.compile(rf"{_MARK}(?:(?<!\w.){_MARK}*|{_MARK}*(?!\w|{_MARK}))")
_INITIALS = re.compile(r"\w\.\w+$")
_HYPHEN = re.compile(r"[-_]")
_WORD_GAP = re.compile(r"(?<![0-9]) | (?![0-9])")
_MAX_BROKEN = 6
# Sets of templates, by which of their edges are wildcards: none, the end, the start.
_NO_EDGE, _AT_END, _AT_START, _ANY_EDGES = 1, 2, 4, 15


class TextReading(NamedTuple):
    folded: str  # a space stands before each word
    cased: str  # the same, in the case that was typed
    templates: int  # by their edges: which may match it
    clean: str  # the whole text without punctuation, which this is cut from
    origins: Sequence[int]  # by character: its index there


def same_apostrophes(text: str) -> str:
    return text.replace("\u2019", "'")


def fold_case(text: str) -> str:
    """Lower case, letter for letter, so that offsets stay."""
    if text.isascii():
        return text.lower()
    return text.replace("İ", "i").lower().replace("\u0131", "i").replace("ς", "\u03c3")


def cleaned_text(text: str, marks: bool = False) -> str:
    """Composed, with one space before each word, and loose `marks` only if asked."""
    if not text.isascii():
        text = same_apostrophes(unicodedata.normalize("NFC", text))
    words = (text if marks else _DROPPED_MARKS.sub(_kept_mark, text)).split()
    return " " + " ".join(words) if words else ""


def _kept_mark(match: re.Match[str]) -> str:
    """The last full stop of `e.g.` belongs to it, but not that of a final `2.5.`."""
    if match[0][0] != ".":
        return ""
    before = match.string[max(match.start() - 20, 0) : match.start()]
    ends_number = before[-1:].isdigit() and match.end() >= len(match.string.rstrip())
    return "." if _INITIALS.search(before) and not ends_number else ""


def without_gaps(text: str) -> str:
    """As a language without spaces is matched. Two numbers stay apart."""
    return _WORD_GAP.sub("", text)


class TextReader:
    def __init__(self, skip_words: Iterable[str], inside: bool, spaced: bool) -> None:
        """With `inside`, skip words need not be whole words."""
        self._spaced = spaced
        clean = (cleaned_text(word) or word for word in skip_words)
        words = {fold_case(word.strip()) for word in clean} - {""}
        longest_first = sorted(words, key=lambda word: (-len(word), word))
        forms = "{}" if inside else r"{0}(?<!\w{0})(?!\w)"
        patterns = [forms.format(re.escape(word)) for word in longest_first]
        self._skipped = re.compile("|".join(patterns) or "(?!)")

    def readings(self, text: str) -> list[TextReading]:
        """The closest first."""
        clean = cleaned_text(text)
        folded = fold_case(clean)
        found = [self._cut(clean, folded, _ANY_EDGES, ())]
        if self._skipped.search(folded):
            spans = [match.span() for match in self._skipped.finditer(folded)]
            cuts = {tuple(spans): _NO_EDGE}
            for part, templates in _edge_runs(folded, spans):
                cuts[part] = cuts.get(part, 0) | templates
            found += [self._cut(clean, folded, cuts[p], p) for p in cuts if p]
        if "-" in clean or "_" in clean:
            found += [other for reading in found for other in self._broken(reading)]
        return found

    def verbatim(self, text: str) -> TextReading:
        """With all its marks, which a template may have too."""
        clean = cleaned_text(text, marks=True)
        return self._cut(clean, fold_case(clean), _ANY_EDGES, ())

    def _cut(
        self, clean: str, folded: str, templates: int, cuts: Sequence[tuple[int, int]]
    ) -> TextReading:
        origins: Sequence[int] = range(len(clean))
        if not cuts and (self._spaced or " " not in clean[1:]):
            return TextReading(folded, clean, templates, clean, origins)
        kept: list[int] = []
        at = 0
        for start, end in [*cuts, (len(clean), 0)]:
            kept += origins[at:start]
            at = end
        # A space stays if a word follows it.
        text = "".join([clean[index] for index in kept])
        gaps = (
            re.finditer(r" (?![^ ])", text)
            if self._spaced
            else _WORD_GAP.finditer(text, 1)
        )
        dropped = {gap.start() for gap in gaps}
        origins = [index for at, index in enumerate(kept) if at not in dropped]
        text = "".join([clean[index] for index in origins])
        return TextReading(fold_case(text), text, templates, clean, origins)

    def _broken(self, reading: TextReading) -> list[TextReading]:
        places = [hyphen.start() for hyphen in _HYPHEN.finditer(reading.folded)]
        return [
            reading._replace(
                folded=reading.folded[:at] + _HYPHEN.sub(" ", reading.folded[at:]),
                cased=reading.cased[:at] + _HYPHEN.sub(" ", reading.cased[at:]),
            )
            for at in reversed(places[:_MAX_BROKEN])
        ]


def _edge_runs(
    text: str, spans: list[tuple[int, int]]
) -> list[tuple[tuple[tuple[int, int], ...], int]]:
    """The skip words that the text begins with and ends with, and who may drop them."""
    bounds = [0, *(bound for span in spans for bound in span), len(text)]
    said = [
        i
        for i in range(len(spans) + 1)
        if text[bounds[2 * i] : bounds[2 * i + 1]].strip()
    ]
    first, last = (said[0], said[-1]) if said else (len(spans), 0)
    return [(tuple(spans[:first]), _AT_END), (tuple(spans[last:]), _AT_START)]
