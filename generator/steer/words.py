"""What the masks ask of a parser: which words may follow, with a space or without."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from typing import Any, NamedTuple, Protocol

from ..runtime.core.cursor import Prefix
from ..runtime.core.graphs import bit_set, bits
from .digits import Notation

_MAX_DIGITS = 40  # as `Digits` reads them


class Unlisted(NamedTuple):
    """A class without a list, of the kind `number`, `pattern`, `text` or `words`."""

    kind: str
    name: str
    shape: Any  # a `Notation`, or the source of a pattern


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


class WholeWords:
    """Of every source but Home Assistant's."""

    def __init__(self, stepper: Any) -> None:
        tables = stepper.lexicon.tables
        self._stepper, self.start = stepper, stepper.start
        self.spaced: bool = getattr(stepper, "spaced", True)
        self.joins = tables.attach is not None or not self.spaced
        self._classes = {
            t: _unlisted(tables.forms[t], c.function)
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


def _unlisted(form: Mapping[str, Any], function: Any) -> Unlisted:
    if form["kind"] != "number":
        source = function.regex.pattern if form["kind"] == "pattern" else None
        return Unlisted(form["kind"], form["name"], source)
    notation = Notation(
        lambda word: function(word) is not None,
        tuple(function.ranges),
        function.scale,
        "+-\u2212\u2013",
        form["decimal_mark"] + ".",
        _MAX_DIGITS,
        form["group_marks"],
    )
    return Unlisted("number", form["name"], notation)
