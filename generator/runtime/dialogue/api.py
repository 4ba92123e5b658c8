"""A parser's function for conversations."""

from __future__ import annotations

from ..meaning.api import BaseParser, _Self
from .conversation import Dialogue, Turn
from .script import Script


class DialogueParser(BaseParser):
    def dialogue(self: _Self, *, history: int = 100) -> Dialogue[_Self]:  # noqa: PYI019
        """A new conversation, which remembers the last `history` commands."""
        if "_script" not in vars(self):
            vars(self)["_script"] = Script(self)
        return Dialogue(vars(self)["_script"], history)

    # Last, so that the annotations above mean the classes and not these attributes.
    Dialogue = Dialogue
    Turn = Turn
