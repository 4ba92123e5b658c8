"""Frames: what a sentence means. They nest to any depth."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

from ..core.lexicon import Lexicon
from ..core.tables import Tables
from ..core.tree import Derivation
from ..text.sentence import typed_span


class Frame:
    """A concept over the words `start` to `end` of a sentence.

    `roles` maps a role to its frame, or to a list of frames if it can repeat.
    """

    __slots__ = (
        "_computed",
        "_lists",
        "_reports",
        "_slots",
        "_spans",
        "_words",
        "attributes",
        "concept",
        "end",
        "roles",
        "start",
    )

    def __init__(
        self, concept: str, words: Sequence[str], start: int, end: int
    ) -> None:
        self.concept = concept
        self._words = words
        self.start = start
        self.end = end
        self.roles: dict[str, Any] = {}
        self.attributes: dict[str, Any] = {}
        # What `slots` is made from: (name, frame or value, is a default). A frame
        # without a name is a plain part, whose own slots rise.
        self._reports: list[tuple[str | None, Any, bool]] = []
        self._lists: Collection[str] = ()
        self._computed: Sequence[str] = ()  # these slots hide their namesakes below
        self._slots: dict[str, Any] | None = None
        self._spans: list[tuple[int, int]] | None = None  # if it is discontinuous

    @property
    def text(self) -> str:
        """The words, as the grammar spells them."""
        if self._spans is None:
            return " ".join(self._words[self.start : self.end])
        return " ".join(w for start, end in self._spans for w in self._words[start:end])

    @property
    def span(self) -> tuple[int, int] | None:
        """Its offsets in the text that was parsed; None for a sequence of words."""
        return typed_span(self._words, self.start, self.end)

    @property
    def slots(self) -> dict[str, Any]:
        """The values of its slots, and of those below its plain parts."""
        if self._slots is not None:
            return self._slots
        for name, part, _ in self._reports:
            if name is None or (isinstance(part, Frame) and part._reports):
                break
        else:  # There are no slots below.
            self._slots = _slot_values(self._reports, self._lists)
            return self._slots
        needed = [(self, self._risen())]
        for _, reports in needed:
            for _, part, _ in reports:
                if isinstance(part, Frame) and part._reports and part._slots is None:
                    needed.append((part, part._risen()))
        for frame, reports in reversed(needed):
            slots = frame._slots = _slot_values(reports, frame._lists)
        return slots

    @slots.setter
    def slots(self, slots: dict[str, Any]) -> None:
        self._slots = slots

    def _risen(self) -> list[tuple[Any, Any, bool]]:
        found = []
        hidden: frozenset[str] = frozenset()
        pending = [(report, self, hidden) for report in reversed(self._reports)]
        while pending:
            report, owner, hidden = pending.pop()
            if report[0] is None:
                part = report[1]
                if owner._computed:
                    hidden = hidden.union(owner._computed)
                pending += [(below, part, hidden) for below in reversed(part._reports)]
            elif report[0] not in hidden:
                found.append(report)
        return found

    def _cover(self, start: int, end: int) -> None:
        """Add a later stretch of words, with a gap before it or not."""
        if start < end:
            if self._spans is None:
                self._spans, self.start = [], start
            self._spans.append((start, end))
            self.end = end

    def as_dict(self) -> dict[str, Any]:
        """The frame and all below it as plain dicts and lists."""
        root: dict[str, Any] = {}
        pending = [(self, root)]
        while pending:
            frame, plain = pending.pop()
            roles: dict[str, Any] = {}
            for role, filler in frame.roles.items():
                if isinstance(filler, list):
                    roles[role] = [{} for _ in filler]
                    pending += zip(filler, roles[role])
                else:
                    roles[role] = {}
                    pending.append((filler, roles[role]))
            plain.update(concept=frame.concept, text=frame.text, roles=roles)
            plain.update(attributes=frame.attributes, slots=frame.slots)
        return root

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Frame):
            return NotImplemented
        return _equal_at_any_depth(
            [self.text, self.slots, self], [other.text, other.slots, other]
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return frame_from_nodes, (_frame_nodes(self),)

    def __repr__(self) -> str:
        return f"<Frame {self.concept} {self.text!r}>"


class Frames:
    """Makes frames from trees; each kind of source has a subclass."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables

    def frame(self, tree: Derivation, words: Sequence[str], lexicon: Lexicon) -> Frame:
        raise NotImplementedError


def _slot_values(
    reports: list[tuple[Any, Any, bool]], lists: Collection[str]
) -> dict[str, Any]:
    slots: dict[str, Any] = {}
    for name, value, is_default in reports:
        if isinstance(value, Frame):
            part, value = value, value.attributes.get("value")
            if value is None:
                value = part._slots or part.text
        if name in lists:
            slots.setdefault(name, []).append(value)
        elif not (is_default and name in slots):
            slots[name] = value
    return slots


def _equal_at_any_depth(first: Any, second: Any) -> bool:
    pending = [(first, second)]
    while pending:
        left, right = pending.pop()
        if isinstance(left, Frame) and isinstance(right, Frame):
            left, right = (
                [f.concept, f.start, f.end, f.attributes, f.roles]
                for f in (left, right)
            )
        if isinstance(left, dict) and isinstance(right, dict):
            if left.keys() != right.keys():
                return False
            pending += [(value, right[key]) for key, value in left.items()]
        elif isinstance(left, list) and isinstance(right, list):
            if len(left) != len(right):
                return False
            pending += zip(left, right)
        elif left != right:
            return False
    return True


def _frame_nodes(root: Frame) -> list[tuple[str, Any]]:
    """All that a frame holds as (kind, content), with indices in place of nesting."""
    objects: list[Any] = [root]
    indices = {id(root): 0}

    def index(value: Any) -> int:
        if id(value) not in indices:
            indices[id(value)] = len(objects)
            objects.append(value)
        return indices[id(value)]

    nodes: list[tuple[str, Any]] = []
    for value in objects:
        if isinstance(value, Frame):
            fields = [getattr(value, name) for name in Frame.__slots__]
            fields[Frame.__slots__.index("_reports")] = [*map(list, value._reports)]
            nodes.append(("frame", [index(field) for field in fields]))
        elif type(value) is dict:
            nodes.append(("dict", {key: index(item) for key, item in value.items()}))
        elif type(value) is list:
            nodes.append(("list", [index(item) for item in value]))
        else:
            nodes.append(("value", value))
    return nodes


def frame_from_nodes(nodes: list[tuple[str, Any]]) -> Frame:
    """The inverse of `_frame_nodes`."""
    makers: dict[str, Any] = {"frame": lambda: Frame("", (), 0, 0), "dict": dict}
    objects = [
        content if kind == "value" else makers.get(kind, list)()
        for kind, content in nodes
    ]
    for target, (kind, content) in zip(objects, nodes):
        if kind == "frame":
            for name, index in zip(Frame.__slots__, content):
                setattr(target, name, objects[index])
        elif kind == "dict":
            target.update({key: objects[index] for key, index in content.items()})
        elif kind == "list":
            target.extend(objects[index] for index in content)
    root: Frame = objects[0]
    return root
