"""Scanning a text by what its parts were read as before.

Between two spaces, the closest reading depends only on the prefix, unless a name, a
pattern or a number could go on after the space. So it is remembered. If the closest
readings add up to a sentence, that is the one which the search would find first; any
other text is left to the search.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from itertools import accumulate
from typing import NamedTuple

from ..core.cursor import Prefix, Stepper
from .forms_scanner import FormScanner
from .scanner import Walk
from .sentence import Sentence
from .spelling import STRAY, Line

# What might let a regular expression match a space, outside [...] or at all.
_ANY_CHARACTER = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]])*\]|(\.)", re.DOTALL)
_SPACING = re.compile(r"\s|\[\^|\\[^dwSbBAZ\W]|[\x00-\x20]")


class _Chunk(NamedTuple):
    """The closest reading of some text without spaces."""

    words: Sentence
    route: list[Prefix]  # after each word
    following: dict[str, _Chunk | None]  # what is known at the last of these


class _Assembled(Sentence):
    """Most sentences are never asked for more than their words."""

    chunks: list[Sentence]

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        spans, typed, at = [], self.typed or "", 0
        for chunk in self.chunks:
            text = chunk.typed or ""
            at = typed.find(text, at)
            for start, end in chunk.spans:
                spans.append((at + start, at + end))
            at += len(text)
        return spans

    @cached_property
    def terminals(self) -> Sequence[int]:  # type: ignore[override]
        return [among for chunk in self.chunks for among in chunk.terminals]

    @cached_property
    def attached(self) -> frozenset[int]:  # type: ignore[override]
        firsts = accumulate(map(len, self.chunks), initial=0)
        pairs = zip(firsts, self.chunks)
        return frozenset(first + n for first, chunk in pairs for n in chunk.attached)


class QuickScanner(FormScanner):
    def __init__(self, stepper: Stepper) -> None:
        super().__init__(stepper)
        self._known: dict[Prefix, dict[str, _Chunk | None]] = {}
        forms = self._lexicon.tables.forms
        # The terminals whose words may hold a space.
        self._wide = sum(
            1 << terminal
            for terminal, form in forms.items()
            if _may_match_space(form.get("pattern", ""))
            or any(map(str.isspace, form.get("group_marks", "")))
        )

    def walk(
        self, text: str | Iterable[str], whole: bool = False, short: bool = False
    ) -> Walk:
        if not (whole and isinstance(text, str) and self.stepper.spaced):
            return super().walk(text, whole, short)
        words, chunks, route = _Assembled(), [], [self.stepper.start]
        known = self._known_at(route[0])
        for typed in text.split():
            chunk = known[typed] if typed in known else self._learn(route[-1], typed)
            if chunk is None:
                return super().walk(text, whole, short)
            own, steps, known = chunk
            words += own
            chunks.append(own)
            route += steps
        if not route[-1].stacks.terminals & 1:
            return super().walk(text, whole, short)
        words.typed, words.chunks, words.route = text, chunks, tuple(route)
        return Walk(words, route[-1])

    def _known_at(self, prefix: Prefix) -> dict[str, _Chunk | None]:
        known = self._known.get(prefix)
        if known is None:
            known = {}
            self._remember(self._known, prefix, known)
        return known

    def _learn(self, before: Prefix, typed: str) -> _Chunk | None:
        chunk = self._closest(before, typed)
        self._remember(self._known_at(before), typed, chunk, 3 + len(typed) // 8)
        return chunk

    def _closest(self, before: Prefix, typed: str) -> _Chunk | None:
        line = Line(typed, self.speller)
        if not typed.strip(STRAY) or self._may_go_on(line):
            return None
        places = self._places(partial(self._steps, line, False), before)
        stops = (
            p for p in places if p[0] >= line.end or p[1].stacks.terminals & self._wide
        )
        at, prefix, chain = next(stops, (-1, before, None))
        if at < line.end:
            return None
        words, route = self._sentence(line, chain), [before]
        for index, (word, among) in enumerate(zip(words, words.terminals)):
            last = route[-1]
            narrowed = self.stepper.attached(last) if index in words.attached else last
            after = narrowed and self.stepper.step(narrowed, word, among | 1)
            route.append(after or prefix)
        if route[-1] != prefix:
            return None
        return _Chunk(words, route[1:], self._known_at(prefix))


def _may_match_space(pattern: str) -> bool:
    """False only if it certainly cannot."""
    has_dot = any(match[1] for match in _ANY_CHARACTER.finditer(pattern))
    return has_dot or bool(_SPACING.search(pattern))
