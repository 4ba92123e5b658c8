"""Reading lattices in OpenFst's text form, and Kaldi's text archives of them."""

from __future__ import annotations

import math
from collections.abc import Mapping

from .model import Edge, Lattice
from .scored_text import ScoredText, score_of

_FstRows = list[tuple[int, list[str]]]


def read_symbol_table(source: ScoredText) -> dict[int, str]:
    symbols = {}
    for line, fields in source.rows():
        if len(fields) != 2:
            raise source.error(line, "expected a symbol and its number")
        symbols[source.integer(line, fields[1], "a symbol's number")] = fields[0]
    return symbols


def read_fst_text(
    source: ScoredText, symbols: Mapping[int, str] | None, acoustic_scale: float | None
) -> list[Lattice]:
    """In an archive, a line with an utterance's key begins each lattice."""
    rows = source.rows()
    archive = len(rows) > 1 and len(rows[0][1]) == 1
    groups: list[tuple[int, str, _FstRows]] = [] if archive else [(rows[0][0], "", [])]
    previous = -2
    for line, fields in rows:
        # A key that is a number differs from a final state by the blank line before it.
        lone = archive and len(fields) == 1
        after_end = (
            lone and line > previous + 1 and (not groups or _has_final(groups[-1][2]))
        )
        if after_end or (lone and not fields[0].isdecimal()):
            groups.append((line, fields[0], []))
        else:
            groups[-1][2].append((line, fields))
        previous = line
    reader = _FstReader(source, rows, symbols, acoustic_scale)
    return [reader.lattice(*group) for group in groups]


def _has_final(rows: _FstRows) -> bool:
    return not rows or any(len(fields) < 3 for _, fields in reversed(rows))


def _word_column(arcs: list[list[str]], symbols: Mapping[int, str]) -> int:
    """An acceptor has its words in column 2, and a transducer in column 3."""
    widths = set(map(len, arcs))
    if widths != {4}:
        return 3 if 5 in widths else 2
    if all(fields[2] == fields[3] for fields in arcs):
        return 3
    if any(score_of(fields[3].split(",")[0]) is None for fields in arcs):
        return 3
    if not all((f[2] + f[3]).isdecimal() and len(f[2] + f[3]) < 40 for f in arcs):
        return 2
    # Whole weights look like labels. A transducer has inputs without any output.
    pairs = [(int(fields[2]), int(fields[3])) for fields in arcs]
    if any(label and label not in symbols for label, _ in pairs):
        return 3
    if any(last and last not in symbols for _, last in pairs):
        return 2
    return 3 if any(label and not last for label, last in pairs) else 2


class _FstReader:
    def __init__(
        self,
        source: ScoredText,
        rows: _FstRows,
        symbols: Mapping[int, str] | None,
        acoustic_scale: float | None,
    ) -> None:
        self._source = source
        self._symbols = symbols
        self._scale = 1.0 if acoustic_scale is None else acoustic_scale
        arcs = [fields for _, fields in rows if len(fields) > 2]
        column = self._column = _word_column(arcs, symbols or {})
        self._numbered = all(a[column].isdecimal() for a in arcs if len(a) > column)

    def _word(self, line: int, label: str) -> str:
        if not self._numbered:
            return label
        number = self._source.integer(line, label, "a label")
        if number and self._symbols is None:
            message = "the labels are numbers; give their symbol table"
            raise self._source.error(line, message, label)
        if number and self._symbols is not None and number not in self._symbols:
            raise self._source.error(line, f"the symbol table lacks {number}", label)
        return self._symbols[number] if number and self._symbols else ""

    def _weight(self, line: int, fields: list[str]) -> float:
        """A cost, or Kaldi's graph cost, acoustic cost and transition numbers."""
        parts = fields[0].split(",")[:2] if fields else []
        costs = [self._source.number(line, p, "a weight", True) for p in parts]
        if -math.inf in costs:
            raise self._source.error(line, "a weight cannot be minus infinity")
        if math.inf in costs:
            return math.inf
        return sum(cost * scale for cost, scale in zip(costs, (1.0, self._scale)))

    def lattice(self, first: int, name: str, rows: _FstRows) -> Lattice:
        source, column = self._source, self._column
        edges, lines, finals = [], [], {}
        for line, fields in rows:
            state = source.integer(line, fields[0], "a state number")
            if len(fields) < 3:
                finals[state] = self._weight(line, fields[1:])
            elif column < len(fields) <= column + 2:
                end = source.integer(line, fields[1], "a state number")
                cost = self._weight(line, fields[column + 1 :])
                edges.append(Edge(state, end, self._word(line, fields[column]), cost))
                lines.append(line)
            else:
                labels = "two labels" if column == 3 else "a label"
                raise source.error(line, f"expected two states, {labels} and a weight")
        if not rows:
            if source.text.count("\n") < first + 2:
                raise source.cut_off(f"{name} has no lattice")
            return Lattice([], 0, {}, name)
        if not finals:
            raise source.error(rows[-1][0], "the lattice is cut off: no state is final")
        start = int(rows[0][1][0])
        lattice = source.lattice(edges, lines.__getitem__, start, None, name)
        entered = {start, *(edge.end for edge in edges)}
        for line, edge in zip(lines, edges):
            if edge.start not in entered:
                problem = f"state {edge.start} is dangling: no arc leads to it"
                raise source.error(line, problem)
            if edge.end in lattice.finals and edge.end not in finals:
                problem = (
                    f"state {edge.end} is dangling: it has no arc and is not final"
                )
                raise source.error(line, problem)
        lattice.finals = {n: cost for n, cost in finals.items() if n in entered}
        return lattice
