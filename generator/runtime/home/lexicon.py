"""One home: the entries of its open classes, its intents, and its context."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import copy
from functools import cached_property
from typing import Any

from ..core.graphs import bit_set
from ..core.tables import Tables
from ..text.filling import FillableLexicon, function_attributes
from .moves import Moves
from .phrases import AFTER_DIGITS, ListedPhrase, PhraseIndex
from .readings import cleaned_text


class HomeLexicon(FillableLexicon):
    """The tables are never restricted, so that all homes warm one automaton."""

    goals: frozenset[str] | None = None
    context: Mapping[str, Any] | None = None

    def __init__(self, tables: Tables, fillings: Mapping[str, Any]) -> None:
        super().__init__(tables, fillings)
        shared = vars(tables)
        self.moves: Moves = shared.get("_moves") or shared.setdefault(
            "_moves", Moves(tables)
        )

    def changed(self, **fields: Any) -> HomeLexicon:
        """A copy with other `goals` or another `context`."""
        other = copy(self)
        vars(other).update(fields)
        return other

    def for_goals(self, goals: tuple[str, ...] | None) -> HomeLexicon:
        return self.changed(goals=goals and frozenset(goals))

    @property
    def effect(self) -> int:
        """That of the context. One that is not given yet has the keys of any value."""
        tests = self.moves.tests
        return tests.any_value if self.context is None else tests.effect(self.context)

    def _terminals_of(self, name: str) -> int:
        forms = self.tables.forms.items()
        return bit_set(
            t for t, f in forms if f["name"] == name and f["kind"] == "words"
        )

    @cached_property
    def entries(self) -> dict[str, list[ListedPhrase]]:
        """By open class that is filled with a list."""
        found: dict[str, list[ListedPhrase]] = {}
        for name, filling in self.fillings.items():
            if not callable(filling):
                mask = self._terminals_of(name)
                given = [(" ".join(words), extra) for words, extra in filling]
                found[name] = [
                    self.moves.entry(clean[1:], mask, {"value": text, **attributes})
                    for text, attributes in given
                    if (clean := cleaned_text(text))
                ]
        return found

    @cached_property
    def names(self) -> PhraseIndex:
        return PhraseIndex(
            entry for listed in self.entries.values() for entry in listed
        )

    @cached_property
    def functions(self) -> list[tuple[int, Callable[[str], Any]]]:
        """The terminals of each open class that a function fills."""
        fillings = self.fillings.items()
        return [(self._terminals_of(name), f) for name, f in fillings if callable(f)]

    def computed(self, word: str) -> list[ListedPhrase]:
        """The entries that functions make of a word."""
        found = [(mask, function_attributes(f, word)) for mask, f in self.functions]
        return [
            self.moves.entry(word, mask, {"value": word, **given})._replace(
                last=AFTER_DIGITS
            )
            for mask, given in found
            if given is not None
        ]

    def phrases_of(self, terminal: int) -> list[ListedPhrase]:
        form = self.tables.forms.get(terminal)
        if form and form["kind"] == "words":
            return self.entries.get(form["name"], [])
        return self.moves.phrases.get(terminal, [])

    def is_unlisted(self, terminal: int) -> bool:
        """Whether it takes words that are not among its phrases."""
        form = self.tables.forms.get(terminal)
        if form and form["kind"] == "words":
            return form["name"] not in self.entries
        return form is not None and form["kind"] != "values"

    def effects_of(self, terminal: int) -> frozenset[int]:
        """Those that its words can have. An unknown entry may have any context."""
        if not self.is_unlisted(terminal):
            return frozenset([phrase.effect for phrase in self.phrases_of(terminal)])
        is_class = self.tables.forms[terminal]["kind"] == "words"
        return frozenset([self.moves.tests.all_given if is_class else 0])

    def unlisted(self, terminals: int) -> dict[str, str]:
        return {
            form["name"]: form.get("description") or f"an entry of {form['name']}"
            for terminal, form in self.tables.forms.items()
            if terminals >> terminal & 1 and self.is_unlisted(terminal)
        }
