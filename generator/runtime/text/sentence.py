"""The words that a text was read as, and where each stood."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property


class Sentence(list[str]):
    """Words as the grammar spells them."""

    typed: str | None = None
    # By word, where the scanner had a choice: the terminals that it may be.
    terminals: Sequence[int] = ()
    # The words that only a `~` lets stand against the one before.
    attached: frozenset[int] = frozenset()
    # If the scanner gives one: all sentences with this route have the same tree.
    route: object = None

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """Each word's offsets. Unless the scanner sets them, spaces part the words."""
        return [match.span() for match in re.finditer(r"\S+", self.typed or "")]


def typed_span(words: Sequence[str], start: int, end: int) -> tuple[int, int] | None:
    """The offsets of some of the words, if they come from a text."""
    if not isinstance(words, Sentence) or words.typed is None:
        return None
    last = words.spans[end - 1][1] if end else 0
    return (words.spans[start][0] if start < end else last), last
