"""YAML and JSON files as one tree whose values know where they stand."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import yaml

from ..runtime.text.diagnostics import InputError, Location, input_error
from .limits import MAX_NESTING
from .report import Report, Source, did_you_mean

# YAML's aliases let a small file stand for any number of values.
MAX_VALUES = 2_000_000
_JSON_TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|[][{}]|[^][{}\s,:]+')
_KEPT_TAGS = ("int", "float", "bool", "null")
_SafeLoader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(eq=False)
class Value:
    """A dict or a list of values, or a scalar."""

    data: Any
    source: Source
    offset: int
    written: str = ""  # a scalar as text, so that YAML's `on` and `007` can be words

    @property
    def location(self) -> Location:
        return self.source.locate(self.offset)

    def inside(self, index: int) -> Location:
        """That of a character of a scalar, unless escapes or line breaks hide it."""
        for start in (self.offset, self.offset + 1):
            if self.source.text.startswith(self.written[: index + 1], start):
                return self.source.locate(start + index)
        return self.location

    def error(self, message: str) -> InputError:
        return input_error(self.location, message)

    def table(self, what: str) -> dict[str, Value]:
        if not isinstance(self.data, dict | None):
            raise self.error(f"{what} must be a mapping, as in `key: value`")
        return self.data or {}

    def fields(
        self, what: str, known: Collection[str], report: Report
    ) -> dict[str, Value]:
        """The members that are not empty. A key that looks mistyped gets a warning."""
        members = self.table(what)
        for key, member in members.items():
            if key not in known and (hint := did_you_mean(key, known)):
                report.warning(member.location, f"{key} means nothing in {what}{hint}")
        return {key: m for key, m in members.items() if m.data is not None}

    def items(self, what: str) -> list[Value]:
        if not isinstance(self.data, list):
            raise self.error(f"{what} must be a list")
        return self.data

    def text(self, what: str) -> str:
        if isinstance(self.data, dict | list):
            hint = "put quotes around text that begins with [ or {"
            raise self.error(f"{what} must be text; {hint}")
        return self.written

    def number(self, what: str, kinds: tuple[type, ...] = (int,)) -> Any:
        for kind in kinds:
            try:
                if math.isfinite(number := kind(self.written)):
                    return number
            except (ValueError, OverflowError):
                continue
        raise self.error(f"{what} must be a {'whole ' * (float not in kinds)}number")

    def truth(self, what: str) -> bool:
        if not isinstance(self.data, bool):
            raise self.error(f"{what} must be true or false")
        return self.data

    def plain(self) -> Any:
        """As JSON data."""
        if isinstance(self.data, dict):
            return {key: member.plain() for key, member in self.data.items()}
        if isinstance(self.data, list):
            return [member.plain() for member in self.data]
        if isinstance(self.data, float) and not math.isfinite(self.data):
            raise self.error("a number must be finite")
        return self.data


def read_document(source: Source) -> Value:
    """Raises `InputError`."""
    if source.path.suffix.lower() == ".json":
        return _json_document(source)
    try:
        return _yaml_document(source)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or getattr(error, "reason", "")
        place = source.at(mark.line + 1, mark.column + 1) if mark else source.at(1)
        raise input_error(place, f"this is not valid YAML: {problem}") from None


def merge(old: Value, new: Value) -> Value:
    """Mappings are merged and lists joined; otherwise the later value holds."""
    data = old.data
    if isinstance(data, dict) and isinstance(new.data, dict):
        later = {k: merge(data[k], v) if k in data else v for k, v in new.data.items()}
        return Value({**data, **later}, old.source, old.offset)
    if isinstance(data, list) and isinstance(new.data, list):
        return Value(data + new.data, old.source, old.offset)
    return old if new.data is None else new


class _Tree:
    """Puts values together in the order of the file."""

    def __init__(self, source: Source) -> None:
        self.root = Value(None, source, 0)
        self._open: list[Value] = []
        self._key: str | None = None
        self._count = 0

    def add(self, value: Value) -> None:
        self._count += 1
        if self._count > MAX_VALUES:
            raise value.error(f"the file passes the limit of {MAX_VALUES:,} values")
        if not self._open:
            self.root = value
        elif isinstance(parent := self._open[-1].data, list):
            parent.append(value)
        elif self._key is None:
            self._key = value.text("a key")
        else:
            parent[self._key], self._key = value, None

    def open(self, value: Value) -> None:
        if len(self._open) == MAX_NESTING:
            raise value.error(f"this is nested more than {MAX_NESTING} deep")
        self.add(value)
        self._open.append(value)

    def repeat(self, value: Value) -> None:
        """Add a copy, so that it counts towards the limits."""
        if value in self._open:
            raise value.error("this contains an alias of itself")
        if not isinstance(value.data, dict | list):
            self.add(value)
            return
        self.open(Value(type(value.data)(), value.source, value.offset))
        if isinstance(value.data, dict):
            for key, member in value.data.items():
                self._key = key
                self.repeat(member)
        else:
            for member in value.data:
                self.repeat(member)
        self.close()

    def close(self) -> None:
        data = self._open.pop().data
        if isinstance(data, dict) and "<<" in data:
            bases = data.pop("<<")
            for base in bases.data if isinstance(bases.data, list) else [bases]:
                for key, member in base.table("what << names").items():
                    data.setdefault(key, member)


def _json_document(source: Source) -> Value:
    try:
        json.loads(source.text, parse_int=str)
    except json.JSONDecodeError as error:
        message = f"this is not valid JSON: {error.msg.lower()}"
        raise input_error(source.locate(error.pos), message) from None
    except RecursionError:
        pass  # The tree says where.
    tree = _Tree(source)
    for match in _JSON_TOKEN.finditer(source.text):
        token = match[0]
        if token in "]}":
            tree.close()
        elif token in "[{":
            tree.open(Value([] if token == "[" else {}, source, match.start()))
        else:
            value = Value(None, source, match.start())
            try:
                value.data = json.loads(token)
                value.written = value.data if token[0] == '"' else token
                value.written.encode()
            except ValueError:
                raise value.error("this is no valid text or number") from None
            tree.add(value)
    return tree.root


def _yaml_document(source: Source) -> Value:
    tree = _Tree(source)
    anchors: dict[str | None, Value] = {}
    for event in yaml.parse(source.text, _SafeLoader):
        value = Value(None, source, event.start_mark.index if event.start_mark else 0)
        if isinstance(event, yaml.DocumentStartEvent) and tree.root.data:
            raise value.error("a file holds one YAML document, and this is a second")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise value.error(f"there is no anchor &{event.anchor}")
            tree.repeat(anchors[event.anchor])
        elif isinstance(event, yaml.ScalarEvent):
            value.written = event.value
            value.data = _yaml_scalar(event.value) if event.implicit[0] else event.value
            anchors[event.anchor] = value
            tree.add(value)
        elif isinstance(event, yaml.CollectionStartEvent):
            value.data = {} if isinstance(event, yaml.MappingStartEvent) else []
            anchors[event.anchor] = value
            tree.open(value)
        elif isinstance(event, yaml.CollectionEndEvent):
            tree.close()
    return tree.root


def _yaml_scalar(text: str) -> Any:
    """What YAML 1.1 makes of text without quotes, but a date stays text."""
    loader = yaml.SafeLoader("")
    tag = loader.resolve(yaml.ScalarNode, text, (True, False))  # type: ignore[no-untyped-call]
    if not tag.endswith(_KEPT_TAGS):
        return text
    try:
        return loader.construct_document(yaml.ScalarNode(tag, text))
    except ValueError:
        return text
