"""The words that were known at build time, and their terminals."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property
from typing import Any, Union

from .attributes import Features, ReadingFilter
from .graphs import bits
from .tables import Tables
from .tree import Derivation

# Entries or (entry, attributes) pairs, a dict of the same, or a function of one word.
Filling = Union[Iterable[Any], Callable[[str], Any]]  # noqa: UP007


class Lexicon:
    """Immutable. A grammar with classes whose words are not listed has a subclass."""

    lasting = True  # whether it always says the same of a word

    def __init__(self, tables: Tables, fillings: Mapping[str, Any]) -> None:
        self.tables = tables
        self.fillings = fillings  # by open class, as `checked` gives them
        self.classes: Mapping[int, Any] = {}  # by terminal

    def checked(self, name: str, filling: Filling) -> Any:
        """A filling in the form that a lexicon takes."""
        known = ", ".join(self.tables.options.get("fillable", ())) or "none"
        raise ValueError(f"{name} is not an open class; there are: {known}")

    def for_goals(self, goals: tuple[str, ...] | None) -> Lexicon:
        other = copy(self)
        other.tables = self.tables.restricted(goals, self.tables.dead)
        return other

    @cached_property
    def by_number(self) -> dict[int, int]:
        """The terminal of each word number."""
        numbers = self.tables.numbers
        return {n: terminal for terminal, row in enumerate(numbers) for n in row}

    @cached_property
    def by_word(self) -> dict[str, int]:
        by_number = self.by_number
        return {word: by_number[number] for word, number in self.tables.words.items()}

    @cached_property
    def by_terminal(self) -> list[list[str]]:
        words: list[list[str]] = [[] for _ in self.tables.numbers]
        for word, terminal in self.by_word.items():
            words[terminal].append(word)
        return words

    @cached_property
    def listed(self) -> Mapping[str, object]:
        """All words that can be listed, as keys."""
        return self.tables.words

    def matches(self, word: str) -> bool:
        """Whether a function that the program gave takes the word."""
        return False

    def first_words(self, terminals: int) -> frozenset[str]:
        """The listed words with which the terminals begin."""
        return frozenset([w for t in bits(terminals) for w in self.by_terminal[t]])

    def unlisted(self, terminals: int) -> dict[str, str]:
        """By class: what else the terminals stand for, such as a range of numbers."""
        return {}

    def tokens(
        self, words: Sequence[str], start: int, among: int = -1
    ) -> list[tuple[int, int]]:
        """The (terminal, end) of all that begins at a word, `among` some terminals."""
        terminal = self.by_word.get(words[start])
        return [(terminal, start + 1)] if terminal and among >> terminal & 1 else []

    def choices(
        self, tree: Derivation, words: Sequence[str], asked: ReadingFilter
    ) -> dict[Features, dict[str, Any]]:
        """The readings of the tree of an entry that is not listed."""
        return {}
