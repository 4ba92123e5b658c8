"""Keeping names apart in a notation that cannot spell them all."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

_Named = TypeVar("_Named", bound=Hashable)


def distinct_names(
    names: Iterable[_Named],
    spell: Callable[[_Named], str],
    reserved: Iterable[str] = (),
) -> dict[_Named, str]:
    """A spelling for each name; a number keeps apart those that would be alike."""
    taken, spelled = set(reserved), {}
    serials: Counter[str] = Counter()
    for name in names:
        new = stem = spell(name)
        while new in taken:
            serials[stem] += 1
            new = f"{stem}_{serials[stem] + 1}"
        taken.add(new)
        spelled[name] = new
    return spelled
