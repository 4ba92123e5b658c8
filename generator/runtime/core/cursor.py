"""Cursors: the recogniser, stepped by words."""

from __future__ import annotations

from typing import Any, NamedTuple

from .errors import ParseError
from .lexicon import Lexicon
from .recogniser import Recogniser, Stacks


class Prefix(NamedTuple):
    """All that matters of a word chain: equal prefixes have the same continuations."""

    stacks: Stacks
    unfinished: tuple[Any, ...] = ()  # the entries of open classes that have begun


class Stepper:
    """Steps prefixes by words, with the recogniser and one filling of open classes."""

    def __init__(self, recogniser: Recogniser, lexicon: Lexicon) -> None:
        self.recogniser = recogniser
        self.lexicon = lexicon
        self.start = Prefix(recogniser.start)
        # For answers about words, which a program's function may take back.
        self.remember = recogniser.remember if lexicon.lasting else lambda *_: None
        self._words: dict[int, frozenset[str]] = {}

    def step(self, prefix: Prefix, word: str, among: int = -1) -> Prefix | None:
        """The prefix after the word, or None if it may not follow."""
        terminal = self.lexicon.by_word.get(word)
        stacks = None if terminal is None else prefix.stacks.shift(terminal)
        return Prefix(stacks) if stacks else None

    def allowed(self, prefix: Prefix) -> frozenset[str]:
        terminals = prefix.stacks.terminals
        words = self._words.get(terminals)
        if words is None:
            words = self.lexicon.first_words(terminals)
            size = 1 + len(words) // 64
            self.recogniser.remember(self._words, terminals, words, size)
        return words

    def error(self, position: int, word: str | None, prefix: Prefix) -> ParseError:
        unlisted = self.lexicon.unlisted(prefix.stacks.terminals)
        return ParseError(position, word, self.allowed(prefix), unlisted)


class Cursor:
    """The place after a word chain. Immutable: keep it, branch from it, share it."""

    __slots__ = ("_allowed", "_position", "_prefix", "_stepper", "_successors")

    def __init__(self, stepper: Stepper, prefix: Prefix, position: int) -> None:
        self._stepper = stepper
        self._prefix = prefix
        self._position = position
        self._allowed: frozenset[str] | None = None
        self._successors: dict[str, Cursor] = {}

    @property
    def allowed(self) -> frozenset[str]:
        """Exactly the words that may follow."""
        allowed = self._allowed
        if allowed is None:
            allowed = self._allowed = self._stepper.allowed(self._prefix)
        return allowed

    @property
    def complete(self) -> bool:
        """Whether the chain so far is a sentence."""
        return bool(self._prefix.stacks.terminals & 1)

    @property
    def open_classes(self) -> frozenset[str]:
        """The classes that may follow; `allowed` lacks what they cannot list."""
        terminals = self._prefix.stacks.terminals
        forms = self._stepper.lexicon.tables.forms
        return frozenset(forms[t]["name"] for t in forms if terminals >> t & 1)

    def advance(self, word: str) -> Cursor:
        """The cursor after one more word, spelt exactly. Raises `ParseError`."""
        return self._successors.get(word) or self._step(word)

    def _step(self, word: str) -> Cursor:
        prefix = self._stepper.step(self._prefix, word)
        if prefix is None:
            raise self._stepper.error(self._position, word, self._prefix)
        cursor = Cursor(self._stepper, prefix, self._position + 1)
        self._stepper.recogniser.remember(self._successors, word, cursor)
        return cursor

    def __copy__(self) -> Cursor:
        return self

    def __deepcopy__(self, memo: object) -> Cursor:
        return self

    def __repr__(self) -> str:
        return f"<Cursor after {self._position} words>"
