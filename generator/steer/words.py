"""What the masks ask of a parser: which words may follow, with a space or without."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple, Protocol

from ..runtime.core.cursor import Prefix
from ..runtime.core.graphs import bit_set, bits


class Unlisted(NamedTuple):
    """A class without a list, of the kind `number`, `pattern`, `text` or `words`."""

    kind: str
    name: str
    function: Any


class Words(Protocol):
    """A prefix is any hashable value. All that is offered leads to a sentence."""

    start: Hashable
    spaced: bool  # whether the language writes spaces
    joins: bool  # whether a word may ever follow without one

    def sides(self, prefix: Any) -> list[tuple[str, Hashable]]:
        """Each gap, a space or none, with the prefix narrowed to what follows that."""

    def listed(self, prefix: Any) -> frozenset[str]: ...

    def step(self, prefix: Any, word: str) -> Hashable:
        """The prefix after one of the listed words."""

    def unlisted(self, prefix: Any) -> Iterator[tuple[Unlisted, Hashable]]:
        """Each class that may follow, and the prefix after any word of it."""

    def is_sentence(self, prefix: Any) -> bool: ...

    def classes(self) -> list[Unlisted]: ...


def closed(parser: Any) -> Any:
    """The parser, with nothing in the open classes that have not been filled."""
    # A generated module keeps its parser under this name, and has classes of its own.
    parser = getattr(parser, "_PARSER", parser)
    if not hasattr(parser, "_engine"):
        raise TypeError(f"expected a parser, not {type(parser).__name__}")
    lexicon = parser._engine.lexicon
    names = lexicon.tables.options.get("fillable", ())
    empty = {name: () for name in names if name not in lexicon.fillings}
    return parser.with_words(**empty) if empty else parser


def words_of(parser: Any) -> Words:
    return _WholeWords(closed(parser)._engine.stepper)


class _WholeWords:
    def __init__(self, stepper: Any) -> None:
        tables = stepper.lexicon.tables
        self._stepper, self.start = stepper, stepper.start
        self.spaced: bool = getattr(stepper, "spaced", True)
        self.joins = tables.attach is not None or not self.spaced
        self._classes = {
            t: Unlisted(tables.forms[t]["kind"], tables.forms[t]["name"], c.function)
            for t, c in stepper.lexicon.classes.items()
            if c.function
        }
        self._unlisted = bit_set(self._classes)

    def sides(self, prefix: Prefix) -> list[tuple[str, Hashable]]:
        if not self.spaced:
            return [("", prefix), (" ", prefix)]
        attached = self.joins and self._stepper.attached(prefix)
        return [(" ", prefix), ("", attached)] if attached else [(" ", prefix)]

    def listed(self, prefix: Prefix) -> frozenset[str]:
        words: frozenset[str] = self._stepper.allowed(prefix)
        return words

    def step(self, prefix: Prefix, word: str) -> Hashable:
        after: Prefix = self._stepper.step(prefix, word, ~self._unlisted)
        return after

    def unlisted(self, prefix: Prefix) -> Iterator[tuple[Unlisted, Hashable]]:
        for terminal in bits(prefix.stacks.terminals & self._unlisted):
            if stacks := prefix.stacks.shift(terminal):
                yield self._classes[terminal], Prefix(stacks)

    def is_sentence(self, prefix: Prefix) -> bool:
        return bool(prefix.stacks.terminals & 1)

    def classes(self) -> list[Unlisted]:
        return list(self._classes.values())
