"""From Home Assistant's sentences, in a file or a folder, to a grammar.

The start symbol chooses an intent, and an intent has a rule for each template. That
rule means (the row of its group of sentences, which of its edges are wildcards). The
rows of meaning are the lists' entries and then the groups.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from pathlib import Path
from typing import Any

from ..grammar.model import Grammar, Rule
from ..numerals.languages import language_of
from ..runtime.text.diagnostics import InputError, Location, input_error
from ..source.documents import Value, merge, read_document
from ..source.limits import MAX_RULES
from ..source.report import Report, did_you_mean
from .conditions import Conditions
from .helpers import Helpers
from .lists import Lists
from .scopes import USUAL_CLASSES, Scope, Terminals
from .templates import parse_template

SUFFIXES = (".yaml", ".yml", ".json")
_TOP_KEYS = "language intents lists expansion_rules skip_words settings responses"
_GROUP_KEYS = (
    "sentences slots response metadata requires_context excludes_context "
    "expansion_rules lists required_keywords settings"
)
_PARTS = ("home/engine.HomeEngine", "home/lexicon.HomeLexicon")


def folder_files(folder: Path) -> list[Path]:
    """The files of sentences in a folder and below it, but for hidden ones."""
    return sorted(
        path
        for path in folder.rglob("*")
        if path.suffix.lower() in SUFFIXES and path.is_file()
        if not any(part.startswith(".") for part in path.relative_to(folder).parts)
    )


def read_home(path: Path, goals: Sequence[str], report: Report) -> Grammar:
    """Raises `InputError`, or leaves errors in the report."""
    files = folder_files(path) if path.is_dir() else [path]
    if not files:
        raise input_error(str(path), "this folder has no .yaml or .json file")
    documents = [read_document(report.read(file)) for file in files]
    languages: dict[str, Value] = {}
    for document in documents:
        fields = document.fields("a file of sentences", _TOP_KEYS.split(), report)
        if fields.keys().isdisjoint(_TOP_KEYS.split()[1:]) and len(files) > 1:
            problem = "this file adds nothing; sentences stand under `intents`"
            report.warning(document.location, problem)
        if language := fields.get("language"):
            languages.setdefault(language.text("a language").lower(), language)
    if len(languages) > 1:
        (first, _), (_, second), *_ = languages.items()
        raise second.error(f"an earlier file is in {first}; a source has one language")
    file = os.path.basename(os.path.abspath(path))
    reader = _Reader(file, reduce(merge, documents), report)
    return reader.grammar(file if path.is_dir() else path.stem, goals)


class _Reader:
    def __init__(self, file: str, document: Value, report: Report) -> None:
        self._file = file
        self._document = document
        self._report = report
        self._fields = fields = document.fields("a file of sentences", (), report)
        setting = _table(fields, "settings").get("ignore_whitespace")
        self._solid = setting is not None and setting.truth("ignore_whitespace")
        self._options: dict[str, Any] = {"spaced": not self._solid}
        if "language" in fields:
            with suppress(ValueError):  # A range says so, if it matters.
                language = language_of(fields["language"].written)
                self._options["language"] = language.tag
                self._options["spaced"] &= language.spaced
        self._helpers = Helpers()
        self._terminals = Terminals(self._options["spaced"])
        self._lists = Lists(fields.get("language"), report)
        parts = self._helpers, self._terminals, self._lists, report
        self._scope = Scope(*_definitions(fields), parts)
        self._conditions = Conditions()
        self._groups: list[dict[str, Any]] = []
        self._rules: dict[Rule, None] = {}

    def grammar(self, name: str, goals: Sequence[str]) -> Grammar:
        intents = self._intents(goals)
        symbols = {intent: self._helpers.reserve(intent) for intent in intents}
        start = self._helpers.reserve("sentence")
        for intent, value in intents.items():
            self._rules[Rule(start, (symbols[intent],), location=value.location)] = None
            data = value.fields("an intent", ["data"], self._report).get("data")
            if data is None:
                self._report.error(value.location, f"the intent {intent} needs `data`")
            for group in data.items("data") if data else ():
                self._group(intent, symbols[intent], group)
        place = self._document.location
        self._scope.check_unused()
        rules = [*self._rules, *self._helpers.rules(place)]
        skipped = self._fields.get("skip_words")
        words = skipped.items("skip_words") if skipped else []
        settings = {
            "source": self._file,
            "skip_words": [word.text("a skip word") for word in words],
            "skip_inside_words": self._solid,
            "tests": self._conditions.tests,
            "first_group": len(self._lists.rows),
        }
        terminals = tuple(self._terminals.found.values())
        forms = [terminal.form for terminal in terminals if terminal.form]
        # A program can give every language the same home, whatever that one uses.
        fillable = {*USUAL_CLASSES} - {*_table(self._fields, "lists")}
        fillable.update(form["name"] for form in forms if form["kind"] == "words")
        self._options.update(fillable=sorted(fillable), home=settings)
        return Grammar(
            name,
            start,
            terminals,
            (start, *symbols.values(), *self._helpers.names.values()),
            tuple(rules),
            Location(place.file),
            meaning=[*self._lists.rows, *self._groups],
            goals=[([intent], symbol, None) for intent, symbol in symbols.items()],
            options=self._options,
            parts=_PARTS,
        )

    def _intents(self, goals: Sequence[str]) -> dict[str, Value]:
        intents = _table(self._fields, "intents")
        if not intents:
            raise self._report.fatal(
                self._document.location,
                "expected Home Assistant's sentences, but there are no `intents`",
            )
        for goal in goals:
            if goal not in intents:
                message = f"there is no intent {goal}{did_you_mean(goal, intents)}"
                raise self._report.fatal(self._fields["intents"].location, message)
        return {n: value for n, value in intents.items() if n in goals or not goals}

    def _group(self, intent: str, symbol: str, group: Value) -> None:
        fields = group.fields("a group of sentences", _GROUP_KEYS.split(), self._report)
        if "sentences" not in fields:
            self._report.error(group.location, "this group needs `sentences`")
            return
        if "required_keywords" in fields:
            problem = "required_keywords is ignored; the templates alone decide"
            self._report.warning(Location(group.location.file), problem)
        row = {"intent": intent, **self._conditions.of(fields)}
        if "response" in fields:
            row["response"] = fields["response"].text("a response")
        for key in ("slots", "metadata"):
            if _table(fields, key):
                row[key] = fields[key].plain()
        scope = self._scope.extended(*_definitions(fields))
        for sentence in fields["sentences"].items("sentences"):
            try:
                self._sentence(symbol, sentence, scope)
            except InputError as error:
                self._report.error(*error.diagnostics[-1][:2])
            if len(self._rules) + self._helpers.rule_count > MAX_RULES:
                message = f"the grammar passes the limit of {MAX_RULES:,} rules"
                raise self._report.fatal(sentence.location, message)
        self._groups.append(row)

    def _sentence(self, symbol: str, sentence: Value, scope: Scope) -> None:
        template = parse_template(sentence, "a sentence")
        choices = scope.lowering.choices(template)
        meaning = len(self._groups), scope.text_edges(template)
        for rhs in choices:
            self._rules[Rule(symbol, rhs, meaning, location=sentence.location)] = None


def _table(fields: dict[str, Value], key: str) -> dict[str, Value]:
    return fields[key].table(key) if key in fields else {}


def _definitions(fields: dict[str, Value]) -> tuple[dict[str, Value], dict[str, Value]]:
    return _table(fields, "expansion_rules"), _table(fields, "lists")
