"""XML as a tree with locations, read by expat without opening anything else."""

from __future__ import annotations

import re
from typing import Any, NamedTuple, NoReturn
from xml.parsers import expat

from ..runtime.text.diagnostics import Location
from ..source.limits import MAX_NESTING
from ..source.report import Report, Source

_MAX_ENTITY_LENGTH = 1_000


class Element(NamedTuple):
    """A name in a namespace reads `NAMESPACE name`."""

    name: str
    attributes: dict[str, str]
    children: list[Element | str]
    location: Location


def read_xml(source: Source, report: Report) -> Element:
    return _TreeBuilder(source, report).root()


class _TreeBuilder:
    def __init__(self, source: Source, report: Report) -> None:
        self._source = source
        self._report = report
        self._open = [Element("", {}, [], source.at(1))]
        self._text: list[str] = []
        self._parser = parser = expat.ParserCreate("utf-8", " ")
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = self._declare_entity
        parser.SkippedEntityHandler = self._skip_entity

    def root(self) -> Element:
        # The text is decoded, and blank lines before a declaration would be an error.
        text = re.sub(
            r"\A\s*<\?xml\s[^>]*>",
            lambda declaration: re.sub(".", " ", declaration[0]),
            self._source.text,
        )
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            raise self._report.fatal(
                self._source.at(error.lineno, error.offset + 1),
                f"this is not well-formed XML: {expat.ErrorString(error.code)}",
            ) from None
        return next(e for e in self._open[0].children if isinstance(e, Element))

    def _here(self) -> Location:
        parser = self._parser
        return self._source.at(parser.CurrentLineNumber, parser.CurrentColumnNumber + 1)

    def _refuse(self, message: str) -> NoReturn:
        raise self._report.fatal(self._here(), message)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        # One level of brackets takes two elements.
        if len(self._open) > 2 * MAX_NESTING:
            self._refuse(f"elements nest deeper than the limit of {2 * MAX_NESTING}")
        self._end_text()
        element = Element(name, attributes, [], self._here())
        self._open[-1].children.append(element)
        self._open.append(element)

    def _end(self, name: str) -> None:
        self._end_text()
        self._open.pop()

    def _end_text(self) -> None:
        if self._text:
            self._open[-1].children.append("".join(self._text))
            self._text.clear()

    def _declare_entity(
        self, name: str, parameter: bool, value: str | None, *_: Any
    ) -> None:
        if value is None:
            self._refuse(f"{name} is an external entity, and those are never read")
        if parameter or len(value) > _MAX_ENTITY_LENGTH or re.search("[&<]", value):
            self._refuse(
                f"the entity {name} must be plain text of up to "
                f"{_MAX_ENTITY_LENGTH:,} characters, without other entities"
            )

    def _skip_entity(self, name: str, parameter: bool) -> None:
        self._refuse(f"the entity {name} is not declared in this file")
