"""What may be said while a command waits, and what each such sentence does to it.

A sentence can have several readings. They are preferred in this order: an answer to the
question; yes, no or cancel; a command of another concept; other slots of the waiting
command; a command of its own concept; and last, free text that takes any words.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from ..core.errors import ParseError
from ..core.forest import Forest
from ..meaning.api import BaseParser
from ..meaning.frame import Frame
from .command import Command, Commands
from .script import (
    CORRECTED,
    CORRECTION_ROLE,
    SAID_CANCEL,
    SAID_INSTEAD,
    SAID_NO,
    SAID_YES,
    SEVERAL_SLOTS,
    Script,
    slot_goal,
)

_READINGS_OF_A_GOAL = 32


class Replies:
    def __init__(
        self, script: Script, commands: Commands, waiting: Command, asked: str | None
    ) -> None:
        """With no slot `asked` for, the command waits for a yes."""
        self._script = script
        self._commands = commands
        self._waiting = waiting
        self._asked = asked
        self._signals = [SAID_CANCEL] if asked else [SAID_YES, SAID_NO, SAID_CANCEL]
        self._instead = [name + SAID_INSTEAD for name in script.commands]
        self._answers: list[str] = []
        self._free: list[str] = []
        for concept, role in commands.roles(waiting):
            goal = slot_goal(concept, role.name)
            if not role.is_text:
                self._answers.append(goal)
            elif role.name == asked:
                self._free.append(goal)
            if role.name in waiting.slots:
                self._answers.append(goal + CORRECTED)
        self._answers += [name + SEVERAL_SLOTS for name in waiting.concepts]

    @property
    def parser(self) -> BaseParser:
        goals = [*self._signals, *self._answers, *self._script.commands]
        parser = self._script.parser_for([*goals, *self._instead, *self._free])
        assert parser
        return parser

    def meaning(self, said: str | Sequence[str]) -> Command | Frame | str | None:
        """The waiting command with more slots, a new command's frame, or a signal."""
        replies = self._frames(self._answers, said)
        # Free text is asked for, so another slot needs a word that points to it.
        answer = self._answer(r for r in replies if not (self._free and _is_bare(r)))
        new = self._new_command(said)
        if answer and self._asked in answer.slots:
            return answer
        for signal in self._frames(self._signals, said):
            return signal.concept
        if new and (answer is None or new.concept != self._waiting.concepts[0]):
            return new
        return answer or self._answer(self._frames(self._free, said))

    def _new_command(self, said: str | Sequence[str]) -> Frame | None:
        try:
            return self._script.parser.parse(said)
        except ParseError:
            frames = self._frames(self._instead, said)
            return next((frame.roles["command"] for frame in frames), None)

    def _answer(self, replies: Iterable[Frame]) -> Command | None:
        frames = sorted(replies, key=self._rank)
        filled = (self._commands.answered(self._waiting, frame) for frame in frames)
        return next(filter(None, filled), None)

    def _rank(self, reply: Frame) -> tuple[bool, int, list[int]]:
        """Few slots go before many. A correction is of the latest slot that it fits."""
        given = list(reversed(self._waiting.phrases))
        roles = [role for _, role in self._commands.roles(self._waiting)]
        roles.sort(key=lambda role: role.ask is None)
        lacking = [role.name for role in roles if role.name not in given]
        corrects = CORRECTION_ROLE in reply.roles
        order = given + lacking if corrects else lacking + given
        places = [[*order, name].index(name) for name in reply.slots]
        return corrects, len(places), places

    def _frames(self, goals: list[str], said: str | Sequence[str]) -> Iterator[Frame]:
        parser = self._script.parser_for(goals)
        if parser is None:
            return
        engine = parser._engine
        try:
            words = engine.scanner.walk(said, True).words
        except ParseError:
            return
        # Goal by goal, so that the many readings of one cannot crowd out another.
        forest = engine.forest(words)
        for ((rule, _, start, end),) in forest._packing.options(forest._roots[0]):
            root = (engine.tables.rules[rule].rhs[0], -1, start, end)
            trees = Forest(forest._packing, [root])._derivations()
            for tree in islice(trees, _READINGS_OF_A_GOAL):
                yield engine.frames.frame(
                    (rule, start, end, [tree]), words, engine.lexicon
                )


def _is_bare(reply: Frame) -> bool:
    parts = [part for _, part, _ in reply._risen()]
    return bool(sum(part.end - part.start for part in parts) == reply.end - reply.start)
