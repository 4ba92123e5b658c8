"""The lists that templates name, as the rows that `runtime.home.lexicon` reads.

A list is one token to the grammar. Its row is a list of entries: (text, value), or with
a context and metadata as well. Those of a range are its numbers in words.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from typing import Any

from ..numerals.languages import language_of
from ..runtime.home.digits import range_value
from ..source.documents import Value
from ..source.report import Report
from .numbers import MAX_SPELT, number_words

_KINDS = ("values", "range", "wildcard")
_RANGE_KEYS = "from to step type fractions multiplier digits words words_language"
_SPELLINGS = ("digits", "words")
_TENTHS = {"halves": [0, 5], "tenths": list(range(10))}
_INLINE_RANGE = re.compile(r"(-?\d{1,30})\.\.(-?\d{1,30})(?:, *(-?\d{1,30}))?")

# What a terminal's form says of its list.
ListForm = dict[str, Any]


class Lists:
    def __init__(self, language: Value | None, report: Report) -> None:
        self.rows: list[Any] = []
        self._language = language
        self._report = report
        self._numbers: dict[str, int] = {}  # by the JSON of a row

    def defined(self, value: Value, texts: Callable[[Value], list[str]]) -> ListForm:
        """`texts` lists all that a template can say. Raises `InputError`."""
        fields = value.fields("a list", _KINDS, self._report)
        if "values" in fields:
            members = fields["values"].items("values")
            row = [entry for m in members for entry in self._entries(m, texts)]
            return {"kind": "values", "row": self._row(row)}
        if "range" in fields:
            return self._range(fields["range"])
        if "wildcard" in fields and fields["wildcard"].truth("wildcard"):
            return {"kind": "text", "description": "any text"}
        raise value.error("a list needs `values`, `range` or `wildcard: true`")

    def inline(self, name: str, place: Value) -> ListForm | None:
        """The range that a name such as `10..100,5` stands for."""
        match = _INLINE_RANGE.fullmatch(name)
        if match is None:
            return None
        bounds = {
            key: Value(text, place.source, place.offset, text)
            for key, text in zip(("from", "to", "step"), match.groups("1"))
        }
        return self._range(Value(bounds, place.source, place.offset))

    def _entries(self, value: Value, texts: Callable[[Value], list[str]]) -> list[Any]:
        if not isinstance(value.data, dict):
            return [[text, text] for text in texts(value)]
        fields = value.fields("a value", ("in", "out", "context"), self._report)
        if "in" not in fields:
            raise value.error("a value needs `in`, the text that is said")
        extras = [
            (
                {name: m.plain() for name, m in fields[key].table(key).items()}
                if key in fields
                else {}
            )
            for key in ("context", "metadata")
        ]
        return [
            [text, fields["out"].plain() if "out" in fields else text]
            + extras * any(extras)
            for text in texts(fields["in"])
        ]

    def _range(self, value: Value) -> ListForm:
        fields = value.fields("a range", _RANGE_KEYS.split(), self._report)
        if "from" not in fields or "to" not in fields:
            raise value.error("a range needs `from` and `to`")
        first, last, step = (
            _whole(fields[key], key) if key in fields else 1
            for key in ("from", "to", "step")
        )
        if first > last:
            raise fields["to"].error(f"the range from {first} to {last} is empty")
        if step < 1:
            raise fields["step"].error("a range's step must be at least 1")
        form: ListForm = {"kind": "number", "range": [first, last + 1, step]}
        description = f"a number from {first} to {last}"
        form["description"] = description + f" in steps of {step}" * (step > 1)
        if fractions := fields.get("fractions"):
            if fractions.text("fractions") not in _TENTHS:
                raise fractions.error("fractions must be halves or tenths")
            form["tenths"] = _TENTHS[fractions.written]
        if "multiplier" in fields:
            form["multiplier"] = fields["multiplier"].number("multiplier", (int, float))
        digits, words = (k not in fields or fields[k].truth(k) for k in _SPELLINGS)
        if not (digits or words):
            raise value.error("a range needs digits or words")
        language = fields.get("words_language", self._language)
        row = self._number_words(form, language, value) if words and language else []
        return {**form, "kind": "number" if digits else "values", "row": self._row(row)}

    def _number_words(self, form: ListForm, language: Value, place: Value) -> list[Any]:
        first, stop, step = form["range"]
        tenths = form.get("tenths", [0])
        if (stop - first) // step * len(tenths) > MAX_SPELT:
            problem = f"a range of more than {MAX_SPELT:,} numbers takes only digits"
            self._report.warning(place.location, problem)
            return []
        try:
            tag = language_of(language.text("a language")).tag
        except ValueError as error:
            self._report.warning(language.location, f"{error}; ranges take only digits")
            return []
        words = number_words(tag, range(first, stop, step), tenths)
        return [[text, range_value(form, number)] for text, number in words.items()]

    def _row(self, row: list[Any]) -> int:
        number = self._numbers.setdefault(json.dumps(row), len(self.rows))
        if number == len(self.rows):
            self.rows.append(row)
        return number


def _whole(value: Value, key: str) -> int:
    number = value.number(f"`{key}`", (int, float))
    if number % 1:
        raise value.error(f"`{key}` must be a whole number")
    return int(number)
