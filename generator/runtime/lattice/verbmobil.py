"""Reading and writing Verbmobil word graphs."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right

from ..core.rows import Memo
from .model import Edge, Lattice, costs_from_start, costs_to_end
from .scored_text import ScoredText
from .words import is_filler

GRAPH_DELIMITER = r"(?im)^[ \t]*(?:(BEGINN?)|ENDE?)_(?:LATTICE|WORTGRAPH)[ \t]*$"
_FRAMES_A_SECOND = 100
MAX_OVERLAP = 100


def read_verbmobil(source: ScoredText, overlap: int | None) -> list[Lattice]:
    lattices = []
    rows: list[tuple[int, str]] | None = None
    begun = 0
    for line, text in enumerate(source.text.split("\n")):
        delimiter = re.match(GRAPH_DELIMITER, text)
        if not delimiter:
            if rows is not None and text.strip() and text.lstrip()[0] not in "%;":
                rows += [] if re.match(r"\s*#(?![A-Z]+#)", text) else [(line, text)]
        elif delimiter[1] and rows is None:
            rows, begun = [], line
        elif delimiter[1]:
            raise source.error(line, f"the graph from line {begun + 1} is cut off")
        elif rows is None:
            raise source.error(line, "no graph has begun")
        else:
            lattices.append(_word_graph(source, rows, overlap))
            rows = None
    if rows is not None:
        raise source.cut_off(f"the graph from line {begun + 1} has no END_LATTICE")
    return lattices


def _word_graph(
    source: ScoredText, rows: list[tuple[int, str]], overlap: int | None
) -> Lattice:
    if rows and all(len(text.split()) == 4 for _, text in rows) and overlap is not None:
        rows = [(line, f"0 0 {text}") for line, text in rows]
    edges = [_graph_edge(source, line, text) for line, text in rows]
    if not edges:
        return Lattice([], 0, {})
    if overlap is not None:
        return _by_overlap(edges, overlap)
    lattice = source.lattice(edges, lambda index: rows[index][0])
    # A recogniser that works incrementally leaves paths that stop early.
    ends = [(_frame(e.end_time), e.end) for e in edges if e.end in lattice.finals]
    latest, last = max(ends)
    timed = len({edge.end_time for edge in edges}) > 1
    lattice.finals = {n: 0.0 for t, n in ends if n == last or (timed and t == latest)}
    return lattice


def _graph_edge(source: ScoredText, line: int, text: str) -> Edge:
    fields = text.split(None, 6)
    if len(fields) < 6:
        raise source.error(line, "expected two nodes, a word, a score and two frames")
    return Edge(
        source.integer(line, fields[0], "a node number"),
        source.integer(line, fields[1], "a node number"),
        fields[2],
        source.number(line, fields[3], "a score"),
        source.integer(line, fields[4], "a frame number") / _FRAMES_A_SECOND,
        source.integer(line, fields[5], "a frame number") / _FRAMES_A_SECOND,
        "".join(fields[6:]).rstrip(),
    )


def _frame(time: float | None) -> int:
    return max(round((time or 0) * _FRAMES_A_SECOND), 0)


def _by_overlap(words: list[Edge], overlap: int) -> Lattice:
    """Join words that abut or share up to `overlap` frames, whatever their nodes."""
    spans = [(_frame(edge.start_time), _frame(edge.end_time)) for edge in words]
    starts = sorted({first for first, _ in spans})
    latest = max(last for _, last in spans)
    # Node i + 1 is the i-th start. An end is known by the starts that may follow it.
    ends: dict[tuple[int, int], int] = {}
    edges = []
    for edge, (first, last) in zip(words, spans):
        window = max(first + 1, last + 1 - overlap), last
        end = ends.setdefault(window, len(starts) + len(ends) + 1)
        edges.append(edge._replace(start=bisect_left(starts, first) + 1, end=end))
    for (earliest, last), node in {(0, starts[0] + overlap - 1): 0, **ends}.items():
        following = range(bisect_left(starts, earliest), bisect_right(starts, last + 1))
        edges += [Edge(node, index + 1, "") for index in following]
    finals = {n: 0.0 for (_, last), n in ends.items() if last >= latest - overlap}
    return Lattice(edges, 0, finals)


def verbmobil_text(lattice: Lattice) -> str:
    """Nodes are numbered from 1 along the paths, and what is on no path is left out."""
    free = Memo(lambda word: 0.0)
    reached = costs_from_start(lattice._graph, lattice.start, free)
    rest = costs_to_end(lattice._graph, lattice.finals, free)
    kept = [n for n in lattice._graph if n in reached and rest[n] < float("inf")]
    number = {node: index for index, node in enumerate(kept, 1)}
    edges = [
        edge._replace(start=number[edge.start], end=number[edge.end])
        for edge in lattice.edges
        if edge.start in number and edge.end in number and edge.cost < float("inf")
    ]
    finals = {number[n]: cost for n, cost in lattice.finals.items() if n in number}
    if finals != {len(kept): 0} or not edges:
        end = max((edge.end_time or 0 for edge in edges), default=0)
        edges += [
            Edge(node, len(kept) + 1, "", cost, end, end)
            for node, cost in finals.items()
            if cost < float("inf")
        ]
    lines = [" ".join(["%", *lattice.name.split()])] if lattice.name else []
    lines.append("BEGIN_LATTICE")
    for edge in sorted(edges, key=lambda edge: edge[:2]):
        word = "_".join(edge.word.split())
        if not word or (is_filler(word) and word[0] != "#" and not word.isalpha()):
            word = "#PAUSE#" if word[:1] not in ("[", "+") else "#NSE#"
        frames = _frame(edge.start_time), _frame(edge.end_time)
        fields = [edge.start, edge.end, word, edge.cost + 0, *frames]
        info = edge.info.replace("\n", " ").replace("\r", " ")
        lines.append(" ".join(map(str, [*fields, info])).rstrip())
    return "\n".join([*lines, "END_LATTICE\n"])
