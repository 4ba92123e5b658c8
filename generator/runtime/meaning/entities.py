"""Slots as Rhasspy finds them: the words are rewritten, and a tag names a stretch.

An action applies to all that its own rule has put out so far.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from .actions import ACTS, BEGINS, ENDS, ActionFrames, TreeEvent
from .frame import Frame

CONVERTERS: dict[str, Callable[[Any], Any]] = {
    "int": int,
    "float": float,
    "bool": lambda token: str(token).lower() != "false" and token != 0,
    "lower": lambda token: str(token).lower(),
    "upper": lambda token: str(token).upper(),
}


class EntityFrames(ActionFrames):
    def _interpret(self, root: Frame, events: Iterator[TreeEvent]) -> None:
        # Each token, None if it cannot be converted, and whether a slot has taken it.
        tokens: list[tuple[Any, bool]] = []
        marks: list[int] = []
        slots = {}
        for kind, item, value in events:
            if kind == BEGINS:
                marks.append(len(tokens))
            elif kind == ENDS:
                marks.pop()
            elif kind != ACTS:
                tokens += [(t, False) for t in (item if value is None else [value])]
            elif item[0] == "say":
                tokens[marks[-1] :] = [(word, False) for word in item[1:]]
            elif item[0] == "convert":
                own = tokens[marks[-1] :]
                tokens[marks[-1] :] = [(_converted(item[1], t), s) for t, s in own]
            else:
                own = tokens[marks[-1] :]
                slots[item[1]] = _joined_tokens([t for t, taken in own if not taken])
                tokens[marks[-1] :] = [(token, True) for token, _ in own]
        root.slots = {name: value for name, value in slots.items() if value is not None}
        if (text := _joined_tokens([token for token, _ in tokens])) is not None:
            root.attributes["text"] = str(text)


def _converted(name: str, token: Any) -> Any:
    try:
        return None if token is None else CONVERTERS[name](token)
    except (KeyError, ValueError, TypeError, OverflowError):
        return None


def _joined_tokens(tokens: list[Any]) -> Any:
    if None in tokens:
        return None
    return tokens[0] if len(tokens) == 1 else " ".join(map(str, tokens))
