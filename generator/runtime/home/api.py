"""A parser's functions for Home Assistant's sentences, which take a context."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from ..core.cursor import Cursor
from ..core.errors import ParseError
from ..core.tables import Tables
from ..meaning.api import BaseParser
from ..meaning.frame import Frame
from ..text.completion import Completion
from .engine import HomeEngine
from .lexicon import HomeLexicon

_SelfHome = TypeVar("_SelfHome", bound="HomeParser")


class HomeParser(BaseParser):
    _engine: HomeEngine

    def start(self, *, context: Mapping[str, Any] | None = None) -> Cursor:
        """The cursor before the first word."""
        return self._within(context)._start

    def next_words(
        self,
        text: str | Iterable[str] = "",
        *,
        abbreviations: bool = False,
        context: Mapping[str, Any] | None = None,
    ) -> list[str]:
        """Exactly the words that may follow, sorted; none if no sentence starts so.

        Until a context is given, it may yet bring the keys that can have any value.
        """
        parser = self._within(context)
        return BaseParser.next_words(parser, text, abbreviations=abbreviations)

    def completions(
        self,
        text: str,
        *,
        abbreviations: bool = False,
        context: Mapping[str, Any] | None = None,
    ) -> list[Completion]:
        """Ways to finish the half-typed last word or, after a space, to go on."""
        return self._within(context)._engine.completer.completions(text, abbreviations)

    def accepts(
        self,
        text: str | Iterable[str],
        *,
        abbreviations: bool = False,
        context: Mapping[str, Any] | None = None,
    ) -> bool:
        """Whether this is a sentence."""
        try:
            self._engine.parse(text, abbreviations, context)
        except ParseError:
            return False
        return True

    def parse(
        self,
        text: str | Iterable[str],
        *,
        abbreviations: bool = False,
        context: Mapping[str, Any] | None = None,
    ) -> Frame:
        """The frame of the best match; its concept is the intent. Raises `ParseError`.

        `context` is what `requires_context` and `excludes_context` test.
        """
        return self._engine.parse(text, abbreviations, context)

    def with_context(self: _SelfHome, context: Mapping[str, Any]) -> _SelfHome:
        """A new parser that has this context wherever no other is given."""
        return type(self)(self._engine.in_context(context))

    def _within(self: _SelfHome, context: Mapping[str, Any] | None) -> _SelfHome:
        return self if context is None else self.with_context(context)

    @classmethod
    def _of_home(
        cls: type[_SelfHome], tables: Tables, fillings: Mapping[str, Any], *rest: Any
    ) -> _SelfHome:
        lexicon = HomeLexicon(tables, fillings)
        lexicon.goals, lexicon.context = rest
        return cls(HomeEngine(lexicon))

    def __reduce__(self) -> tuple[Any, ...]:
        old = self._engine.lexicon
        return self._of_home, (old.tables, old.fillings, old.goals, old.context)
