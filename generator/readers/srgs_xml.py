"""The XML form of the Speech Recognition Grammar Specification 1.0."""

from __future__ import annotations

from collections.abc import Iterator

from ..source.report import Report, Source, did_you_mean
from .expansions import (
    NULL,
    Definition,
    Document,
    Expansion,
    Reference,
    Tag,
    choice,
    read_repeat,
    read_weight,
    sequence,
    special_rule,
    tokens,
)
from .xml_tree import Element, read_xml

NAMESPACE = "http://www.w3.org/2001/06/grammar"
_BASE = "http://www.w3.org/XML/1998/namespace base"
_LANGUAGE = "http://www.w3.org/XML/1998/namespace lang"
# A VoiceXML page gives these to a grammar within it.
_OF_VOICEXML = ("scope", "type", "weight", "fetchhint", "fetchtimeout")
_CONTENT = ("item", "one-of", "ruleref", "token", "tag")
# For each element that bears on the language: its attributes and its children.
_SCHEMA = {
    "grammar": (
        ("version", "mode", "root", "tag-format", *_OF_VOICEXML),
        ("rule", "tag", "lexicon", "meta", "metadata"),
    ),
    "rule": (("id", "scope"), (*_CONTENT, "example")),
    "item": (("repeat", "repeat-prob", "weight"), _CONTENT),
    "one-of": ((), ("item", "tag")),
    "ruleref": (("uri", "special", "type"), ()),
    "token": ((), ()),
    "tag": ((), ()),
}


def parse_srgs_xml(source: Source, report: Report) -> Document:
    root = read_xml(source, report)
    if _name(root) != "grammar":
        raise report.fatal(
            root.location, f"expected an SRGS <grammar>, not <{_name(root)}>"
        )
    return _Reader(source, report).document(root)


def _name(element: Element) -> str:
    return element.name.removeprefix(NAMESPACE + " ")


class _Reader:
    def __init__(self, source: Source, report: Report) -> None:
        self._document = Document(source, xml=True)
        self._report = report

    def document(self, grammar: Element) -> Document:
        self._declarations(grammar)
        document = self._document
        for child in self._elements(grammar):
            if _name(child) == "rule":
                self._define(document, child)
            elif _name(child) == "tag":
                document.header_tags.append(Tag(self._text(child), child.location))
            elif _name(child) == "meta" and child.attributes.get("name") == "base":
                document.meta_base = child.attributes.get("content", "")
        return document

    def _declarations(self, grammar: Element) -> None:
        document, given, where = self._document, grammar.attributes, grammar.location
        if given.get("version", "1.0") != "1.0":
            self._report.error(where, "the version must be 1.0")
        mode = given.get("mode", "voice").lower()
        if mode not in ("voice", "dtmf"):
            self._report.error(where, "the mode is voice or dtmf")
        document.dtmf = mode == "dtmf"
        document.base, document.language = given.get(_BASE, ""), given.get(
            _LANGUAGE, ""
        )
        if "root" in given:
            document.root = Reference(given["root"], "", where)
        if declared := given.get("tag-format", "").strip():
            document.tag_format = Tag(declared.strip("\"'<>"), where)
            if document.tag_format.text != declared:
                self._report.warning(where, "a tag format needs no quotes or brackets")
        for name in (name for name in _OF_VOICEXML if name in given):
            self._report.warning(where, f"{name} has no effect on <grammar>")

    def _text(self, element: Element) -> str:
        return "".join(c for c in self._children(element) if isinstance(c, str))

    def _define(self, document: Document, rule: Element) -> None:
        scope = rule.attributes.get("scope", "private")
        if scope not in ("public", "private"):
            self._report.error(rule.location, "a scope is public or private")
        if not rule.attributes.get("id", "").strip():
            self._report.error(rule.location, "a rule needs an id")
            return
        if not any(isinstance(c, Element) or c.strip() for c in rule.children):
            message = 'this rule is empty; write <ruleref special="NULL"/> for no words'
            self._report.error(rule.location, message)
        definition = Definition(self._content(rule), scope == "public", rule.location)
        document.define(rule.attributes["id"].strip(), definition, self._report)

    def _children(self, parent: Element) -> Iterator[Element | str]:
        """An element's children, once it is checked against the schema."""
        attributes, children = _SCHEMA[_name(parent)]
        for name in parent.attributes:
            if name not in attributes and " " not in name:
                hint = did_you_mean(name, attributes)
                message = f"<{_name(parent)}> has no attribute {name}{hint}"
                self._report.error(parent.location, message)
        for child in parent.children:
            if isinstance(child, str) or _name(child) in children:
                yield child
            else:
                name = _name(child).rpartition(" ")[2]
                hint = "" if name in children else did_you_mean(name, children)
                message = f"<{name}> cannot stand in <{_name(parent)}>{hint}"
                self._report.error(child.location, message)

    def _elements(self, parent: Element) -> list[Element]:
        children = list(self._children(parent))
        if any(isinstance(child, str) and child.strip() for child in children):
            message = f"words cannot stand directly in <{_name(parent)}>"
            self._report.error(parent.location, message)
        return [child for child in children if isinstance(child, Element)]

    def _content(self, parent: Element) -> Expansion:
        items = []
        for child in self._children(parent):
            if isinstance(child, str):
                if child.count('"') % 2:
                    self._report.error(parent.location, "a quote here is not closed")
                items.append(tokens(child.replace('"', " ")))
            elif _name(child) != "example":
                items.append(self._expansion(child))
        return sequence(items)

    def _expansion(self, element: Element) -> Expansion:
        name, attributes, where = _name(element), element.attributes, element.location
        if name == "one-of":
            return self._one_of(element)
        if name == "ruleref":
            return self._reference(element)
        if name != "item":
            text = self._text(element)
            return self._document.tag(text, where) if name == "tag" else tokens(text)
        item = self._content(element)
        if "repeat" not in attributes:
            return item
        chance = attributes.get("repeat-prob")
        return read_repeat(item, attributes["repeat"], chance, where, self._report)

    def _one_of(self, element: Element) -> Expansion:
        items: list[Expansion] = []
        weights: list[float | None] = []
        tags: list[list[Expansion]] = [[]]  # before each item, and after the last
        for child in self._elements(element):
            if _name(child) == "tag":
                tags[-1].append(self._expansion(child))
                continue
            items.append(self._expansion(child))
            tags.append([])
            text = child.attributes.get("weight")
            weights.append(
                None
                if text is None
                else read_weight(text, child.location, self._report)
            )
        if not items:
            self._report.error(element.location, "<one-of> needs an <item>")
            return NULL
        before, after = tags[0], tags[-1]
        meant = "all the items"
        if any(tags[1:-1]) and before and not after:
            items = [sequence([*own, item]) for own, item in zip(tags, items)]
            meant, before = "the item after it", []
        elif any(tags[1:-1]):
            items = [sequence([item, *own]) for own, item in zip(tags[1:], items)]
            meant, after = "the item before it", []
        if any(tags):
            message = f"a <tag> directly in <one-of> is taken to belong to {meant}"
            self._report.warning(element.location, message)
        return sequence([*before, choice(items, weights), *after])

    def _reference(self, element: Element) -> Expansion:
        self._elements(element)
        attributes, where = element.attributes, element.location
        if ("uri" in attributes) == ("special" in attributes):
            self._report.error(where, "<ruleref> takes either uri or special")
            return NULL
        if "special" in attributes:
            return special_rule(attributes["special"], where, self._report)
        address, _, name = attributes["uri"].strip().partition("#")
        return Reference(name, address, where, attributes.get("type", "").strip())
