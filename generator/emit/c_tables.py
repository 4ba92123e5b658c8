"""The tables of the Python module, laid out as the arrays that the C code reads."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from ..runtime.core.graphs import bit_set
from ..runtime.core.rows import json_rows
from ..runtime.core.tables import Tables
from .c_text import c_string

_BLOCK = 64


class CTables(NamedTuple):
    word_count: int
    number_count: int
    state_count: int
    block_count: int
    arrays: dict[str, str]  # the text between each array's braces


def c_tables(tables: Tables) -> CTables:
    numbers = sorted((n, t) for t, row in enumerate(tables.numbers) for n in row)
    return CTables(
        len(tables.words),
        len(numbers),
        len(tables.continuations[0]),
        tables.first_nonterminal // _BLOCK + 1,
        {
            "numbers": c_array((number for number, _ in numbers)),
            "terminals": c_array(terminal for _, terminal in numbers),
            **_word_arrays(tables),
            **_continuation_arrays(tables),
            **_ActionArrays(tables).arrays(),
        },
    )


def c_array(values: Iterable[object], per_line: int = 12) -> str:
    """An initialiser's elements. C has no empty array, so there is at least a 0."""
    texts = list(map(str, values)) or ["0"]
    return ",\n".join(
        "  " + ", ".join(texts[start : start + per_line])
        for start in range(0, len(texts), per_line)
    )


def _word_arrays(tables: Tables) -> dict[str, str]:
    words = list(tables.words)
    order = sorted(range(len(words)), key=lambda index: words[index].encode())
    return {
        "words": c_array([*map(c_string, words), "NULL"], 1),
        "word_numbers": c_array(tables.words.values()),
        "alphabetical": c_array(order),
    }


def _continuation_arrays(tables: Tables) -> dict[str, str]:
    by_state = list(json_rows(tables.text["continuations"]))
    first_states = {index: state for state, index in enumerate(by_state)}
    rows = {i: tables.continuations[0][state] for i, state in first_states.items()}
    starts = dict(zip(rows, accumulate(map(len, rows.values()), initial=0)))
    return {
        "continuations": ",\n".join(c_array(row) for row in rows.values() if row),
        "continuation_rows": c_array(
            (f"yya_continuations + {starts[index]}" for index in by_state), 3
        ),
        "continuation_sizes": c_array(len(rows[index]) for index in by_state),
    }


class _ActionArrays:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._rows: dict[tuple[int, ...], int] = {}
        self._sets: dict[int, int] = {}

    def _row(self, flat: list[int]) -> int:
        return self._rows.setdefault(tuple(flat), len(self._rows))

    def _set(self, terminals: int) -> int:
        return self._sets.setdefault(terminals, len(self._sets))

    def arrays(self) -> dict[str, str]:
        tables = self._tables
        shared_rows = [self._row(flat) for flat in json_rows(tables.text["shared"])]
        states: list[str] = []
        reductions: list[str] = []
        for shared, own, reduces in tables.state_rows:
            shifts = bit_set(s for s in own[::2] if s < tables.first_nonterminal)
            shifts = self._set(shifts | tables.shared_rows[shared][1])
            states.append(
                _braces(self._row(own), shared_rows[shared], shifts, len(reductions))
            )
            for rule, lookaheads in zip(reduces[::2], reduces[1::2]):
                lhs, rhs, _ = tables.rules[rule]
                admitted = self._set(tables.sets[lookaheads])
                reductions.append(_braces(lhs, len(rhs), admitted))
        starts = accumulate((len(row) // 2 for row in self._rows), initial=0)
        return {
            "states": c_array([*states, _braces(0, 0, 0, len(reductions))], 4),
            "reductions": c_array(reductions, 4),
            "rows": c_array(starts),
            "symbols": c_array(s for row in self._rows for s in row[::2]),
            "targets": c_array(t for row in self._rows for t in row[1::2]),
            **self._set_arrays(),
        }

    def _set_arrays(self) -> dict[str, str]:
        masks: list[str] = []
        windows = []
        for terminals in self._sets:
            first = max((terminals & -terminals).bit_length() - 1, 0) // _BLOCK
            last = (terminals.bit_length() - 1) // _BLOCK
            windows.append(_braces(len(masks), first, last))
            masks += (
                f"{terminals >> block * _BLOCK & (1 << _BLOCK) - 1:#x}u"
                for block in range(first, last + 1)
            )
        return {"masks": c_array(masks, 4), "sets": c_array(windows, 4)}


def _braces(*fields: int) -> str:
    return "{" + ", ".join(map(str, fields)) + "}"
