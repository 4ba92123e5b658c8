"""A command as far as it is known. It is plain data, and is replaced, never changed.

Each spoken slot keeps its phrase. So a value is checked for a new place by parsing
that phrase again, and the grammar alone decides on `where`, `agree` and `require`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..core.errors import ParseError
from ..meaning.frame import Frame
from .script import (
    ALL_ROLES,
    RECALLED,
    RoleScript,
    Script,
    role_mark,
    slot_goal,
    worded,
)


class Command(NamedTuple):
    # Its own concept, then those of its plain parts.
    concepts: list[str]
    # The (concept, slot) of each of their slots, in the order of the questions.
    listed: list[list[str]]
    # The concepts in it that want a yes.
    confirming: list[str]
    slots: dict[str, Any]
    # By slot, the latest last: its phrases, each with how a question shows it.
    phrases: dict[str, list[list[str]]]
    # By concept and role: the phrases of plain parts that are tied to a slot.
    parts: dict[str, dict[str, list[str]]]


class Commands:
    """Makes commands from frames, and fills them."""

    def __init__(self, script: Script) -> None:
        self._script = script
        forms = script.parser._engine.tables.forms.values()
        self._numbers = {form["name"] for form in forms if form["kind"] == "number"}
        marks = (form["decimal_mark"] for form in forms if form["kind"] == "number")
        self._decimal_mark: str = next(marks, ".")

    def of(self, frame: Frame) -> Command:
        command = Command([], [], [], dict(frame.slots), self._phrases(frame), {})
        pending: list[Any] = [frame]
        while pending:
            item = pending.pop()
            if isinstance(item, Frame):
                pending += reversed(self._enter(item, command))
            else:
                command.listed.append(item)
        below = [frame]
        for part in below:
            below += [inner for role in part.roles for inner in _spoken(part, role)]
        for name in dict.fromkeys(part.concept for part in below):
            if self._script.concept(name).confirm is not None:
                command.confirming.append(name)
        return command

    def _enter(self, frame: Frame, command: Command) -> list[Any]:
        """Note a frame. Gives its slots and the frames of its parts, as listed."""
        name, concept = frame.concept, self._script.concept(frame.concept)
        command.concepts.append(name)
        slots = {role.name for role in concept.roles if role.is_slot}
        if concept.tied:
            command.parts[name] = {
                role: list(map(_phrase_text, _spoken(frame, role)))
                for role in concept.tied
                if role not in slots
            }
        items: list[Any] = []
        for role in concept.roles:
            items += [[name, role.name]] if role.is_slot else _spoken(frame, role.name)
        return items

    def roles(self, command: Command) -> list[tuple[str, RoleScript]]:
        return [
            (concept, role)
            for concept, slot in command.listed
            for role in self._script.concept(concept).roles
            if role.name == slot
        ]

    def question(self, command: Command) -> tuple[str | None, str] | None:
        """The slot to ask for, or None to have it confirmed, and the question."""
        shown = {name: str(value) for name, value in command.slots.items()}
        for name, phrases in command.phrases.items():
            shown[name] = ", ".join(text for _, text in phrases)
        for _, role in self.roles(command):
            if role.ask is not None and role.name not in command.slots:
                return role.name, worded(role.ask, shown)
        asked = [self._script.concept(name).confirm for name in command.confirming]
        texts = dict.fromkeys(worded(text, shown) for text in asked if text is not None)
        return (None, " ".join(texts)) if texts else None

    def answered(self, command: Command, reply: Frame) -> Command | None:
        """The command with a reply's slots, or None if they do not go with the rest."""
        phrases = self._phrases(reply)
        slots = {name: reply.slots[name] for name in phrases}
        return self._filled(command, slots, phrases) if slots else None

    def recalling(self, command: Command, history: Sequence[Command]) -> Command:
        """The command with the last values of its unspoken slots, where those fit."""
        for concept, role in self.roles(command):
            name = role.name
            if not role.recall or name in command.phrases:
                continue
            last = next((old for old in reversed(history) if name in old.slots), None)
            if last is None:
                continue
            value = last.slots[name]
            # A default or a computed slot has no words, but may be spelt as its value.
            said = [phrase for phrase, _ in last.phrases.get(name, ())] or [str(value)]
            again = self._parsed(slot_goal(concept, name) + RECALLED, " ".join(said))
            if again and again.slots.get(name) in (value, [value]):
                command = self.answered(command, again) or command
        return command

    def _filled(
        self, old: Command, slots: dict[str, Any], phrases: dict[str, list[list[str]]]
    ) -> Command | None:
        earlier = {
            name: said for name, said in old.phrases.items() if name not in slots
        }
        new = old._replace(slots={**old.slots, **slots}, phrases={**earlier, **phrases})
        for name, parts in new.parts.items():
            concept = self._script.concept(name)
            if slots.keys().isdisjoint(concept.tied):
                continue
            said = {slot: [p for p, _ in pairs] for slot, pairs in new.phrases.items()}
            said.update(parts)
            sentence = [
                f"{role_mark(index)} {phrase}"
                for index, role in enumerate(concept.tied)
                for phrase in said.get(role, ())
            ]
            whole = self._parsed(name + ALL_ROLES, " ".join(sentence))
            if whole is None:
                return None
            for slot in concept.computed:
                new.slots.pop(slot, None)
                if slot in whole.slots:
                    new.slots[slot] = whole.slots[slot]
        return new

    def _parsed(self, goal: str, text: str) -> Frame | None:
        parser = self._script.parser_for([goal])
        try:
            return parser.parse(text) if parser else None
        except ParseError:
            return None

    def _phrases(self, frame: Frame) -> dict[str, list[list[str]]]:
        found: dict[str, list[list[str]]] = {}
        for name, part, _ in frame._risen():
            if isinstance(part, Frame) and part.start < part.end:
                earlier = found.pop(name, []) if name in frame._lists else []
                found[name] = [*earlier, [_phrase_text(part), self._shown(part)]]
        return found

    def _shown(self, part: Frame) -> str:
        """Its value, unless that is a code such as the 1 of `on`, or has slots."""
        value = part.attributes.get("value")
        is_code = not (part.roles or part.concept in self._numbers)
        if isinstance(value, str):
            return value
        if value is None or isinstance(value, bool) or is_code:
            return _phrase_text(part) if part.roles else part.text
        return str(value).replace(".", self._decimal_mark)


def _spoken(frame: Frame, role: str) -> list[Frame]:
    filler = frame.roles.get(role, [])
    return [filler] if isinstance(filler, Frame) else list(filler)


def _phrase_text(part: Frame) -> str:
    span = None if part._spans else part.span
    return str(vars(part._words)["typed"][slice(*span)]) if span else part.text
