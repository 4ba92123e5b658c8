"""Reads Rhasspy's `sentences.ini`, with the slot files of its profile."""

from __future__ import annotations

import json
import re
from collections import defaultdict, deque
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from ..grammar.model import Grammar
from ..numerals.languages import Language, calendar_names, language_of
from ..runtime.core.graphs import components
from ..runtime.text.diagnostics import Location
from ..source.report import Report, Source, did_you_mean
from .expansions import Definition, Expansion, Reference, Unlisted, tokens
from .lowering import Lowering
from .rhasspy_syntax import SLOT, TemplateParser, action_of, one_of

_ENTITY_PART = "meaning/entities.EntityFrames"
_SECTION = re.compile(r"\[([^][\n]+)\][ \t]*(?:[#;].*)?")
_LANGUAGE = re.compile(r"^[#;][ \t]*language[ \t]*[:=][ \t]*([\w-]+)[ \t]*$", re.M)
_RULE = re.compile(r"([^=\n]*)=")
_CALENDAR = {"rhasspy/days": "days", "rhasspy/months": "months"}


def read_rhasspy(path: Path, goal: str | None, report: Report) -> Grammar:
    reader = _Reader(report.read(path), report)
    report.check()
    if not reader.intents:
        raise report.fatal(reader.source.at(1), "no [Intent] here has a sentence")
    if goal is not None and goal not in reader.intents:
        hint = did_you_mean(goal, reader.intents)
        raise report.fatal(Location(str(path)), f"there is no intent {goal}{hint}")
    lowering = _Linking(reader, report).lowering
    report.check()
    goals = {n: d.location for n, d in reader.intents.items() if goal in (None, n)}
    return lowering.grammar(path.stem, goals, (_ENTITY_PART,))


def _language(source: Source, report: Report) -> Language:
    """That of a comment, or of the profile's settings, or of its folder's name."""
    folder, where = source.path.absolute().parent, source.at(1)
    tag = folder.name if folder.parent.name == "profiles" else "en"
    if comment := _LANGUAGE.search(source.text):
        tag, where = comment[1], source.locate(comment.start(1))
    elif path := report.find([source.path.parent / "profile.json"]):
        with suppress(ValueError, LookupError, TypeError, RecursionError):
            tag = str(json.loads(report.read(path).text)["language"])
    try:
        return language_of(tag)
    except ValueError as error:
        if comment:
            report.error(where, str(error))
        else:
            report.warning(where, f"numbers are read in English: {error}")
        return language_of("en")


def _entries(text: str) -> Iterator[tuple[int, int]]:
    """The offsets of each line; a rule goes on in lines that are indented further."""
    start = end = 0
    rule_indent: int | None = None
    for line in re.finditer(r"^([^\S\n]*)([^\s#;].*)", text, re.M):
        goes_on = rule_indent is not None and len(line[1]) > rule_indent
        if not goes_on or "=" in line[2]:
            yield from [(start, end)] * (start < end)
            start, rule_indent = line.start(2), len(line[1]) if "=" in line[2] else None
        end = line.end()
    yield from [(start, end)] * (start < end)


class _Reader:
    """`intents` are the sections that have sentences."""

    def __init__(self, source: Source, report: Report) -> None:
        self.source = source
        self.language = _language(source, report)
        self.rules: dict[tuple[str, str], Definition] = {}
        self._report = report
        self._parser = TemplateParser(source, self.language, report)
        sentences: dict[str, list[Expansion]] = defaultdict(list)
        places: dict[str, Location] = {}
        intent = None
        for start, end in _entries(source.text):
            where = source.locate(start)
            if section := _SECTION.fullmatch(source.text[start:end].rstrip()):
                places.setdefault(intent := section[1].strip(), where)
            elif intent is None:
                raise report.fatal(where, "expected an intent, such as [GetTime]")
            elif rule := _RULE.match(source.text, start, end):
                self._define(intent, rule, end)
            else:
                if source.text[start] == "[":
                    message = "Rhasspy takes this [ for an intent's; write \\["
                    report.warning(where, message)
                sentences[intent].append(self._parser.template(start, end))
        self.intents = {
            name: Definition(one_of(templates), True, places[name])
            for name, templates in sentences.items()
        }

    def _define(self, intent: str, head: re.Match[str], end: int) -> None:
        name, where = head[1].strip(), self.source.locate(head.start())
        if not re.fullmatch(r"[^][(){}<>|]+", name):
            self._report.error(where, "a line with = is a rule, as in name = words")
        elif not self.source.text[head.end() : end].strip():
            self._report.error(where, f"the rule {name} is empty")
        elif known := self.rules.get((intent, name)):
            message = f"this replaces the rule {name} of line {known.location.line}"
            self._report.warning(where, message)
        template = self._parser.template(head.end(), end)
        self.rules[intent, name] = Definition(template, False, where)


class _Linking:
    """Lowers the intents, the rules and the slots that they use."""

    def __init__(self, reader: _Reader, report: Report) -> None:
        self.lowering = Lowering(reader.intents, reader.source.at(1), report)
        self._reader = reader
        self._report = report
        self._names: dict[tuple[str, ...], str] = {}
        self._slots: dict[str, tuple[Definition, bool]] = {}
        self._uses: dict[str, dict[str, Reference]] = defaultdict(dict)
        # Each nonterminal to define, with the intent whose rules it sees.
        self._pending = deque((n, n, d) for n, d in reader.intents.items())
        for (intent, name), definition in reader.rules.items():
            self._nonterminal((intent, name), intent, definition)
        while self._pending:
            name, intent, definition = self._pending.popleft()
            resolve = partial(self._resolve, name, intent)
            self.lowering.define(name, definition, resolve, action_of)
        for cycle in list(components(list(self._uses), self._uses.__getitem__)):
            if back := next(filter(None, map(self._uses[cycle[0]].get, cycle)), None):
                report.error(back.location, f"{back.name} expands to itself")

    def _nonterminal(
        self, key: tuple[str, ...], intent: str, definition: Definition
    ) -> str:
        if key not in self._names:
            self._names[key] = self.lowering.rules.fresh(key[-1], key[-1])
            self._pending.append((self._names[key], intent, definition))
        return self._names[key]

    def _resolve(self, owner: str, intent: str, reference: Reference) -> str:
        key = reference.grammar or intent, reference.name
        if reference.grammar == SLOT:
            if reference.name not in self._slots:
                self._slots[reference.name] = self._slot(reference)
            definition, has_rules = self._slots[reference.name]
            scope = SLOT, intent * has_rules, reference.name
            name = self._nonterminal(scope, intent, definition)
        elif key in self._names:
            name = self._names[key]
        else:
            known = [r if i == intent else f"{i}.{r}" for i, r in self._reader.rules]
            others = [full for full in known if full.endswith(f".{reference.name}")]
            hint = did_you_mean(others[0] if others else reference.name, known)
            message = f"the rule {reference.name} is not defined in [{key[0]}]{hint}"
            self._report.error(reference.location, message)
            return owner
        self._uses[owner].setdefault(name, reference)
        return name

    def _slot(self, reference: Reference) -> tuple[Definition, bool]:
        """Its values, and whether they refer to rules. Without a file it is open."""
        name, where, language = (
            reference.name,
            reference.location,
            self._reader.language,
        )
        values: list[Expansion] = [Unlisted(name)]
        has_rules = False
        if {"", ".", ".."} & set(re.split(r"[/\\]", name)) or "\0" in name:
            self._report.error(where, f"${name} names no file in the folder slots")
        elif path := self._report.find(
            [self._reader.source.path.parent / "slots" / name]
        ):
            source = self._report.read(path, where)
            parser = TemplateParser(source, language, self._report)
            lines = re.finditer(r"^[^\S\n]*[^\s#;].*", source.text, re.M)
            values = [parser.template(*line.span()) for line in lines]
            has_rules = "<" in source.text
        elif name in _CALENDAR:
            values = list(map(tokens, calendar_names(language, _CALENDAR[name])))
        return Definition(one_of(values), False, where), has_rules
