"""A conversation: at most one command that waits, and the last few that were done."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, Generic, Literal, NamedTuple, TypeVar, cast

from ..core.errors import ParseError
from ..core.suggestions import nearest_spelling
from ..meaning.api import BaseParser
from ..meaning.frame import Frame
from .command import Command, Commands
from .replies import Replies
from .saving import restored_state, saved_state
from .script import SAID_CANCEL, SAID_NO, Script

_Talker = TypeVar("_Talker", bound=BaseParser)
_Status = Literal["ask", "confirm", "done", "cancelled", "rejected"]
# A repaired reading that is less sure than this may not be what was meant.
_SURE_REPAIR = 0.5


class Turn(NamedTuple):
    """What came of something said.

    `question` is the one that is open now, and `slot` what it asks for. `result` is the
    handler's. `error` says where a rejected sentence went wrong, if it did not parse.
    """

    status: _Status
    concept: str | None
    slots: dict[str, Any]
    question: str | None = None
    slot: str | None = None
    result: Any = None
    error: ParseError | None = None


class Dialogue(Generic[_Talker]):
    """Asks for what commands lack, and hands them to their handlers."""

    def __init__(self, script: Script, history: int) -> None:
        self._script = script
        self._commands = Commands(script)
        self._handlers: dict[str, Callable[..., Any]] = {}
        self._waiting: Command | None = None
        self._history: deque[Command] = deque(maxlen=history)

    def on(self, concept: str, handler: Callable[..., Any]) -> None:
        """Have a concept's commands done by a function that takes the slots by name."""
        known = [kind for c in self._script.concepts.values() for kind in c.kinds]
        if concept not in known:
            near = nearest_spelling(str(concept), known)
            names = ", ".join(self._script.commands)
            hint = f"did you mean {near}?" if near else f"there are: {names}"
            raise ValueError(f"no command has the concept {concept!r}; {hint}")
        if not callable(handler):
            raise TypeError(f"the handler for {concept} must be a function")
        self._handlers[concept] = handler

    @property
    def parser(self) -> _Talker:
        """A parser for exactly what may be said now."""
        replies = self._replies()
        return cast(_Talker, replies.parser if replies else self._script.parser)

    @property
    def question(self) -> str | None:
        """The question that is open."""
        return self._turn("ask", self._waiting).question

    @property
    def history(self) -> list[Turn]:
        """The commands that were done, the latest last, without their results."""
        return [self._turn("done", command) for command in self._history]

    def say(self, said: Any) -> Turn:
        """Take a text, a sequence of words, a reading, or what a listener heard.

        Of a list of readings, the first that fits is taken. If a handler raises, the
        dialogue stays as it was.
        """
        attempts = _attempts(said)
        for attempt in attempts:
            meaning = self._meaning(attempt)
            if isinstance(meaning, Frame):
                command = self._commands.of(meaning)
                return self._pursue(self._commands.recalling(command, self._history))
            if isinstance(meaning, Command):
                return self._pursue(meaning)
            if meaning in (SAID_NO, SAID_CANCEL):
                return self.cancel()
            # A yes must have been said, and not made up by a repair.
            if meaning and self._waiting and not getattr(attempt, "supplied", ()):
                return self._do(self._waiting)
        turn = self._turn("rejected", self._waiting)
        try:
            self.parser.parse(_sentence_of(attempts[0]) if attempts else "")
        except ParseError as error:
            return turn._replace(error=error)
        return turn

    def cancel(self) -> Turn:
        """Drop the command that waits, as after a silence."""
        command, self._waiting = self._waiting, None
        return self._turn("cancelled", command)

    def save(self) -> str:
        """The command that waits and the history, as JSON."""
        return saved_state(self._waiting, self._history)

    def restore(self, state: str) -> None:
        """Go on from what `save` gave. Handlers stay. Raises `ValueError`."""
        waiting, history = restored_state(state, self._script)
        if waiting and not self._commands.question(waiting):
            raise ValueError("the saved dialogue waits in a question that is not here")
        self._waiting, self._history = waiting, deque(history, self._history.maxlen)

    def _replies(self) -> Replies | None:
        question = self._waiting and self._commands.question(self._waiting)
        if not (self._waiting and question):
            return None
        return Replies(self._script, self._commands, self._waiting, question[0])

    def _meaning(self, attempt: Any) -> Command | Frame | str | None:
        sentence, replies = _sentence_of(attempt), self._replies()
        if getattr(attempt, "missing", None):
            return self._unfinished(attempt)
        if replies:
            return replies.meaning(sentence)
        try:
            return self._script.parser.parse(sentence)
        except ParseError:
            return None

    def _unfinished(self, reading: Any) -> Frame | None:
        """A repaired command that lacks obligatory slots, if it can ask for them."""
        frame: Frame | None = reading.frame
        if frame is None or frame.concept not in self._script.commands:
            return None
        roles = self._commands.roles(self._commands.of(frame))
        asked = {role.name for _, role in roles if role.ask is not None}
        return frame if asked.issuperset(reading.missing) else None

    def _pursue(self, command: Command) -> Turn:
        question = self._commands.question(command)
        if question is None:
            return self._do(command)
        self._waiting = command
        return self._turn("confirm" if question[0] is None else "ask", command)

    def _do(self, command: Command) -> Turn:
        kinds = (k for c in command.concepts for k in self._script.concept(c).kinds)
        handler = next((self._handlers[k] for k in kinds if k in self._handlers), None)
        result = None if handler is None else handler(**_own_copy(command.slots))
        self._waiting = None
        self._history.append(command)
        return self._turn("done", command)._replace(result=result)

    def _turn(self, status: _Status, command: Command | None) -> Turn:
        if command is None:
            return Turn(status, None, {})
        is_open = command is self._waiting
        slot, text = (is_open and self._commands.question(command)) or (None, None)
        return Turn(status, command.concepts[0], _own_copy(command.slots), text, slot)


def _attempts(said: Any) -> list[Any]:
    """The texts, word lists, frames and readings to try, in order."""
    if isinstance(said, (str, Frame)) or hasattr(said, "words"):
        said = [said]
    else:
        said = [] if said is None else list(said)
        if said and all(isinstance(word, str) for word in said):
            return [said]
    for item in said:
        if not (isinstance(item, (str, Frame)) or hasattr(item, "words")):
            kind = type(item).__name__
            raise TypeError(f"say takes a text, words or readings, but not {kind}")
    return [
        one for one in said if not _is_repaired(one) or one.confidence >= _SURE_REPAIR
    ]


def _is_repaired(attempt: Any) -> bool:
    return bool(getattr(attempt, "skipped", ()) or getattr(attempt, "supplied", ()))


def _sentence_of(attempt: Any) -> str | Sequence[str]:
    """The text as it was typed, where that is known, and else the words."""
    if isinstance(attempt, (str, list)):
        return attempt
    frame = attempt if isinstance(attempt, Frame) else getattr(attempt, "frame", None)
    typed = getattr(frame._words, "typed", None) if frame else None
    if typed and not _is_repaired(attempt):
        return str(typed)
    return list(attempt._words if isinstance(attempt, Frame) else attempt.words)


def _own_copy(slots: dict[str, Any]) -> dict[str, Any]:
    """So that a caller who changes a list or dict in them does not change the state."""
    return {
        name: value.copy() if type(value) in (list, dict) else value
        for name, value in slots.items()
    }
