"""Frames of repaired sentences, which may lack parts and may disagree."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..core.attributes import Features
from ..core.tables import Tables
from ..lattice.model import Lattice
from ..lattice.trace import NO_RULE, Trace
from ..meaning.agreement import Registers
from ..meaning.engine import Engine
from ..meaning.frame import Frame
from ..meaning.network_frames import NetworkFrames
from ..meaning.shapes import ConceptView, Meaning, ShapeStep
from ..text.sentence import Sentence
from .typed import TypedLattice


class _LenientRegisters(Registers):
    """Where the parts disagree, their readings still meet the restrictions."""

    def __init__(self, strict: Registers) -> None:
        self._strict, self._outputs = strict, strict._outputs
        self.empty, self.filters = strict.empty, strict.filters
        self.updates = {
            role: [(column, register, False) for column, register, _ in updates]
            for role, updates in strict.updates.items()
        }

    def solve(self, parts: Iterable[Any]) -> dict[Features, Any]:
        parts = list(parts)
        return self._strict.solve(parts) or super().solve(parts)


class _LenientMeaning(Meaning):
    def _view(self, index: int) -> ConceptView:
        view = super()._view(index)
        view.registers = view.registers and _LenientRegisters(view.registers)
        return view


class _FramesWithHoles(NetworkFrames):
    def __init__(self, tables: Tables) -> None:
        super().__init__(tables)
        self.meaning = _LenientMeaning(tables.whole)

    def _steps(self, shape: Any, node: Any) -> list[tuple[list[ShapeStep], Any]]:
        return [
            ([s for s in steps if s[0] < 0 or parent[3][s[0]][0] != NO_RULE], parent)
            for steps, parent in super()._steps(shape, node)
        ]


def _drop_unheard_values(root: Frame, trace: Trace) -> None:
    """No slot falls back on words that have a gap, nor a formula on its `else`."""
    slots = {(s.label.slot, s.start, s.end) for s in trace.spans if s.damaged}
    damaged = {(start, end) for _, start, end in slots}

    def is_heard(frame: Frame, name: str | None, part: Any, is_default: bool) -> bool:
        if name is None or is_default:
            return True
        if not isinstance(part, Frame):
            return name not in trace.missing or (frame.start, frame.end) not in damaged
        has_value = "value" in part.attributes or bool(part._risen())
        return has_value or (name, part.start, part.end) not in slots

    frames = [root]
    for frame in frames:
        frames += [part for _, part, _ in frame._reports if isinstance(part, Frame)]
    for frame in reversed(frames):
        frame._reports = [r for r in frame._reports if is_heard(frame, *r)]


class RepairedFrames:
    def __init__(self, engine: Engine) -> None:
        self._engine, self._lenient = engine, engine.frames
        self.meaning: Meaning | None = None  # A plain grammar has none.
        if isinstance(engine.frames, NetworkFrames):
            self._lenient = lenient = _FramesWithHoles(engine.tables)
            self.meaning = lenient.meaning

    def frame(self, lattice: Lattice, trace: Trace) -> Frame:
        engine, words = self._engine, Sentence(trace.words)
        tree, frames = trace.trees[0][1], self._lenient
        if not trace.damaged and not trace.disagreeing:
            # Of several trees, a sentence always has the same.
            if engine.lexicon.classes:
                words = engine.scanner.walk(words, True).words
            tree, frames = engine.derive(words) or tree, engine.frames
        if isinstance(lattice, TypedLattice):
            lattice.locate(words, trace.kept)
        frame = frames.frame(tree, words, engine.lexicon)
        if trace.damaged:
            _drop_unheard_values(frame, trace)
        return frame
