"""Reading recognisers' results in JSON: an n-best list for each utterance."""

from __future__ import annotations

import json
import re
from typing import Any

from ..text.decoding import clean_text, locate
from ..text.diagnostics import input_error
from .model import MAX_EDGE_COST, Lattice
from .nbest_lists import SCORE_NAMES, SCORE_SIGNS, Hypothesis, parallel_paths
from .scored_text import ScoredText

_LIST_KEYS = ("alternatives", "alternative", "hypotheses", "nbest")
_TEXT_KEYS = ("text", "transcript", "lexical")


def read_nbest_json(source: ScoredText, better: str | None) -> list[Lattice]:
    """One lattice for each result, of which there may be a list or a sequence."""
    text, lattices = source.text, []
    decoder = json.JSONDecoder(parse_int=float, object_hook=_with_lower_keys)
    position = 0
    while found := re.compile(r"\S").search(text, position):
        begin = found.start()
        try:
            value, position = decoder.raw_decode(text, begin)
            lattices += [
                parallel_paths([_hypothesis(h, source.name, better) for h in listed])
                for listed in _utterances(value, decoder)
            ]
        except json.JSONDecodeError as error:
            if error.doc is text and (
                error.pos >= len(text.rstrip()) or "Unterminated" in error.msg
            ):
                raise source.cut_off("the JSON does not end") from None
            where = locate(source.name, text, error.pos if error.doc is text else begin)
            raise input_error(where, f"this is not JSON: {error.msg}") from None
        except (TypeError, RecursionError) as error:
            problem = error if isinstance(error, TypeError) else "it is nested too deep"
            where = locate(source.name, text, begin)
            raise input_error(where, f"this is no n-best list: {problem}") from None
    return lattices or [Lattice([], 0, {})]


def _with_lower_keys(fields: dict[str, Any]) -> dict[str, Any]:
    return {key.lower(): value for key, value in fields.items()}


def _first_of(fields: dict[str, Any], keys: tuple[str, ...], default: Any) -> Any:
    return next((fields[key] for key in keys if key in fields), default)


def _utterances(value: Any, decoder: json.JSONDecoder) -> list[list[Any]]:
    """The hypotheses of each final result."""
    if isinstance(value, list):
        # Vosk hands out each result as JSON text, which programs often save as it is.
        items = [
            decoder.decode(i) if isinstance(i, str) and i.lstrip()[:1] == "{" else i
            for i in value
        ]
        if items and not any(map(_is_whole_result, items)):
            return [items]
        return [found for item in items for found in _utterances(item, decoder)]
    if isinstance(value, dict):
        final = _first_of(value, ("final", "is_final", "isfinal"), True)
        if "partial" in value or final is False:
            return []
        if isinstance(value.get("results"), list):
            return _utterances(value["results"], decoder)
        hypotheses = _first_of(value, _LIST_KEYS, [value])
        if isinstance(hypotheses, list):
            return [hypotheses]
    raise TypeError('expected a list of "alternatives"')


def _is_whole_result(item: Any) -> bool:
    """Whether an item of an array shows that each is an utterance of its own."""
    if not isinstance(item, dict):
        return isinstance(item, list)
    # Vosk's alternatives all have a confidence, and its plain results have none.
    plain = "result" in item and item.keys().isdisjoint(SCORE_NAMES)
    return plain or not item.keys().isdisjoint(("partial", "results", *_LIST_KEYS))


def _hypothesis(item: Any, name: str, better: str | None) -> Hypothesis:
    fields = item if isinstance(item, dict) else {"text": item}
    text = _first_of(fields, _TEXT_KEYS, None)
    if not isinstance(text, str):
        raise TypeError('a hypothesis needs a "text" or "transcript"')
    words = clean_text(text.encode(errors="replace").decode(), name).split()
    timed = _first_of(fields, ("result", "words"), None)
    if not isinstance(timed, list) or len(timed) != len(words):
        timed = [None] * len(words)
    path = [
        (word, _json_number(times, "start"), _json_number(times, "end"))
        for word, times in zip(words, timed)
    ]
    for key, usual in SCORE_NAMES.items():
        if (score := _json_number(fields, key)) is not None:
            return Hypothesis(SCORE_SIGNS[better or usual] * score, path)
    return Hypothesis(None, path)


def _json_number(fields: Any, key: str) -> float | None:
    value = fields.get(key) if isinstance(fields, dict) else None
    if value is None or (isinstance(value, float) and abs(value) <= MAX_EDGE_COST):
        return value
    raise TypeError(f'"{key}" must be a number')
