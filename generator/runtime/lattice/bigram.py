"""Back-off bigram models in ARPA's format, and rescoring a lattice with one."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Mapping
from typing import Any

from ..text.decoding import read_text
from .model import MadeLink, WordGraph, edge_of
from .scored_text import ScoredText
from .words import loose_spelling

_LOG_OF_TEN = math.log(10)


class Bigram:
    """A language model whose costs are negative natural logarithms times a weight."""

    def __init__(self, grams: Mapping[tuple[str, ...], tuple[float, float]]) -> None:
        """`grams` has the cost and the back-off cost of single words and pairs."""
        self._grams = grams
        words = [gram[0] for gram in grams if len(gram) == 1]
        self._spellings = {loose_spelling(word): word for word in reversed(words)}
        self._spellings.update(zip(words, words))
        # A model may have no entry for unknown words; they are then its rarest.
        rarest = max(
            (w for w in words if w != "<s>"), key=self._own_cost, default="<s>"
        )
        self._unknown = self._spellings.get("<unk>", rarest)

    def _own_cost(self, word: str) -> float:
        return self._grams[word,][0]

    def _entry(self, word: str) -> str:
        found = self._spellings.get(word) or self._spellings.get(loose_spelling(word))
        return found or "<unk>"

    def cost(self, previous: str, word: str) -> float:
        """The cost of a word after another. `<s>` and `</s>` enclose a sentence."""
        previous, word = self._entry(previous), self._entry(word)
        if (previous, word) in self._grams:
            return self._grams[previous, word][0]
        back_off = self._grams.get((previous,), (0.0, 0.0))[1]
        return back_off + self._own_cost(
            word if (word,) in self._grams else self._unknown
        )


def read_arpa(path: str | os.PathLike[str], weight: float) -> Bigram:
    """Longer n-grams than pairs are left unread."""
    if not 0 <= weight < 1e9:
        raise ValueError("a bigram's weight must be from 0 to 1e9")
    source = ScoredText(os.fspath(path), read_text(path))
    rows = iter(source.rows())
    if not any(fields == ["\\data\\"] for _, fields in rows):
        raise source.error(0, "this is no ARPA model: it has no \\data\\ line")
    grams: dict[tuple[str, ...], tuple[float, float]] = {}
    owed: dict[int, int] = {}
    order = 0
    for line, fields in rows:
        if fields[0][0] == "\\":
            if owed.get(order):
                raise source.error(
                    line, f"the header counts the {order}-grams otherwise"
                )
            if fields == ["\\end\\"] and any(len(gram) == 1 for gram in grams):
                return Bigram(grams)
            section = re.fullmatch(rf"\\{order + 1}-grams:", fields[0])
            order += 1
            if not section:
                raise source.error(line, f"expected \\{order}-grams: and its entries")
        elif not order:
            size = re.fullmatch(r"ngram(\d\d?)=(\d{1,12})", "".join(fields))
            if not size:
                raise source.error(line, "expected ngram ORDER=COUNT")
            owed[int(size[1])] = int(size[2])
        else:
            owed[order] = owed.get(order, 0) - 1
            if not order < len(fields) <= order + 2:
                raise source.error(line, f"expected a logarithm and {order} word(s)")
            if order <= 2:
                cost, back_off = (
                    max(source.number(line, field, "a logarithm", True), -99)
                    for field in [fields[0], *fields[order + 1 :], "0"][:2]
                )
                if max(cost, back_off) > 99:
                    raise source.error(line, "this logarithm is out of range")
                scale = -_LOG_OF_TEN * weight
                grams[tuple(fields[1 : order + 1])] = cost * scale, back_off * scale
    raise source.cut_off("\\end\\ is missing")


def rescored(
    graph: WordGraph,
    start: Any,
    finals: Mapping[Any, float],
    bigram: Bigram,
    spoken: Mapping[str, str | None],
) -> tuple[WordGraph, Any, dict[Any, float]]:
    """The graph, start and finals with each node split by the last word before it.

    `spoken` gives each word's spelling: empty for a filler, and None to leave it out.
    """
    histories: dict[Any, dict[str, None]] = {start: {"<s>": None}}
    costs: dict[tuple[str, str], float] = {}
    split: WordGraph = {}
    ends = {}
    for node, leaving in graph.items():
        for previous in histories.pop(node, ()):
            links = split[node, previous] = []
            if node in finals:
                ends[node, previous] = finals[node] + bigram.cost(previous, "</s>")
            for link in leaving:
                word, cost = spoken[link.word], link.cost
                if word is None:
                    continue
                if word:
                    if (previous, word) not in costs:
                        costs[previous, word] = bigram.cost(previous, word)
                    cost += costs[previous, word]
                end = link.end, word or previous
                histories.setdefault(end[0], {})[end[1]] = None
                links.append(
                    MadeLink((node, previous), end, link.word, cost, edge_of(link))
                )
    return split, (start, "<s>"), ends
