"""A file that fills open classes, as the keywords of `with_words` do: JSON or YAML.

    {"DEVICE": ["fan", ["desk lamp", {"kind": "light"}]], "ROOM": {"hall": 1}}

Entries are text, and so are YAML's `on` and `no` wherever they stand.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..runtime.api import Parser
from ..source.documents import Value, read_document
from ..source.report import Report, did_you_mean

_Entry = tuple[str, dict[str, Any]]


def with_words_from(parser: Parser, path: Path) -> Parser:
    """Raises `InputError`."""
    document = read_document(Report().read(path))
    if not isinstance(document.data, dict):
        shape = '{"CLASS": ["an entry", ...]}'
        raise document.error(f"expected the entries by class, as in {shape}")
    known = parser._engine.tables.options.get("fillable", ())
    for name, filling in document.data.items():
        if name not in known:
            others = f"; there are: {', '.join(known) or 'none'}"
            hint = did_you_mean(name, known) or others
            raise filling.error(f"{name} is not an open class{hint}")
        entries = _entries(name, filling)
        try:
            parser = parser.with_words(**{name: entries})
        except (TypeError, ValueError) as error:
            raise filling.error(str(error)) from None
    return parser


def _entries(name: str, filling: Value) -> list[_Entry]:
    if isinstance(filling.data, dict):
        return [_entry(text, given, given) for text, given in filling.data.items()]
    if not isinstance(filling.data, list):
        raise filling.error(f"{name} takes a list of entries; [] for none")
    return list(map(_item, filling.data))


def _item(item: Value) -> _Entry:
    data = item.data
    if isinstance(data, dict) and len(data) == 1:  # YAML's `- lamp: {kind: light}`
        ((text, given),) = data.items()
        return _entry(text, given, item)
    if isinstance(data, list) and len(data) == 2:
        return _entry(data[0].text("an entry"), data[1], item)
    if isinstance(data, dict | list | None):
        raise item.error('expected "an entry" or ["an entry", {attributes}]')
    return _entry(item.written, None, item)


def _entry(text: str, given: Value | None, where: Value) -> _Entry:
    if not text.strip():
        raise where.error("this entry has no words")
    if given is None or given.data is None:
        return text, {}
    members = given.data if isinstance(given.data, dict) else {"value": given}
    return text, {name: _plain(value) for name, value in members.items()}


def _plain(value: Value) -> Any:
    if isinstance(value.data, list):
        return list(map(_plain, value.data))
    is_word = value.written.lower() not in ("true", "false")
    return value.written if isinstance(value.data, bool) and is_word else value.plain()
