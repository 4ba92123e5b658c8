"""Frames for a network, in passes over a work list.

The first pass reads concepts and roles off the tree. Where words have attributes, the
features that each frame can show are then gathered upwards, one is chosen for each on
the way down, and the formulas are evaluated upwards.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from ..core.attributes import Features, Formula, evaluate_formula
from ..core.lexicon import Lexicon
from ..core.tables import Tables
from ..core.tree import Derivation
from .frame import Frame, Frames
from .shapes import OPEN_ENTRY, ConceptView, Meaning, Shape, ShapeStep, WordView

# A frame with its view and its tree.
_Instance = tuple[Frame, Any, Any]


class NetworkFrames(Frames):
    def __init__(self, tables: Tables) -> None:
        self._rules = tables.whole.rules
        self.meaning = Meaning(tables.whole)

    def frame(
        self,
        tree: Derivation,
        words: Sequence[str],
        lexicon: Lexicon,
        shape: int | None = None,
    ) -> Frame:
        """The frame of a sentence's tree, or of a subtree that has this shape."""
        if tree[0] in lexicon.tables.goal_shapes:
            shape, tree = lexicon.tables.goal_shapes[tree[0]], tree[3][0]
        instances: list[_Instance] = []
        root = self._structure(
            tree, words, self.meaning.goal if shape is None else shape, instances
        )
        if instances:
            self._choose_readings(instances, lexicon)
            for frame, view, _ in reversed(instances):
                if isinstance(view, ConceptView):
                    _complete_frame(frame, view)
        return root

    def _structure(
        self, tree: Any, words: Sequence[str], goal: int, instances: list[_Instance]
    ) -> Frame:
        """Concepts and roles. Unfinished frames join `instances`, parents first."""
        rules, shapes = self._rules, self.meaning.shapes
        pending: list[tuple[Frame, ConceptView, Shape, Any]] = []

        def enter(node: Any, row: Any) -> Frame:
            shape: Any = shapes[row]
            if shape.__class__ is Shape and shape.view is None:
                shape = shapes[shape.alternatives[rules[node[0]][2]][0][2]]
                node = node[3][0]
            view: Any = shape.view if shape.__class__ is Shape else shape
            frame = Frame(view.concept, words, node[1], node[2])
            if view is not shape:
                pending.append((frame, view, shape, node))
            if not view.bare:
                instances.append((frame, view, node))
            return frame

        root = enter(tree, goal)
        while pending:
            frame, view, shape, node = pending.pop()
            frame._lists = view.lists
            inner: dict[Any, tuple[Frame, ConceptView]] = {}
            for steps, (_, _, _, children) in self._steps(shape, node):
                for position, role, row, within in steps:
                    if within:
                        span = children[position][1:3] if position >= 0 else None
                        host = self._host((frame, view), within, span, inner, instances)
                        if role is not None:
                            _attach_part(*host, role, enter(children[position], row))
                    elif role is not None:
                        _attach_part(frame, view, role, enter(children[position], row))
        return root

    def _steps(self, shape: Any, node: Any) -> list[tuple[list[ShapeStep], Any]]:
        """The steps of a concept and its helpers in spoken order, with their nodes."""
        rules, shapes = self._rules, self.meaning.shapes
        steps = shape.alternatives[rules[node[0]][2]]
        levels = [(steps, node)]
        # A first step without a role leads to the parts before.
        while steps and steps[0][1] is None and steps[0][2] is not None:
            shape, node = shapes[steps[0][2]], node[3][0]
            steps = shape.alternatives[rules[node[0]][2]]
            levels.append((steps, node))
        levels.reverse()
        return levels

    def _host(
        self,
        outer: tuple[Frame, ConceptView],
        within: Sequence[Sequence[Any]],
        span: tuple[int, int] | None,
        inner: dict[Any, tuple[Frame, ConceptView]],
        instances: list[_Instance],
    ) -> tuple[Frame, ConceptView]:
        """The discontinuous constituent that takes a span, or ends if there is none."""
        key: tuple[Any, ...] = ()
        for role, tag, row in within:
            key += role, tag
            if key not in inner:
                view, above = self.meaning.views[row], outer[0]
                frame = Frame(view.concept, above._words, above.start, above.start)
                frame._lists = view.lists
                _attach_part(*outer, role, frame)
                instances.append((frame, view, None))
                inner[key] = frame, view
            outer = inner[key]
            if span is not None:
                outer[0]._cover(*span)
        if span is None:
            del inner[key]
        return outer

    def _options(
        self, instances: list[_Instance], lexicon: Lexicon
    ) -> dict[int, dict[Features, Any]]:
        """By the identity of a frame: the features that it can show, and how."""
        options: dict[int, dict[Features, Any]] = {}
        for frame, view, node in reversed(instances):
            if isinstance(view, WordView):
                readings = self._readings(frame, view, node, lexicon)
                if () in readings:  # Nothing looks at it, so there is no choice.
                    frame.attributes.update(readings[()])
                else:
                    options[id(frame)] = readings
            elif view.registers:
                options[id(frame)] = view.registers.solve(
                    (role, id(part), options[id(part)])
                    for role in frame.roles
                    if role in view.registers.updates
                    for part in _role_fillers(frame, role)
                )
        return options

    def _choose_readings(self, instances: list[_Instance], lexicon: Lexicon) -> None:
        options = self._options(instances, lexicon)
        chosen: dict[int, Features] = {}
        for frame, view, _ in instances if options else ():
            possible = options.get(id(frame))
            if not possible:
                continue
            choice = possible[chosen.get(id(frame)) or next(iter(possible))]
            if isinstance(view, WordView):
                frame.attributes.update(choice)
                continue
            while choice:
                part, features, choice = choice
                chosen[part] = features

    def _readings(
        self, frame: Frame, view: WordView, node: Any, lexicon: Lexicon
    ) -> dict[Features, dict[str, Any]]:
        if view.open and (self._rules[node[3][0][0]][2] or [0])[0] == OPEN_ENTRY:
            return lexicon.choices(node[3][0], frame._words, view.filter)
        return view.choices[frame.text]


def _attach_part(frame: Frame, view: ConceptView, role: str, part: Frame) -> None:
    if role in view.repeated:
        frame.roles.setdefault(role, []).append(part)
    else:
        frame.roles[role] = part
    if role in view.slots:
        frame._reports.append((role, part, False))
    elif role in view.rising:
        frame._reports.append((None, part, False))


def _role_fillers(frame: Frame, role: str) -> Sequence[Frame]:
    filler = frame.roles.get(role, ())
    return (filler,) if isinstance(filler, Frame) else filler


def _complete_frame(frame: Frame, view: ConceptView) -> None:
    read = partial(_read_path, frame)
    for name, formula in view.narrowed[frozenset(frame.roles)]:
        value = evaluate_formula(formula, read)
        if value is not None:
            frame.attributes[name] = value
    frame._computed = view.reported
    for name in view.reported:
        if name in frame.attributes:
            frame._reports.append((name, frame.attributes[name], False))
    for role, value in view.defaults.items():
        parts = _role_fillers(frame, role)
        if all(map(_says_nothing, parts)):
            frame._reports[:] = [r for r in frame._reports if r[0] != role or not parts]
            frame._reports.append((role, value, True))


def _says_nothing(part: Frame) -> bool:
    """Whether a part has neither words nor a meaning of its own."""
    return part.start == part.end and not ("value" in part.attributes or part.slots)


def _read_path(frame: Frame, path: Formula) -> Any:
    """The value at ("path", role, ..., attribute), from the first part that has one."""
    first = frame.roles.get(path[1])
    if first is None:
        return None
    parts = first if first.__class__ is list else (first,)
    for role in path[2:-1]:
        parts = [below for part in parts for below in _role_fillers(part, role)]
    for part in parts:
        value = part.attributes.get(path[-1])
        if value is not None:
            return value
        if path[-1] == "word":
            return part.text
    return None
