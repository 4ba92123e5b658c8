"""A file that fills open classes, as the keywords of `with_words` do: JSON or YAML.

    {"DEVICE": ["fan", ["desk lamp", {"kind": "light"}]], "ROOM": {"hall": 1}}

An entry is always text, so YAML's `on`, `no` and `007` stay words. The file is read as
plain data, and a second time with positions only if something in it is wrong.
"""

from __future__ import annotations

import contextlib
import json
from collections.abc import Collection
from pathlib import Path
from typing import Any

import yaml

from ..runtime.api import Parser
from ..runtime.core.attributes import number_or_text
from ..runtime.text.diagnostics import InputError, Location, input_error
from ..source.limits import MAX_NESTING
from ..source.report import Report, did_you_mean

Entry = tuple[str, dict[str, Any]]
# From the top of the document: the index of each member on the way.
Trail = tuple[int, ...]

_CONSTANTS = {"true": True, "false": False, "null": None, "~": None, "": None}
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class _Unquoted(str):
    """A scalar that is text as an entry, and may be a number or a truth as a value."""


class _TextLoader(_Loader):  # type: ignore[misc, valid-type]
    def construct_scalar(self, node: yaml.ScalarNode) -> str:
        return str(node.value) if node.style else _Unquoted(node.value)


class WordsFile:
    def __init__(self, path: Path, report: Report) -> None:
        self._source = report.read(path)
        self._classes = self._load()
        if not isinstance(self._classes, dict):
            shape = '{"CLASS": ["an entry", ...]}'
            raise self._error((), f"expected the entries by class, as in {shape}")

    def fill(self, parser: Parser) -> Parser:
        """The parser with these entries. Raises `InputError`."""
        fillable = parser._engine.tables.options.get("fillable", ())
        classes: dict[str, Any] = self.entries(fillable)
        try:
            return parser.with_words(**classes)
        except (TypeError, ValueError):
            for name, entries in classes.items():
                try:
                    parser.with_words(**{name: entries})
                except (TypeError, ValueError) as error:
                    raise input_error(self.place(name), str(error)) from None
            raise

    def entries(self, open_classes: Collection[str]) -> dict[str, list[Entry]]:
        """By class. Raises `InputError`."""
        found = {}
        for index, (name, filling) in enumerate(self._classes.items()):
            if name not in open_classes:
                known = f"; there are: {', '.join(open_classes) or 'none'}"
                hint = did_you_mean(name, open_classes) or known
                raise input_error(
                    self.place(name), f"{name} is not an open class{hint}"
                )
            found[str(name)] = self._filling(name, filling, (index,))
        return found

    def place(self, name: str) -> Location:
        """Where a class is named."""
        return self._locate((list(self._classes).index(name),), key=True)

    def _load(self) -> Any:
        source, is_json = self._source, self._source.path.suffix.lower() == ".json"
        try:
            return json.loads(source.text)
        except json.JSONDecodeError as error:
            if is_json:
                message = f"this is not valid JSON: {error.msg.lower()}"
                raise input_error(source.locate(error.pos), message) from None
        except (RecursionError, ValueError):  # Too deep, or a huge number.
            pass
        try:
            self._check_nesting()
            return yaml.load(source.text, _TextLoader)
        except yaml.YAMLError as error:
            mark = getattr(error, "problem_mark", None)
            problem = getattr(error, "problem", None) or getattr(error, "reason", "")
            place = self._at(mark) if mark else str(source.path)
            raise input_error(place, f"this is not valid YAML: {problem}") from None

    def _check_nesting(self) -> None:
        depth = 0
        for event in yaml.parse(self._source.text, _Loader):
            depth += isinstance(event, yaml.CollectionStartEvent)
            depth -= isinstance(event, yaml.CollectionEndEvent)
            if depth > MAX_NESTING:
                message = f"this is nested more than {MAX_NESTING} deep"
                raise input_error(self._at(event.start_mark), message)

    def _filling(self, name: str, filling: Any, trail: Trail) -> list[Entry]:
        if isinstance(filling, dict):
            filling = [[*pair] for pair in filling.items()]
        elif not isinstance(filling, list):
            raise self._error(trail, f"{name} takes a list of entries; [] for none")
        return [self._entry(item, (*trail, i)) for i, item in enumerate(filling)]

    def _entry(self, item: Any, trail: Trail) -> Entry:
        if isinstance(item, dict) and len(item) == 1:  # YAML's `- lamp: {kind: light}`
            item = [*next(iter(item.items()))]
        text, given = item if isinstance(item, list) and len(item) == 2 else (item, {})
        text = str(text) if type(text) in (int, float) else text
        if not isinstance(text, str):
            raise self._error(
                trail, 'expected "an entry" or ["an entry", {attributes}]'
            )
        if not text.strip():
            raise self._error(trail, "this entry has no words")
        given = given if isinstance(given, dict) else {"value": given}
        for name, value in given.items():
            members = value if isinstance(value, list) else [value]
            if any(isinstance(member, (list, dict)) for member in members):
                raise self._error(trail, f"{name} takes a value or a list of values")
        values = ((str(name), _value(value)) for name, value in given.items())
        return str(text), {name: value for name, value in values if value is not None}

    def _error(self, trail: Trail, message: str) -> InputError:
        return input_error(self._locate(trail), message)

    def _locate(self, trail: Trail, key: bool = False) -> Location:
        place = self._source.at(1)
        # JSON is YAML, but for tabs and a few escapes.
        text = self._source.text.replace("\t", " ").replace("\\u", "uu")
        with contextlib.suppress(yaml.YAMLError, AttributeError, IndexError):
            node: Any = yaml.compose(text, _Loader)
            for index in trail:
                node = node.value[index]
                node = node[not key] if isinstance(node, tuple) else node
            place = self._at(node.start_mark)
        return place

    def _at(self, mark: Any) -> Location:
        return self._source.at(mark.line + 1, mark.column + 1)


def _value(value: Any) -> Any:
    if isinstance(value, list):
        return [_value(member) for member in value]
    if isinstance(value, _Unquoted):
        return _CONSTANTS.get(value.lower(), number_or_text(str(value)))
    return value
