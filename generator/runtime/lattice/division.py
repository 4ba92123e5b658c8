"""All ways to divide a text into words, wherever in a sentence it may stand.

The scanner asks its stepper which words may follow. Here it gets one that takes the
grammar's words in any order, so `21°C` and `Flurlicht` come apart as in a parse.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from copy import copy
from heapq import heappop, heappush
from types import SimpleNamespace
from typing import Any, NamedTuple

from ..core.cursor import Prefix, Stepper
from ..core.graphs import bit_set
from ..core.lexicon import Lexicon
from ..text.spelling import STRAY, Line
from ..text.typed_text import Walker


class Division(NamedTuple):
    """A stretch of a text: a word, a piece that is unknown, or marks to pass over."""

    start: int
    end: int  # where the next one starts
    word: str = ""
    among: int = 0  # the terminals that it may be


def text_terminals(lexicon: Lexicon) -> int:
    forms = lexicon.tables.forms
    return bit_set(terminal for terminal in forms if forms[terminal]["kind"] == "text")


class _AnyOrder(Stepper):
    def __init__(
        self, strict: Stepper, terminals_of: Callable[[str], int], attachable: int
    ) -> None:
        vars(self).update(vars(strict))
        self._terminals_of = terminals_of
        stacks: Any = SimpleNamespace
        self.start = Prefix(stacks(terminals=-1))
        self._attached = Prefix(stacks(terminals=attachable)) if attachable else None

    def step(self, prefix: Prefix, word: str, among: int = -1) -> Prefix | None:
        fits = self._terminals_of(word) & among & prefix.stacks.terminals
        return self.start if fits else None

    def attached(self, prefix: Prefix) -> Prefix | None:
        return self._attached

    def allowed(self, prefix: Prefix) -> frozenset[str]:
        return frozenset()


class Divider:
    def __init__(
        self, walker: Walker, terminals_of: Callable[[str], int], attachable: int
    ) -> None:
        """`attachable` are the terminals that follow a `~` somewhere."""
        lexicon = walker.stepper.lexicon
        self._spaced: bool = lexicon.tables.options.get("spaced", True)
        self.text: int = text_terminals(lexicon)
        self._walker = copy(walker)
        self._walker.stepper = _AnyOrder(walker.stepper, terminals_of, attachable)

    def divisions(self, text: str) -> list[Division]:
        """Those on some way through the whole text, by their start."""
        line = Line(text, self._walker.speller)
        leaving: dict[int, list[Division]] = {}
        pending = [0]
        # Of the stretches that differ only in the marks around a word, the widest.
        taken: dict[tuple[int, str, int], Division] = {}
        while pending:
            at = heappop(pending)
            if at not in leaving and at < len(line.text):
                steps = sorted(self._steps(line, at), key=lambda step: -step.end)
                leaving[at] = [
                    step
                    for step in steps
                    if not step.word
                    or taken.setdefault(self._core(line, step), step) is step
                ]
                leaving[at] += self._unknown(line, at)
                for step in leaving[at]:
                    heappush(pending, step.end)
        # By offset: how far words of the grammar lead without free text.
        known = {len(line.text): len(line.text)}
        found = []
        for at in reversed(leaving):
            steps = [step for step in dict.fromkeys(leaving[at]) if step.end in known]
            spelt = (s for s in steps if s.among & ~self.text or not s.word)
            reach = max((known[step.end] for step in spelt), default=at)
            if steps:
                known[at] = reach
            # What comes apart into known words is not unknown.
            found += [s for s in steps if s.among or not s.word or reach < s.end][::-1]
        offset = line.offset
        return [
            d._replace(start=d[0] and offset(d[0]), end=offset(d[1]))
            for d in found[::-1]
        ]

    def _steps(self, line: Line, at: int) -> Iterator[Division]:
        before = ("", at, at, 0, None) if at else None
        anywhere = self._walker.stepper.start
        for end, _, chain in self._walker._steps(line, False, at, anywhere, before):
            end = _next_start(line.text, end)
            if chain is before or chain[1] > at:
                yield Division(at, end if chain is before else chain[1])
            else:
                word = line.text[at : chain[2]] if chain[3] & self.text else chain[0]
                yield Division(at, end, word, chain[3])

    def _core(self, line: Line, step: Division) -> tuple[int, str, int]:
        stretch = line.text[step.start : step.end]
        start = (
            step.end - len(stretch.lstrip(STRAY))
            if stretch.strip(STRAY + " ")
            else step.start
        )
        is_spelt = step.among & self._walker._spelt
        return start, step.word if is_spelt else step.word.strip(STRAY), step.among

    def _unknown(self, line: Line, at: int) -> Iterator[Division]:
        text, is_break = line.text, self._walker._is_break
        start, piece = line.word_after(at)
        if piece is None:
            yield Division(at, len(text))
        elif is_break(text, at):
            end = start + len(piece)
            if not self._spaced:
                end = next((i for i in range(start + 1, end) if is_break(text, i)), end)
            yield Division(at, _next_start(text, end), text[start:end])


def _next_start(text: str, at: int) -> int:
    while text[at : at + 1].isspace():
        at += 1
    return at
