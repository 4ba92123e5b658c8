"""Reading scored n-best lists, as lines or as JSON, into lattices of parallel paths."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from typing import Any

from ..text.decoding import clean_text, locate
from ..text.diagnostics import input_error
from .model import MAX_EDGE_COST, Edge, Lattice
from .scored_text import ScoredText

# A word with its times, if it has any.
_TimedWord = tuple[str, Any, Any]
_LISTED_SCORE = r"[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+)?"


def _parallel_paths(hypotheses: Iterable[tuple[float, list[_TimedWord]]]) -> Lattice:
    edges: list[Edge] = []
    finals = {}
    for cost, words in hypotheses:
        node = 0
        for word, start, end in words or [("", None, None)]:
            edges.append(Edge(node, len(edges) + 1, word, 0.0, start, end))
            node = len(edges)
        finals[node] = cost
    return Lattice(edges, 0, finals)


def read_nbest_lines(source: ScoredText) -> list[Lattice]:
    """Each line has a number before its words, or each has one after them."""
    rows = [row for row in source.rows() if not re.match("#(?![A-Z]+#)", row[1][0])]
    title = {field.lower() for field in rows[0][1]} if rows else set()
    titled = len(title) == 2 and bool(title & {"cost", "score", "confidence"})
    titled = titled and not any(map(_is_listed_score, title))
    rows = rows[titled:]
    fitting = [[_is_listed_score(row[side]) for _, row in rows] for side in (0, -1)]
    if not rows or not (fitting[0][0] or fitting[1][0]):
        raise source.error(
            rows[0][0] if rows else 0,
            "this is no Verbmobil graph, HTK lattice, OpenFst or Kaldi text lattice,"
            " or scored n-best list",
        )
    side = max((0, -1), key=lambda s: (sum(fitting[s]), "." in rows[0][1][s]))
    scores = [
        source.number(line, fields.pop(side).strip("()"), "a score")
        for line, fields in rows
    ]
    falling = scores == sorted(scores, reverse=True) and scores[0] > scores[-1]
    higher_is_better = max(scores) <= 0 or (falling and scores[0] <= 1)
    sign = -1 if ("cost" not in title if titled else higher_is_better) else 1
    paths = ([(word, None, None) for word in fields] for _, fields in rows)
    return [_parallel_paths(zip((sign * score + 0 for score in scores), paths))]


def _is_listed_score(field: str) -> bool:
    return bool(re.fullmatch(_LISTED_SCORE, field.strip("()")))


def read_nbest_json(source: ScoredText) -> list[Lattice]:
    """One lattice for each result, of which there may be a list or a sequence."""
    text, lattices = source.text, []
    decoder = json.JSONDecoder(parse_int=float)
    position = 0
    while found := re.compile(r"\S").search(text, position):
        begin = found.start()
        try:
            value, position = decoder.raw_decode(text, begin)
            lattices += [
                _parallel_paths(_json_hypothesis(h, source.name) for h in hypotheses)
                for hypotheses in _json_results(value)
            ]
        except json.JSONDecodeError as error:
            if error.pos >= len(text.rstrip()) or "Unterminated" in error.msg:
                raise source.cut_off("the JSON does not end") from None
            where = locate(source.name, text, error.pos)
            raise input_error(where, f"this is not JSON: {error.msg}") from None
        except (TypeError, RecursionError) as error:
            problem = error if isinstance(error, TypeError) else "it is nested too deep"
            where = locate(source.name, text, begin)
            raise input_error(where, f"this is no n-best list: {problem}") from None
    return lattices or [Lattice([], 0, {})]


def _json_results(value: Any) -> list[list[Any]]:
    if isinstance(value, dict):
        if "partial" in value:
            return []
        if isinstance(value.get("results"), list):
            return _json_results(value["results"])
        hypotheses = value.get("alternatives", [value])
        if isinstance(hypotheses, list):
            return [hypotheses]
    elif isinstance(value, list):
        if all(isinstance(item, dict) and "alternatives" in item for item in value):
            return [result for item in value for result in _json_results(item)]
        return [value]
    raise TypeError('expected a list of "alternatives"')


def _json_hypothesis(fields: Any, name: str) -> tuple[float, list[_TimedWord]]:
    text = isinstance(fields, dict) and fields.get("text", fields.get("transcript"))
    if not isinstance(text, str):
        raise TypeError('a hypothesis needs a "text" or "transcript"')
    key = next((key for key in ("cost", "score", "confidence") if key in fields), "")
    score = _json_number(fields, key) or 0.0
    text = clean_text(text.encode(errors="replace").decode(), name)
    words: list[_TimedWord] = [(word, None, None) for word in text.split()]
    timed = fields.get("result", fields.get("words"))
    if isinstance(timed, list) and len(timed) == len(words):
        words = [
            (word, _json_number(times, "start"), _json_number(times, "end"))
            for word, times in zip(text.split(), timed)
        ]
    return score if key == "cost" else 0 - score, words


def _json_number(fields: Any, key: str) -> float | None:
    value = fields.get(key) if key and isinstance(fields, dict) else None
    if value is None or (isinstance(value, float) and abs(value) <= MAX_EDGE_COST):
        return value
    raise TypeError(f'"{key}" must be a number')
