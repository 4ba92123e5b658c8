"""Frames for a plain grammar whose rules have actions, which give them slots.

A rule's meaning is its tags, which are strings, and its actions, which are lists that
begin with their name. A subclass interprets them, and sees the tree as a stream.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..core.lexicon import Lexicon
from ..core.tree import Derivation
from ..text.forms import numeral_value, unscaled
from .frame import Frame
from .plain_frames import PlainFrames

# The action of a rule whose only child is a number in words. It has the scale.
NUMERAL_ACTION = "numeral"
# A rule begins or ends, with its frame if it has one; words are heard, with their
# value if they have one; or an action is due.
BEGINS, ENDS, HEARD, ACTS = range(4)
TreeEvent = tuple[int, Any, Any]


class ActionFrames(PlainFrames):
    def frame(self, tree: Derivation, words: Sequence[str], lexicon: Lexicon) -> Frame:
        frames: list[Frame] = []
        root = self._built(tree, words, lexicon, frames)
        self._interpret(root, _tree_events(tree, words, lexicon, iter(frames)))
        return root

    def _interpret(self, root: Frame, events: Iterator[TreeEvent]) -> None:
        raise NotImplementedError


def _tree_events(
    tree: Derivation, words: Sequence[str], lexicon: Lexicon, frames: Iterator[Frame]
) -> Iterator[TreeEvent]:
    """In spoken order, with a rule's actions just before its end."""
    tables = lexicon.tables
    pending: list[TreeEvent] = [(BEGINS, tree, None)]
    while pending:
        kind, node, _ = event = pending.pop()
        if kind != BEGINS:
            yield event
        else:
            lhs, rhs, meaning = tables.rules[node[0]]
            actions = [item for item in meaning or () if isinstance(item, list)]
            if actions and actions[0][0] == NUMERAL_ACTION:
                value = unscaled(numeral_value(node[3][0], tables.rules), actions[0][1])
                yield HEARD, words[node[1] : node[2]], value
                continue
            frame = next(frames) if tables.concepts[lhs] else None
            yield BEGINS, frame, None
            pending.append((ENDS, frame, None))
            pending += [(ACTS, action, None) for action in reversed(actions)]
            for child, symbol in zip(reversed(node[3]), reversed(rhs)):
                if child[0] < 0:
                    pending.append(_heard(symbol, words[child[1] : child[2]], lexicon))
                else:
                    pending.append((BEGINS, child, None))


def _heard(terminal: int, own: Sequence[str], lexicon: Lexicon) -> TreeEvent:
    """Free text is passed over, since only GARBAGE takes it."""
    if terminal not in lexicon.classes:
        return HEARD, own, None
    if lexicon.tables.forms[terminal]["kind"] == "text":
        return HEARD, [], None
    entries = lexicon.classes[terminal].spelt(own)
    return HEARD, own, entries and entries[0].attributes.get("value")
