"""Writes the XML form of SRGS 1.0, without left recursion, which recognisers refuse."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from ..emit.markup import NOT_XML, markup_value, xml_text
from ..grammar.names import distinct_names
from ..readers.expansions import (
    Choice,
    Expansion,
    Reference,
    Repeat,
    Tag,
    Token,
    parts_of,
)
from ..readers.srgs_xml import NAMESPACE
from .ebnf import expansions
from .job import Job
from .left_recursion import without_left_recursion
from .markers import marked
from .spelling import identifier, notice, weight_text


def write_srgs(job: Job) -> str:
    job.check_words(lambda word: "XML forbids it" if NOT_XML.search(word) else None)
    grammar = without_left_recursion(marked(job.grammar, True), job.warn)
    definitions = expansions(grammar)
    names = distinct_names(definitions, identifier, ("NULL", "VOID", "GARBAGE"))
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f"<!-- {notice(grammar)} -->",
        f'<grammar xmlns="{NAMESPACE}" version="1.0" mode="voice"',
        f'         xml:lang="{markup_value(job.language)}"'
        f' root="{names[grammar.start]}">',
    ]
    for name, expansion in definitions.items():
        scope = ' scope="public"' * (name == grammar.start)
        content = list(_content(expansion, names))
        lines += _indented(_element("rule", f' id="{names[name]}"{scope}', content))
    return "\n".join([*lines, "</grammar>\n"])


def _content(expansion: Expansion, names: dict[str, str]) -> Iterator[str]:
    """The lines that stand for an expansion inside a rule or an item."""
    if not parts_of(expansion):
        yield '<ruleref special="NULL"/>'
    for spoken, run in groupby(
        parts_of(expansion), lambda item: isinstance(item, Token)
    ):
        lines = [line for item in run for line in _lines(item, names)]
        yield from [" ".join(lines)] if spoken else lines


def _lines(item: Expansion, names: dict[str, str]) -> list[str]:
    if isinstance(item, Token):
        word = xml_text(item.word)
        return [f"<token>{word}</token>" if '"' in word else word]
    if isinstance(item, Reference):
        return [f'<ruleref uri="#{names[item.name]}"/>']
    if isinstance(item, Tag):
        return [f"<tag>{xml_text(item.text)}</tag>"]
    if isinstance(item, Repeat):
        repeat = f' repeat="{item.least}-{item.most or ""}"'
        return _element("item", repeat, list(_content(item.item, names)))
    assert isinstance(item, Choice)
    lines = []
    for index, option in enumerate(item.items):
        weight = f' weight="{weight_text(item.weights[index])}"' if item.weights else ""
        lines += _element("item", weight, list(_content(option, names)))
    return _element("one-of", "", lines)


def _element(name: str, attributes: str, lines: list[str]) -> list[str]:
    if len(lines) == 1:
        return [f"<{name}{attributes}>{lines[0]}</{name}>"]
    return [f"<{name}{attributes}>", *_indented(lines), f"</{name}>"]


def _indented(lines: list[str]) -> list[str]:
    return [f"  {line}" for line in lines]
