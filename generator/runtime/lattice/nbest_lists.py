"""N-best lists as lattices of parallel paths, and the reader of those in lines."""

from __future__ import annotations

import math
import re
import warnings
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from .model import Edge, Lattice
from .scored_text import ScoredText

# By which scores are the better ones: the factor that makes a score a cost.
SCORE_SIGNS = {"lower": 1, "higher": -1}
# What a list may call its numbers, and which of them are then better.
SCORE_NAMES = {
    "cost": "lower",
    "score": "higher",
    "confidence": "higher",
    "likelihood": "higher",
    "probability": "higher",
    "logprob": "higher",
    "avg_logprob": "higher",
}
_LISTED_SCORE = r"[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
# Equal costs are spread over this much, which vanishes when a reading's is rounded.
_TIE_SPREAD = 4e-7


class Hypothesis(NamedTuple):
    cost: float | None
    words: list[tuple[str, Any, Any]]  # each with its times, if it has any


def parallel_paths(hypotheses: Sequence[Hypothesis]) -> Lattice:
    edges: list[Edge] = []
    finals = {}
    for cost, hypothesis in zip(_ranked_costs(hypotheses), hypotheses):
        node = 0
        for word, start, end in hypothesis.words or [("", None, None)]:
            edges.append(Edge(node, len(edges) + 1, word, 0.0, start, end))
            node = len(edges)
        finals[node] = cost
    return Lattice(edges, 0, finals)


def _ranked_costs(hypotheses: Sequence[Hypothesis]) -> list[float]:
    """Costs by which the list's order decides wherever its scores do not.

    A hypothesis without a score ties with the worst before it, or with the best of all.
    """
    worst = min((h.cost for h in hypotheses if h.cost is not None), default=0.0)
    equals: Counter[float] = Counter()
    costs = []
    for hypothesis in hypotheses:
        cost = worst if hypothesis.cost is None else hypothesis.cost
        worst = max(worst, cost)
        step = max(_TIE_SPREAD / len(hypotheses), 4 * math.ulp(cost))
        costs.append(cost + equals[cost] * step)
        equals[cost] += 1
    return costs


def read_nbest_lines(source: ScoredText, better: str | None) -> list[Lattice]:
    """Each line has a number before its words, or each has one after them."""
    rows = [row for row in source.rows() if not re.match("#(?![A-Z]+#)", row[1][0])]
    if titled := rows and _better_by_title(rows[0][1]):
        better, rows = better or titled, rows[1:]
    fitting = [[_is_listed_score(row[side]) for _, row in rows] for side in (0, -1)]
    if not rows or not (fitting[0][0] or fitting[1][0]):
        raise source.error(
            rows[0][0] if rows else 0,
            "this is no Verbmobil graph, HTK lattice, OpenFst or Kaldi text lattice,"
            " or scored n-best list",
        )
    side = max((0, -1), key=lambda s: (sum(fitting[s]), "." in rows[0][1][s]))
    if rows[0][1][side].startswith("("):  # as Sphinx and SRILM write log probabilities
        better = better or "higher"
    scores = [
        source.number(line, fields.pop(side).strip("()"), "a score")
        for line, fields in rows
    ]
    sign = SCORE_SIGNS[better or _better_by_order(source, scores)]
    paths = ([(word, None, None) for word in fields] for _, fields in rows)
    return [parallel_paths([Hypothesis(sign * s, p) for s, p in zip(scores, paths)])]


def _better_by_title(fields: list[str]) -> str | None:
    names = [field.lower() for field in fields]
    if names == ["nbestlist1.0"]:
        return "higher"
    if len(names) != 2 or any(map(_is_listed_score, names)):
        return None
    return SCORE_NAMES.get(names[0]) or SCORE_NAMES.get(names[1])


def _better_by_order(source: ScoredText, scores: list[float]) -> str:
    """A list has its best first. Only one that is not sorted leaves a doubt."""
    rising, falling = (scores == sorted(scores, reverse=r) for r in (False, True))
    if rising != falling:
        return "lower" if rising else "higher"
    better = "higher" if max(scores) <= 0 else "lower"
    if not rising:
        warnings.warn(
            f"{source.name}: this list is not sorted, so {better} scores are guessed to"
            " be better; say so with the option scores, or with a title line",
            stacklevel=2,
        )
    return better


def _is_listed_score(field: str) -> bool:
    return bool(re.fullmatch(_LISTED_SCORE, field.strip("()")))
