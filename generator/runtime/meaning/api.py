"""What every parser can do: next words, completion and frames."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from ..core.cursor import Cursor
from ..core.errors import ParseError
from ..core.forest import Forest
from ..core.graphs import bits
from ..core.lexicon import Filling, Lexicon
from ..core.recogniser import Stacks
from ..core.tables import Tables
from ..core.tree import Tree
from ..text.completion import Completion
from .engine import Engine
from .frame import Frame

_Self = TypeVar("_Self", bound="BaseParser")


class BaseParser:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._start = Cursor(engine.stepper, engine.stepper.start, 0)
        self.WORDS = engine.tables.words
        self.yyerlaubte_symbole, self.yynerlsym = engine.tables.continuations

    @classmethod
    def _of(  # noqa: PYI019
        cls: type[_Self], tables: Tables, fillings: Mapping[str, Any] | None = None
    ) -> _Self:
        return cls(tables.part(Engine)(tables.part(Lexicon)(tables, fillings or {})))

    def start(self) -> Cursor:
        """The cursor before the first word."""
        return self._start

    def next_words(
        self, text: str | Iterable[str] = "", *, abbreviations: bool = False
    ) -> list[str]:
        """Exactly the words that may follow, sorted; none if no sentence starts so."""
        try:
            prefix = self._engine.scanner.walk(text, False, abbreviations).prefix
        except ParseError:
            return []
        return sorted(self._engine.stepper.allowed(prefix))

    def completions(
        self, text: str, *, abbreviations: bool = False
    ) -> list[Completion]:
        """Ways to finish the half-typed last word or, after a space, to go on."""
        return self._engine.completer.completions(text, abbreviations)

    def accepts(
        self, text: str | Iterable[str], *, abbreviations: bool = False
    ) -> bool:
        """Whether this is a sentence."""
        try:
            self._engine.scanner.walk(text, True, abbreviations)
        except ParseError:
            return False
        return True

    def parse(self, text: str | Iterable[str], *, abbreviations: bool = False) -> Frame:
        """The frame of a sentence. Raises `ParseError`.

        Of several readings it is always the one that the source lists first. With
        `abbreviations`, a unique beginning stands for its word.
        """
        return self._engine.parse(text, abbreviations)

    def forest(self, text: str | Iterable[str]) -> Forest:
        """All parse trees, packed; none if this is not a sentence."""
        return self._engine.text_forest(text)

    def with_words(self: _Self, /, **classes: Filling) -> _Self:  # noqa: PYI019
        """A new parser in which these open classes are filled; this one is unchanged.

        A class takes a list of entries or of (entry, attributes) pairs, a dict of the
        same, or a function that gives a word's value, or None if it does not belong.
        """
        engine, old = self._engine, self._engine.lexicon
        new = {name: old.checked(name, filling) for name, filling in classes.items()}
        lexicon = type(old)(old.tables, {**old.fillings, **new})
        return type(self)(type(engine)(lexicon, engine))

    def with_goals(self: _Self, *goals: str) -> _Self:  # noqa: PYI019
        """A new parser for only these of the goal's concepts or intents."""
        engine = self._engine
        rows = engine.tables.options["goals"]
        known = dict.fromkeys(name for names, _, _ in rows for name in names)
        for goal in goals:
            if goal not in known:
                raise ValueError(
                    f"the goal has no {goal!r}; it has: {', '.join(known)}"
                )
        if not goals:
            raise TypeError("with_goals needs at least one goal")
        return type(self)(type(engine)(engine.lexicon.for_goals(goals), engine))

    def yyparse(self, numbers: Iterable[int]) -> int:
        """0 if the word numbers are a sentence, 2 if they begin one, otherwise 1."""
        stacks = self._stacks_after(numbers)
        if stacks is None:
            return 1
        return 0 if stacks.terminals & 1 else 2

    def yyparse_mod(self, numbers: Iterable[int]) -> list[int]:
        """Exactly the word numbers that may follow, sorted; 0 ends a sentence."""
        stacks = self._stacks_after(numbers)
        return (
            self._engine.tables.word_numbers(bits(stacks.terminals)) if stacks else []
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return self._of, (self._engine.tables, self._engine.lexicon.fillings)

    def _stacks_after(self, numbers: Iterable[int]) -> Stacks | None:
        stacks: Stacks | None = self._engine.recogniser.start
        for number in numbers:
            terminal = self._engine.lexicon.by_number.get(number)
            stacks = stacks.shift(terminal) if stacks and terminal else None
        return stacks

    # Last, so that the annotations above mean the classes and not these attributes.
    Completion = Completion
    Cursor = Cursor
    Forest = Forest
    Frame = Frame
    ParseError = ParseError
    Tree = Tree
