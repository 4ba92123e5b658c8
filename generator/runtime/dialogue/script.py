"""What a network says about dialogue, and the parsers for the replies to its questions.

Replies have tables of their own, so that questions leave the plain parser as it is.
Their goals are the commands, the words for yes, no and cancel, and for each concept
its slots: one alone, or several together. What may be said in a state of the dialogue
is a choice among these goals.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ..core.rows import Memo, json_rows
from ..core.tables import Tables
from ..meaning.api import BaseParser

# The names of the replies' tables begin so, among those of the plain parser.
REPLY_TABLES = "replies/"
# A doubled brace, a slot's name in braces, or a stray brace.
PLACEHOLDER = re.compile(r"\{\{|\}\}|\{([^{}]*)\}|[{}]")
# No name in a network has a dot, so these are free: goals, and the ends of goals.
SAID_YES, SAID_NO, SAID_CANCEL = ".yes", ".no", ".cancel"
SEVERAL_SLOTS, ALL_ROLES, SAID_INSTEAD = "..several", "..roles", "..instead"
CORRECTED, RECALLED = "..corrected", "..recalled"
CORRECTION_ROLE = ".correction"


def slot_goal(concept: str, slot: str) -> str:
    return f"{concept}.{slot}"


def role_mark(index: int) -> str:
    """The word before a role's phrase, in a sentence of `ALL_ROLES`."""
    return f"<{index}>"


class RoleScript(NamedTuple):
    name: str
    is_slot: bool
    ask: str | None = None
    recall: bool = False
    is_text: bool = False  # whether any words at all would answer


class ConceptScript(NamedTuple):
    # Its name, and those of the concepts that it specialises.
    kinds: Sequence[str]
    # Its slots, and its plain parts that do not repeat.
    roles: Sequence[RoleScript] = ()
    confirm: str | None = None
    # The roles that agreement, requirements and computed slots tie to a slot.
    tied: Sequence[str] = ()
    computed: Sequence[str] = ()


def reply_tables(tables: Tables) -> Tables | None:
    kept = vars(tables.whole)
    if "_replies" not in kept:
        text = {
            name.removeprefix(REPLY_TABLES): rows
            for name, rows in tables.text.items()
            if name.startswith(REPLY_TABLES)
        }
        kept["_replies"] = text and Tables(dict(json_rows(text["words"])), text)
    return kept["_replies"] or None


class Script:
    """All conversations of one parser share it."""

    def __init__(self, parser: BaseParser) -> None:
        self.parser = parser
        tables = parser._engine.tables
        self._tables = reply_tables(tables)
        goals = [names for names, _, _ in tables.options["goals"]]
        self.commands: list[str] = [
            names[0]
            for names in goals
            if tables.goals is None or not set(names).isdisjoint(tables.goals)
        ]
        self.concepts = {names[0]: ConceptScript(names) for names in goals}
        self._goals: set[str] = set()
        if self._tables:
            self._goals = {names[0] for names, _, _ in self._tables.options["goals"]}
            for kinds, roles, *rest in json_rows(self._tables.text["concepts"]):
                roles = [RoleScript(*role) for role in roles]
                self.concepts[kinds[0]] = ConceptScript(kinds, roles, *rest)
        self._parsers = Memo(lambda goals: self._everything.with_goals(*goals))

    @cached_property
    def _everything(self) -> BaseParser:
        assert self._tables
        return self.parser._of(self._tables, self.parser._engine.lexicon.fillings)

    def parser_for(self, goals: Iterable[str]) -> BaseParser | None:
        """A parser for those of the goals that have a sentence, always the same one."""
        known = tuple(goal for goal in goals if goal in self._goals)
        return self._parsers[known] if known else None

    def concept(self, name: str) -> ConceptScript:
        return self.concepts.get(name) or ConceptScript([name])


def worded(question: str, shown: Mapping[str, Any]) -> str:
    """A question with its slots put in. One without a value takes its space along."""

    def put_in(match: re.Match[str]) -> str:
        return match[0][0] if match[1] is None else str(shown.get(match[1], "\0"))

    return re.sub(" ?\0", "", PLACEHOLDER.sub(put_in, question)).strip()
