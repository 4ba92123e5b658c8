"""Tables that are unpacked row by row, on first use."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar, overload

_Row = TypeVar("_Row")
_decode_json = json.JSONDecoder().raw_decode


class LazyRows(Sequence[_Row]):
    """A read-only sequence that computes a row when it is asked for."""

    def __init__(self, length: int, row: Callable[[int], _Row]) -> None:
        self._indices = range(length)
        self._row = row

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, index: int) -> _Row: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[_Row]: ...

    def __getitem__(self, index: int | slice) -> _Row | Sequence[_Row]:
        if isinstance(index, slice):
            return tuple(map(self._row, self._indices[index]))
        return self._row(self._indices[index])

    def __iter__(self) -> Iterator[_Row]:
        return map(self._row, self._indices)


def json_rows(text: str) -> LazyRows[Any]:
    """The JSON value that begins each line; the rest of a line is a comment."""
    lines = text.strip("\n").split("\n") if text.strip("\n") else []
    return LazyRows(len(lines), lambda index: _decode_json(lines[index])[0])


class Memo(dict[Any, _Row]):
    """A dict that computes missing values. Racing threads all get the same one."""

    __slots__ = ("_compute",)

    def __init__(self, compute: Callable[[Any], _Row]) -> None:
        self._compute = compute

    def __missing__(self, key: Any) -> _Row:
        return self.setdefault(key, self._compute(key))
