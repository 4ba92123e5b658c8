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
from ..text.scanner import Scanner
from ..text.spelling import STRAY, Line
from .rule_index import RuleIndex


class Division(NamedTuple):
    """A stretch of a text: a word, a piece that is unknown, or marks to pass over."""

    start: int
    end: int  # where the next one starts
    word: str = ""
    among: int = 0  # the terminals that it may be


def text_terminals(lexicon: Lexicon) -> int:
    forms = lexicon.tables.forms
    return bit_set(terminal for terminal in forms if forms[terminal]["kind"] == "text")


def _open_prefix(terminals: int) -> Prefix:
    stacks: Any = SimpleNamespace(terminals=terminals)
    return Prefix(stacks)


class _AnyOrder(Stepper):
    """Its prefixes know only which words a `~` may attach to the last one."""

    def __init__(
        self,
        strict: Stepper,
        terminals_of: Callable[[str], int],
        index: Callable[[], RuleIndex],
    ) -> None:
        vars(self).update(vars(strict))
        self._terminals_of, self._text = terminals_of, text_terminals(self.lexicon)
        self.start, self._after_text = _open_prefix(-1), _open_prefix(-1)
        self._attached: Prefix | None = None
        tables = self.lexicon.tables
        if tables.attach is not None:
            first, follow = index().first, index().follow
            attachable = follow.get(tables.rules[tables.attach].lhs, 0) & ~1
            self._attached = _open_prefix(attachable)
            texts = (symbol for symbol in follow if first[symbol] & self._text)
            if any(follow[symbol] & attachable for symbol in texts):
                self._after_text = self.start

    def step(self, prefix: Prefix, word: str, among: int = -1) -> Prefix | None:
        if not self._terminals_of(word) & among & prefix.stacks.terminals:
            return None
        return self.start if among & ~self._text else self._after_text

    def attached(self, prefix: Prefix) -> Prefix | None:
        return self._attached if prefix is self.start else None

    def allowed(self, prefix: Prefix) -> frozenset[str]:
        return frozenset()


class Divider:
    def __init__(
        self,
        scanner: Scanner,
        terminals_of: Callable[[str], int],
        index: Callable[[], RuleIndex],
    ) -> None:
        """The `index` of the rules is asked for only if one has a `~`."""
        lexicon = scanner.stepper.lexicon
        self._spaced: bool = lexicon.tables.options.get("spaced", True)
        self.text: int = text_terminals(lexicon)
        self._scanner = copy(scanner)
        self._scanner.stepper = _AnyOrder(scanner.stepper, terminals_of, index)

    def divisions(self, text: str) -> list[Division]:
        """Those on some way through the whole text, by their start."""
        line = Line(text, self._scanner.speller)
        leaving = self._leaving(line)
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
        return [
            Division(start and line.offset(start), line.offset(end), word, among)
            for start, end, word, among in reversed(found)
        ]

    def _leaving(self, line: Line) -> dict[int, list[Division]]:
        """The steps from each offset that can be reached, in the order of the text."""
        leaving: dict[int, list[Division]] = {}
        widest: dict[tuple[int, str, int], Division] = {}
        pending = [0]
        while pending:
            at = heappop(pending)
            if at not in leaving and at < len(line.text):
                steps = leaving[at] = []
                for step in sorted(self._steps(line, at), key=lambda step: -step.end):
                    first = widest.setdefault(self._core(line, step), step)
                    steps += [step] if first is step or not step.word else []
                steps += self._unknown(line, at)
                for step in steps:
                    heappush(pending, step.end)
        return leaving

    def _steps(self, line: Line, at: int) -> Iterator[Division]:
        before = ("", at, at, 0, None) if at else None
        anywhere = self._scanner.stepper.start
        for end, _, chain in self._scanner._steps(line, False, at, anywhere, before):
            end = line.after_spaces(end)
            if chain is before or chain[1] > at:
                yield Division(at, end if chain is before else chain[1])
            else:
                word = line.text[at : chain[2]] if chain[3] & self.text else chain[0]
                yield Division(at, end, word, chain[3])

    def _core(self, line: Line, step: Division) -> tuple[int, str, int]:
        """The same for steps that differ only in the marks around their word."""
        stretch = line.text[step.start : step.end].rstrip()
        start = step.start + stretch.find(stretch.strip(STRAY))
        is_spelt = step.among & self._scanner._spelt
        return start, step.word if is_spelt else step.word.strip(STRAY), step.among

    def _unknown(self, line: Line, at: int) -> Iterator[Division]:
        text, is_break = line.text, self._scanner._is_break
        start, piece = line.word_after(at)
        if piece is None:
            yield Division(at, len(text))
        elif is_break(text, at):
            end = start + len(piece)
            if not self._spaced:
                end = next((i for i in range(start + 1, end) if is_break(text, i)), end)
            yield Division(at, line.after_spaces(end), text[start:end])
