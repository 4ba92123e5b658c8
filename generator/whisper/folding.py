"""What is left of a spelling once all that cannot be heard is taken away."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache

# What Whisper may write between words, and within them, without anything being said.
MARKS = b" ,.!?:;'-"
_ALIKE = {
    **dict.fromkeys("\u2019\u2018\u02bc`", "'"),
    **dict.fromkeys("¿¡«»、。\u060c\u061f\u0964", ";"),
    **dict.fromkeys("\u2010\u2013\u2014", "-"),
    "œ": "oe",
    "ё": "е",  # noqa: RUF001
}
_LAST_LATIN = "\u017f"


@cache
def _folded(character: str) -> str:
    lower = character.casefold()
    if lower <= _LAST_LATIN or unicodedata.category(character)[0] in "PZ":
        parts = unicodedata.normalize("NFKD", lower)
        lower = "".join(part for part in parts if not unicodedata.combining(part))
    return _ALIKE.get(lower, lower)


def folded_characters(text: str) -> list[bytes]:
    """Each without case and Latin accents. A dash after a space is a minus sign."""
    text = text.replace(" -", " \u2212")
    return [_folded(c).encode(errors="surrogateescape") for c in text]


def folded_token(data: bytes) -> bytes:
    """The bytes of a character that is split between tokens stay as they are."""
    if data.isascii() and not re.search(rb"[-`]", data):
        return data.lower()
    return b"".join(folded_characters(data.decode(errors="surrogateescape")))


@lru_cache(maxsize=100_000)
def letters(word: str) -> bytes:
    """Folded and without marks, but for those between digits or that are all of it."""
    folded = b"".join(folded_characters(word))
    signed = re.sub(rb"^-(?=\d)", "\u2212".encode(), folded)
    marks = b"[" + re.escape(MARKS) + b"]"
    return re.sub(rb"(?<!\d)%b|%b(?!\d)" % (marks, marks), b"", signed) or folded
