"""Finishing a half-typed word, and the phrase that must follow it."""

from __future__ import annotations

from typing import NamedTuple

from ..core.cursor import Prefix
from ..core.errors import ParseError
from .scanner import Scanner
from .spelling import fold_spelling

_MAX_PHRASE_WORDS = 32


class _CompletionFields(NamedTuple):
    word: str
    phrase: str  # the word and all that must follow it
    start: int


class Completion(_CompletionFields):
    """`text[:start] + phrase` is the completed text; `help` may say what it is."""

    help: str | None = None


class Completer:
    def __init__(self, scanner: Scanner) -> None:
        self._scanner = scanner
        self._stepper = scanner.stepper

    def completions(self, text: str, short: bool = False) -> list[Completion]:
        try:
            endings = list(self._scanner.endings(text, short))
        except ParseError:
            return []
        found = [c for start, p in endings for c in self._at(p, text[start:], start)]
        return list(dict.fromkeys(found))

    def _at(self, prefix: Prefix, begun: str, start: int) -> list[Completion]:
        begun = fold_spelling(begun)
        return [
            Completion(word, self._scanner.joined(self._phrase(prefix, word)), start)
            for word in sorted(self._stepper.allowed(prefix))
            if fold_spelling(word).startswith(begun)
        ]

    def _phrase(self, before: Prefix, word: str) -> list[str]:
        """The word, continued for as long as there is no choice."""
        words = [word]
        # The end of the sentence is a choice, and so is an open class.
        choices = sum(1 << terminal for terminal in self._stepper.lexicon.tables.forms)
        prefix = self._stepper.step(before, word)
        while prefix and len(words) < _MAX_PHRASE_WORDS:
            allowed = self._stepper.allowed(prefix)
            if len(allowed) != 1 or prefix.stacks.terminals & (choices | 1):
                break
            words += allowed
            prefix = self._stepper.step(prefix, words[-1])
        return words
