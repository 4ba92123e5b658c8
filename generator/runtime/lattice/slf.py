"""Reading HTK's Standard Lattice Format, as HTK and as PocketSphinx write it."""

from __future__ import annotations

import math
import re
from itertools import repeat

from .model import Edge, Lattice
from .scored_text import ScoredText
from .slf_fields import SlfFields


def read_slf(source: ScoredText, acoustic_scale: float | None) -> list[Lattice]:
    """The lattices of a file. A header after links begins another."""
    text, lattices = source.text, []
    begin = line = 0
    while begin < len(text):
        body = re.compile(r"^[ \t]*[IJ]=", re.MULTILINE).search(text, begin)
        middle = body.start() if body else len(text)
        header = re.compile(r"\n(?:#.*\n)*(?:V|U|N|NODES|VERSION|UTTERANCE)=")
        following = header.search(text, middle)
        end = following.start() + 1 if following else len(text)
        reader = _SlfReader(source, line, text[begin:middle], text[middle:end])
        lattices.append(reader.lattice(acoustic_scale))
        line += text.count("\n", begin, end) if following else 0
        begin = end
    return lattices


class _SlfReader(SlfFields):
    def _check_size(self) -> None:
        if "S" in self._header or "L" in self._tables["I"]:
            line = self._header["S"][0] if "S" in self._header else self._body_line
            raise self._error(line, "sub-lattices are not supported; expand them")
        for key, kind, what in (("N", "I", "nodes"), ("L", "J", "links")):
            if key not in self._header:
                raise self._error(self._body_line, f"the header lacks {key}=")
            line, field = self._header[key]
            wanted = self._source.integer(line, field, f"the number of {what}")
            found = len(self._tables[kind].get(kind, ()))
            message = f"the header has {wanted} {what}, but {found} follow"
            # Node lines are optional where the links carry the words.
            if found < wanted and (found or "W" not in self._tables["J"]):
                if self._source.text.endswith(self._body):
                    raise self._source.cut_off(message)
                raise self._error(line, message, f"{key}=")
            if found > wanted:
                raise self._error(line, message, f"{key}=")
        for key, column in self._tables["J"].items():
            if column[-1] is None and None not in column[:-1] and key in "Wal":
                line = self._line("J", len(column))
                if line == self._source.text.count("\n") and len(column) > 2:
                    raise self._source.cut_off(f"the last link lacks {key}=")

    def _costs(self, words: list[str], acoustic_scale: float | None) -> list[float]:
        links, base = self._tables["J"], self._setting("base", math.e)
        if base < 0 or base == 1:
            raise self._error(self._header["base"][0], "no logarithm has this base")
        unit = -math.log(base) if base else -1.0
        if acoustic_scale is None:
            acoustic_scale = self._setting("acscale", 1)
        scales = {"a": acoustic_scale, "r": self._setting("prscale", 1)}
        scales["l" if "l" in links else "n"] = self._setting("lmscale", 1)
        penalty = self._setting("wdpenalty", 0) * unit
        costs = [0.0] * len(words)
        if penalty:
            costs = [0.0 if word == "!NULL" else penalty for word in words]
        for key, scale in scales.items():
            if key in links:
                scores = self._column("J", key, float if base else _log_of, 0.0)
                factor = scale * unit
                costs = [cost + factor * score for cost, score in zip(costs, scores)]
        return costs

    def _ends(self, key: str, nodes: dict[int, str]) -> list[int]:
        ends = self._column("J", key, int)
        count = self._setting("N", 0)
        unknown = {
            n for n in set(ends) if n not in nodes and (nodes or not 0 <= n <= count)
        }
        for index, node in enumerate(ends if unknown else ()):
            if node in unknown:
                message = f"node {node} is dangling: it is not defined"
                raise self._error(self._line("J", index), message, f"{key}=")
        return ends

    def _named_node(self, key: str, nodes: dict[int, str]) -> int | None:
        if key not in self._header:
            return None
        line, field = self._header[key]
        node = self._source.integer(line, field, "a node number")
        if nodes and node not in nodes:
            raise self._error(line, f"node {node} is not defined", f"{key}=")
        return node

    def _words_begin_at_nodes(self, start: int | None, end: int | None) -> bool:
        """Whether a link scores the word of the node it leaves, as in PocketSphinx."""
        if "W" in self._tables["J"]:
            return False
        return "PocketSphinx" in self._head or (
            set(self._tables["J"]) == set("JSEap") and (start or 0) > 0 == end
        )

    def lattice(self, acoustic_scale: float | None) -> Lattice:
        self._check_size()
        numbers = self._column("I", "I", int)
        spellings = self._tables["I"].get("W") or repeat(None)
        nodes = {node: word or "!NULL" for node, word in zip(numbers, spellings)}
        if len(nodes) < len(numbers):
            index = next(i for i, n in enumerate([*nodes, None]) if n != numbers[i])
            raise self._error(self._line("I", index), "this node is defined twice")
        scale = self._setting("tscale", 1)
        timed = zip(numbers, self._column("I", "t", float, None))
        time = {node: t * scale for node, t in timed if t is not None}.get
        starts, ends = self._ends("S", nodes), self._ends("E", nodes)
        first, last = self._named_node("start", nodes), self._named_node("end", nodes)
        leading = self._words_begin_at_nodes(first, last)
        words = list(map(nodes.get, starts if leading else ends, repeat("!NULL")))
        if "W" in self._tables["J"]:
            words = [own or word for own, word in zip(self._tables["J"]["W"], words)]
        costs = self._costs(words, acoustic_scale)
        times = map(time, starts), map(time, ends)
        rows = zip(starts, ends, words, costs, *times, repeat(""))
        edges: list[Edge] = list(map(tuple.__new__, repeat(Edge), rows))
        if first is None or last is None:
            first, last = self._open_ends(edges, first, last)
        # No link scores the word of one of the outer nodes.
        outer = last if leading else first
        if nodes.get(outer, "!NULL") not in ("!NULL", "!SENT_START", "!SENT_END"):
            new = min(nodes) - 1
            left, right = (outer, new) if leading else (new, outer)
            edges.append(Edge(left, right, nodes[outer], 0.0, time(outer), time(outer)))
            first, last = (first, new) if leading else (new, last)
        name = self._header.get("U", (0, ""))[1]
        return self._source.lattice(
            edges, lambda index: self._line("J", index), first, {last: 0.0}, name
        )

    def _open_ends(
        self, edges: list[Edge], first: int | None, last: int | None
    ) -> tuple[int, int]:
        """The only node that no link enters, and the only one that none leaves."""
        lattice = self._source.lattice(edges, lambda i: self._line("J", i), first)
        if last is None:
            last = max(lattice.finals)
            for index, edge in enumerate(edges if len(lattice.finals) > 1 else ()):
                if last != edge.end in lattice.finals:
                    message = f"node {edge.end} is dangling: no link leaves it"
                    raise self._error(self._line("J", index), message, "E=")
        return lattice.start, last


def _log_of(text: str) -> float:
    probability = float(text)
    return math.log(probability) if probability else -1e10  # HTK's logarithm of zero
