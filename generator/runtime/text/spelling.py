"""Which words a typed text may mean, whatever its case, Unicode form and marks."""

from __future__ import annotations

import re
import unicodedata
from functools import cached_property
from typing import NamedTuple

from ..core.lexicon import Lexicon

_STRAY = ".,;:!?¡¿…\"'()[]{}-«»。、„“”\u201a\u2018\u2019\u2039\u203a\u2013\u2014"
_STRAY += "\uff0c\uff01\uff1f"
# These may end a clause even where the grammar also has them as words.
_CLAUSE_ENDS = ".,!?"
# Marks in numbers (-5, 3.5, 1,000) and apostrophes inside words belong to the word.
_PIECES = re.compile(
    r"(?:(?<!\w)[-.](?=\d))?\w+(?:(?:['\u2019](?=\w)|(?<=\d)[-.,:](?=\d))\w+)*|\S"
)
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_APOSTROPHES = str.maketrans("\u2019\u2018\u02bc\xb4`", "'''''", "\ufeff\u200b\xad")


def fold_spelling(word: str) -> str:
    """The same for spellings that differ only in case and Unicode form."""
    if word.isascii():
        return word.lower().replace("`", "'")
    folded = unicodedata.normalize("NFKC", word.translate(_APOSTROPHES)).casefold()
    return unicodedata.normalize("NFC", folded)


def without_umlauts(folded: str) -> str:
    """As typed on a keyboard that has none."""
    return folded if folded.isascii() else folded.translate(_UMLAUTS)


def _without_marks(word: str) -> str:
    core = word.strip(_STRAY)
    begin = word.find(core)
    if core[:1].isdigit() and begin and word[begin - 1] in "-.":
        return word[begin - 1] + core
    return core


class Typed(NamedTuple):
    """A piece of text and the words that it may mean, the closest first."""

    text: str
    words: list[str]
    optional: bool = False


class Speller:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    @cached_property
    def _by_fold(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for word in self._lexicon.listed:
            index.setdefault(fold_spelling(word), []).append(word)
        return index

    @cached_property
    def _by_core(self) -> dict[str, list[str]]:
        """The words that carry marks or umlauts, such as `St.`, without those."""
        index: dict[str, list[str]] = {}
        for folded, words in self._by_fold.items():
            cores = {_without_marks(folded), without_umlauts(folded)}
            for core in cores - {"", folded}:
                index.setdefault(core, []).extend(words)
        return index

    def variants(self, text: str) -> list[str]:
        """The words that one piece of text may mean, the closest first."""
        composed = unicodedata.normalize("NFC", text)
        found = [word for word in (text, composed) if word in self._lexicon.listed]
        found += self._by_fold.get(fold_spelling(text), ())
        found += self._by_core.get(fold_spelling(text), ())
        if composed == _without_marks(composed) and self._lexicon.matches(composed):
            found.append(composed)
        return list(dict.fromkeys(found))

    def pieces(self, text: str) -> list[Typed]:
        """The text split into words. An unknown one has no variants."""
        found = []
        for chunk in text.replace("\ufeff", "").split():
            words = self.variants(chunk)
            if words and chunk[-1] == "." and chunk[:-1].isdigit():
                # `8.` may be an ordinal, or a number that ends the sentence.
                words = list(dict.fromkeys(words + self.variants(chunk[:-1])))
            found += [Typed(chunk, words)] if words else self._split(chunk)
        return found

    def _split(self, chunk: str) -> list[Typed]:
        """Take the marks off a chunk's ends, and failing that split it at all marks."""
        chunk = unicodedata.normalize("NFC", chunk)
        core = _without_marks(chunk)
        begin = chunk.find(core) if core else len(chunk)
        end = begin + len(core)
        # A word may own a mark, as in `(St.)`.
        for stop in (end + 1, end):
            if core and stop <= len(chunk) and self.variants(chunk[begin:stop]):
                return self._typed([*chunk[:begin], chunk[begin:stop], *chunk[stop:]])
        parts = self._typed(_PIECES.findall(chunk))
        if all(part.words for part in parts):
            return parts
        return self._typed([*chunk[:begin], core, *chunk[end:]])

    def _typed(self, parts: list[str]) -> list[Typed]:
        """Marks that are words of the grammar stay; stray ones go."""
        pieces = [Typed(p, self.variants(p), p in _CLAUSE_ENDS) for p in parts if p]
        return [piece for piece in pieces if piece.words or piece.text.strip(_STRAY)]
