"""Reading HTK's Standard Lattice Format, as HTK, SRILM and the Sphinxes write it."""

from __future__ import annotations

import math
import re
from itertools import repeat

from .model import Edge, Lattice
from .scored_text import ScoredText
from .slf_fields import SlfFields

# Each score of a link, with the header's name for its scale and the default of that.
_SLF_SCALES = {
    "a": ("acscale", 1),
    "l": ("lmscale", 1),
    "n": ("ngscale", 1),
    "r": ("prscale", 1),
    "ds": ("duscale", 0),
    **{f"x{digit}": (f"x{digit}scale", 0) for digit in range(1, 10)},
}
_LOG_OF_ZERO = -1e10  # HTK's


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

    def _costs(
        self, words: list[str], owners: list[int], acoustic_scale: float | None
    ) -> list[float]:
        """`owners` has the node whose word and scores each link takes by default."""
        base = self._setting("base", math.e)
        if base < 0 or base == 1:
            raise self._error(self._header["base"][0], "no logarithm has this base")
        unit = -math.log(base) if base else -1.0
        costs = [0.0] * len(words)
        if penalty := self._setting("wdpenalty", 0):
            free = ["!NULL", "-pau-"]
            if "SRILM" in self._head:
                free += ["<s>", "</s>"]
                penalty = penalty if base or penalty < 0 else _log_of(penalty)
            costs = [0.0 if word in free else penalty * unit for word in words]
        for key, setting in _SLF_SCALES.items():
            given = acoustic_scale if key == "a" else None
            factor = unit * (self._setting(*setting) if given is None else given)
            if factor and (key in self._tables["J"] or key in self._tables["I"]):
                scores = self._scores("J", key, bool(base))
                if key in self._tables["I"]:
                    numbers = self._column("I", "I", int)
                    shared = dict(zip(numbers, self._scores("I", key, bool(base))))
                    scores = [
                        shared.get(node) if own is None else own
                        for own, node in zip(scores, owners)
                    ]
                costs = [c + factor * (score or 0) for c, score in zip(costs, scores)]
        return costs

    def _scores(self, kind: str, key: str, logarithms: bool) -> list[float | None]:
        infinite = "-inf" in self._tables[kind].get(key, ())
        convert = (_finite_log if infinite else float) if logarithms else _log_of
        return self._column(kind, key, convert, None)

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
        """Whether a node's word belongs on the links that leave it.

        Both Sphinxes give a node the time at which its word begins. Sphinx4 scores the
        word on the links that enter, which is the same for the cost of a whole path.
        """
        if self._header.get("dir", (0, "f"))[1].startswith("b"):
            return True
        if "W" in self._tables["J"] or "SRILM" in self._head:
            return False
        sphinx4 = (start, end, self._setting("base", 0)) == (0, 1, 1.0001)
        pocketsphinx = (
            set(self._tables["J"]) == set("JSEap") and (start or 0) > 0 == end
        )
        return sphinx4 or pocketsphinx or "PocketSphinx" in self._head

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
        owners = starts if leading else ends
        words = list(map(nodes.get, owners, repeat("!NULL")))
        if "W" in self._tables["J"]:
            words = [own or word for own, word in zip(self._tables["J"]["W"], words)]
        costs = self._costs(words, owners, acoustic_scale)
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


def _log_of(text: str | float) -> float:
    probability = float(text)
    return math.log(probability) if probability else _LOG_OF_ZERO


def _finite_log(text: str) -> float:
    return max(float(text), _LOG_OF_ZERO)
