"""Walking a text or a word sequence through the recogniser, and completing it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from ..core.cursor import Prefix, Stepper
from ..core.errors import ParseError
from .spelling import Speller, Typed, fold_spelling

# How many spellings of one text are followed side by side.
_MAX_SPELLINGS = 256
_MAX_PHRASE_WORDS = 32


class Walk(NamedTuple):
    words: list[str]  # as the grammar spells them
    prefix: Prefix


class Completion(NamedTuple):
    """`text[:start] + phrase` is the completed text."""

    word: str
    phrase: str  # the word and all that must follow it
    start: int


class Walker:
    def __init__(self, stepper: Stepper) -> None:
        self.stepper = stepper
        self.speller = Speller(stepper.lexicon)

    def walk(self, text: str | Iterable[str], whole: bool = False) -> Walk:
        """The closest spelling that begins a sentence, or with `whole` is one.

        Raises `ParseError` at the furthest place that any spelling reaches.
        """
        if not isinstance(text, str):
            return self._exactly(list(text), whole)
        words = text.split()
        if all(word in self.stepper.lexicon.listed for word in words):
            try:
                return self._exactly(words, whole)
            except ParseError:
                pass
        return self._loosely(self.speller.pieces(text), whole)

    def _exactly(self, words: list[str], whole: bool) -> Walk:
        prefix = self.stepper.start
        for position, word in enumerate(words):
            after = self.stepper.step(prefix, word)
            if after is None:
                raise ParseError(position, word, self.stepper.allowed(prefix))
            prefix = after
        if whole and not prefix.stacks.terminals & 1:
            raise ParseError(len(words), None, self.stepper.allowed(prefix))
        return Walk(words, prefix)

    def _loosely(self, pieces: list[Typed], whole: bool) -> Walk:
        # Each spelling's words are a linked list (last word, those before).
        spellings: dict[Prefix, Any] = {self.stepper.start: None}
        for piece in pieces:
            longer: dict[Prefix, Any] = {}
            for prefix, chain in spellings.items():
                for word in piece.words:
                    after = self.stepper.step(prefix, word)
                    if after is not None:
                        longer.setdefault(after, (word, chain))
                if piece.optional:
                    longer.setdefault(prefix, chain)
                if len(longer) >= _MAX_SPELLINGS:
                    break
            if not longer:
                raise self._error(spellings, piece.text)
            spellings = longer
        for prefix, chain in spellings.items():
            if not whole or prefix.stacks.terminals & 1:
                return Walk(_unlinked(chain), prefix)
        raise self._error(spellings, None)

    def _error(self, spellings: dict[Prefix, Any], word: str | None) -> ParseError:
        prefix, chain = next(iter(spellings.items()))
        return ParseError(len(_unlinked(chain)), word, self.stepper.allowed(prefix))

    def offset_of(self, text: str, error: ParseError) -> int:
        """Where in a text the word stands that `walk` refused."""
        pieces = 0
        for chunk in re.finditer(r"\S+", text) if error.word is not None else ():
            for piece in self.speller.pieces(chunk[0]):
                if pieces >= error.position and piece.text == error.word:
                    return chunk.start() + max(chunk[0].find(piece.text), 0)
                pieces += 1
        return len(text.rstrip())

    def completions(self, text: str) -> list[Completion]:
        begun = text.split()[-1] if text[-1:].strip() else ""
        start = len(text) - len(begun)
        try:
            prefix = self.walk(text[:start]).prefix
        except ParseError:
            return []
        begun = fold_spelling(begun)
        return [
            Completion(word, self._phrase(prefix, word), start)
            for word in sorted(self.stepper.allowed(prefix))
            if fold_spelling(word).startswith(begun)
        ]

    def _phrase(self, before: Prefix, word: str) -> str:
        """The word, continued for as long as there is no choice."""
        words = [word]
        # The end of the sentence is a choice, and so is an open class.
        choices = sum(1 << t for t in self.stepper.lexicon.tables.open_classes.values())
        prefix = self.stepper.step(before, word)
        while prefix and len(words) < _MAX_PHRASE_WORDS:
            allowed = self.stepper.allowed(prefix)
            if len(allowed) != 1 or prefix.stacks.terminals & (choices | 1):
                break
            words += allowed
            prefix = self.stepper.step(prefix, words[-1])
        return " ".join(words)


def _unlinked(chain: Any) -> list[str]:
    words = []
    while chain:
        word, chain = chain
        words.append(word)
    return words[::-1]
