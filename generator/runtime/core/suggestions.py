"""The nearest spelling, for "did you mean"."""

from __future__ import annotations

import difflib
import heapq
from collections.abc import Iterable

_MAX_COMPARED = 50
_MAX_COMPARED_LENGTH = 200


def nearest_spelling(wrong: str, known: Iterable[str]) -> str | None:
    """The known word that is most like the wrong one, if any is near."""
    wrong = wrong[:_MAX_COMPARED_LENGTH].casefold()
    folded = {word.casefold(): word for word in sorted(known)}
    # A full comparison is slow, so only those with most letter pairs in common get one.
    pairs = {f" {wrong} "[index : index + 2] for index in range(len(wrong) + 1)}

    def likeness(word: str) -> int:
        shared = sum(map(f" {word} ".__contains__, pairs))
        return 2 * shared - abs(len(word) - len(wrong))

    likely = heapq.nlargest(_MAX_COMPARED, folded, key=likeness)
    near = difflib.get_close_matches(wrong, likely, n=1)
    return folded[near[0]] if near else None
