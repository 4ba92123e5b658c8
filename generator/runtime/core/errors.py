"""The exception for a word chain that the grammar rejects."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from .suggestions import nearest_spelling

_SHOWN_WORDS = 12


class ParseError(ValueError):
    """`word`, at index `position`, may not stand there; one of `expected` could.

    `word` is None where the chain ends too early. `expected` is a sorted list, and
    `unlisted` says by class what else could come, such as "a number from 0 to 100".
    """

    _offset = 0  # of the word, in a text

    def __init__(
        self,
        position: int,
        word: str | None,
        expected: Iterable[str],
        unlisted: Mapping[str, str] | None = None,
    ) -> None:
        self.position = position
        self.word = word
        self.expected = sorted(expected)
        self.unlisted = dict(unlisted or {})
        super().__init__(position, word, self.expected)

    @property
    def suggestion(self) -> str | None:
        """The expected word that is spelt most like the wrong one, if any is near."""
        if not (self.word and isinstance(self.word, str)):
            return None
        return nearest_spelling(self.word, self.expected)

    def __str__(self) -> str:
        if self.word is None:
            message = "the sentence is incomplete"
        else:
            message = f"unexpected {self.word!r} as word {self.position + 1}"
        if suggestion := self.suggestion:
            message += f" (did you mean {suggestion!r}?)"
        shown = [*self.unlisted.values(), *map(repr, self.expected[:_SHOWN_WORDS])]
        if shown:
            message += "; expected " + ", ".join(dict.fromkeys(shown))
        if len(self.expected) > _SHOWN_WORDS:
            message += f" or {len(self.expected) - _SHOWN_WORDS:,} more"
        return message
