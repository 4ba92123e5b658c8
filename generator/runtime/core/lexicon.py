"""Words and their terminals, with the open classes that a program has filled."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Union

from .graphs import bits
from .tables import Tables

# Entries, a dict from entries to values or attributes, or a function of one word.
Filling = Union[Iterable[str], Callable[[str], Any]]  # noqa: UP007


class Trie:
    """The listed entries of an open class, word by word."""

    __slots__ = ("attributes", "branches")

    def __init__(self) -> None:
        self.branches: dict[str, Trie] = {}
        self.attributes: dict[str, Any] | None = None  # where an entry ends


class OpenClass:
    def __init__(self, name: str, filling: Filling) -> None:
        self.root = Trie()
        self.words: dict[str, None] = {}
        self.function = filling if callable(filling) else None
        if isinstance(filling, (str, bytes)):
            raise TypeError(f"{name} takes a list of entries, not a single string")
        if not callable(filling):
            for entry in filling:
                value = filling[entry] if isinstance(filling, Mapping) else True
                self._add(name, entry, value)

    def _add(self, name: str, entry: object, value: Any) -> None:
        if not isinstance(entry, str):
            raise TypeError(f"the entries of {name} must be strings, not {entry!r}")
        trie = self.root
        for word in unicodedata.normalize("NFC", entry).split():
            self.words[word] = None
            trie = trie.branches.setdefault(word, Trie())
        if trie is not self.root and trie.attributes is None:
            trie.attributes = _as_attributes(value)

    def step(self, trie: Trie, word: str) -> Trie | None:
        """Where an entry has got to after one more word."""
        if self.function is None or trie is not self.root:
            return trie.branches.get(word)
        try:
            value = self.function(word)
        except ValueError:
            return None
        if value is None or value is False:
            return None
        end = Trie()
        end.attributes = _as_attributes(value)
        return end

    def entries(self, words: Sequence[str], start: int) -> list[tuple[int, Trie]]:
        """Each entry that begins at `start`, with its end."""
        found = []
        trie: Trie | None = self.root
        end = start
        while trie is not None and end < len(words):
            trie = self.step(trie, words[end])
            end += 1
            if trie is not None and trie.attributes is not None:
                found.append((end, trie))
        return found


def _as_attributes(value: Any) -> dict[str, Any]:
    if isinstance(value, Mapping):
        return dict(value)
    if value is True or value is None or isinstance(value, re.Match):
        return {}
    return {"value": value}


class Lexicon:
    """Immutable: `filled` makes another."""

    def __init__(self, tables: Tables, classes: Mapping[int, OpenClass]) -> None:
        self.tables = tables
        self.classes = classes  # by terminal

    def filled(self, fillings: Mapping[str, Filling]) -> Lexicon:
        classes = dict(self.classes)
        for name, filling in fillings.items():
            if name not in self.tables.open_classes:
                known = ", ".join(self.tables.open_classes) or "none"
                raise ValueError(f"{name} is not an open class; there are: {known}")
            classes[self.tables.open_classes[name]] = OpenClass(name, filling)
        return Lexicon(self.tables, classes)

    @cached_property
    def by_number(self) -> dict[int, int]:
        """The terminal of each word number."""
        numbers = self.tables.numbers
        return {n: terminal for terminal, row in enumerate(numbers) for n in row}

    @cached_property
    def by_word(self) -> dict[str, int]:
        """The terminal of each word that was known at build time."""
        by_number = self.by_number
        return {word: by_number[number] for word, number in self.tables.words.items()}

    @cached_property
    def by_terminal(self) -> list[list[str]]:
        """The words of each terminal that were known at build time."""
        words: list[list[str]] = [[] for _ in self.tables.numbers]
        for word, terminal in self.by_word.items():
            words[terminal].append(word)
        return words

    @cached_property
    def listed(self) -> Mapping[str, object]:
        """All words that can be listed, as keys."""
        if not self.classes:
            return self.tables.words
        words: dict[str, object] = dict(self.tables.words)
        for open_class in self.classes.values():
            words.update(open_class.words)
        return words

    def matches(self, word: str) -> bool:
        """Whether the function of some open class takes the word."""
        return any(c.function and c.step(c.root, word) for c in self.classes.values())

    def first_words(self, terminals: int) -> frozenset[str]:
        """The listed words with which the terminals begin."""
        words: list[str] = []
        for terminal in bits(terminals):
            words += self.by_terminal[terminal]
            if terminal in self.classes:
                words += self.classes[terminal].root.branches
        return frozenset(words)

    def tokens(self, words: Sequence[str], start: int) -> list[tuple[int, int]]:
        """The (terminal, end) of everything that begins at a word."""
        terminal = self.by_word.get(words[start])
        found = [] if terminal is None else [(terminal, start + 1)]
        for terminal, open_class in self.classes.items():
            found += [(terminal, end) for end, _ in open_class.entries(words, start)]
        return found

    def open_attributes(self, name: str, entry: Sequence[str]) -> dict[str, Any]:
        """The attributes that the program gave to an entry of an open class."""
        open_class = self.classes.get(self.tables.open_classes[name])
        for end, trie in open_class.entries(entry, 0) if open_class else ():
            if end == len(entry):
                return dict(trie.attributes or {})
        return {}
