"""The state of a conversation as JSON, and the check of one that comes back."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from .command import Command
from .script import Script

_STATE_VERSION = 1
# A list stands for a list of its one item, a tuple for a list of exactly its items, and
# a dict for one whose values are all like its one value.
_COMMAND_LAYOUT = {
    "concepts": [str],
    "listed": [(str, str)],
    "confirming": [str],
    "slots": {"": object},
    "phrases": {"": [(str, str)]},
    "parts": {"": {"": [str]}},
}


def saved_state(waiting: Command | None, history: Sequence[Command]) -> str:
    state = {
        "version": _STATE_VERSION,
        "waiting": waiting and waiting._asdict(),
        "history": [command._asdict() for command in history],
    }
    return json.dumps(state)


def restored_state(text: str, script: Script) -> tuple[Command | None, list[Command]]:
    try:
        state = json.loads(text)
        if state["version"] != _STATE_VERSION:
            raise ValueError(f"its version is not {_STATE_VERSION}")
        history = list(map(_restored_command, state["history"]))
        waiting = state["waiting"] and _restored_command(state["waiting"])
    except (KeyError, TypeError, ValueError, RecursionError) as error:
        raise ValueError(f"this is not a saved dialogue: {error}") from None
    for name in [*waiting.concepts[:1], *waiting.confirming] if waiting else ():
        if name not in script.concepts:
            raise ValueError(f"the saved dialogue waits in {name}, which is not here")
    return waiting or None, history


def _restored_command(fields: dict[str, Any]) -> Command:
    command = Command(**fields)
    for name, layout in _COMMAND_LAYOUT.items():
        if not (_is_laid_out(fields[name], layout) and command.concepts):
            raise ValueError(f"a command's {name} are malformed")
    return command


def _is_laid_out(value: Any, layout: Any) -> bool:
    if isinstance(layout, type):
        return isinstance(value, layout)
    if isinstance(layout, dict):
        return isinstance(value, dict) and _is_laid_out([*value.values()], [layout[""]])
    if not isinstance(value, list):
        return False
    layouts = layout if isinstance(layout, tuple) else layout * len(value)
    return len(value) == len(layouts) and all(map(_is_laid_out, value, layouts))
