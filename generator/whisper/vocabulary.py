"""Whisper's tokens of text, as they are written and as they sound."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..steer.vocabulary import trie_of
from .folding import MARKS, folded_token


class Vocabulary:
    """Of the bytes of all tokens before the end token; those after it are special.

    The `unspoken` ones are brackets, notes and the like, which describe other sounds.
    """

    def __init__(self, texts: Sequence[bytes], unspoken: Iterable[int]) -> None:
        self._texts = texts
        self.end = len(texts)
        self.unspoken = [token for token in unspoken if token < self.end]
        self.folded = tuple(map(folded_token, texts))
        self.letters = [text.translate(None, MARKS) for text in self.folded]
        self.trie = trie_of(self.folded)

    def text(self, tokens: Iterable[int]) -> str:
        return b"".join(self._texts[token] for token in tokens).decode(errors="replace")
