"""Token masks: a deterministic automaton over tokens, built as far as it is walked.

A state is a set of threads. It remembers its mask and its successors, so a step that
has been made before is one look-up, and equal masks are one array.
"""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..runtime.core.rows import Memo
from .parsers import words_of
from .reach import Reach
from .texts import Place, Texts
from .vocabulary import token_bytes, trie_of

Mask = NDArray[np.bool_]
# When about so many bytes are remembered, all is forgotten. States stay valid.
MEMORY = 256 << 20
_STATE_BYTES = 4_000
_ENDED = Place(frozenset(), True)


class TokenMasks:
    """Which tokens of a Hugging Face tokenizer continue a parser's sentences.

    `end_token` is the number of the token that ends a text, by default the
    tokenizer's `eos_token_id`. Raises `ValueError` for a tokenizer whose tokens are not
    bytes, and for a class whose words cannot be foreseen.
    """

    def __init__(
        self, parser: Any, tokenizer: Any, *, end_token: int | None = None
    ) -> None:
        self._bytes = token_bytes(tokenizer)
        end = tokenizer.eos_token_id if end_token is None else end_token
        if end is None or not 0 <= end < len(self._bytes):
            raise ValueError(f"the tokenizer has no end token {end}; give `end_token`")
        self.end_token: int = end
        self._bytes[end] = b""
        self._texts = Texts(words_of(parser))
        self._reach = Reach(self._texts, trie_of(tuple(self._bytes)))
        self._states: Memo[TokenState] = Memo(lambda place: TokenState(self, place))
        self._masks: dict[bytes, Mask] = {}
        self._start = self._states[self._texts.start()]

    def start(self) -> TokenState:
        """The state before the first token."""
        return self._start

    def _mask(self, place: Place) -> Mask:
        mask = np.zeros(len(self._bytes), np.bool_)
        for tokens, _ in self._reach.tokens(place.threads):
            mask[tokens] = True
        mask[self.end_token] = place.complete
        mask.flags.writeable = False
        return self._masks.setdefault(np.packbits(mask).tobytes(), mask)

    def _after(self, place: Place, token: int) -> TokenState:
        if not 0 <= token < len(self._bytes):
            raise ValueError(f"the tokenizer has no token {token}")
        if token == self.end_token:
            if not place.complete:
                raise ValueError("the end token is not allowed: the text is incomplete")
            return self._states[_ENDED]
        data = self._bytes[token]
        after = self._texts.advance(place, data)
        if not data or not (after.threads or after.complete):
            text = repr(data.decode(errors="backslashreplace")) if data else "special"
            raise ValueError(f"token {token} ({text}) is not allowed here")
        used = len(self._states) * _STATE_BYTES + len(self._masks) * len(self._bytes)
        if used > MEMORY:
            self._forget()
        return self._states[after]

    def _forget(self) -> None:
        for state in list(self._states.values()):
            state._successors = {}
        self._states.clear()
        self._masks.clear()
        self._texts.forget()
        self._reach.forget()
        self._start = self._states[self._texts.start()]


class TokenState:
    """The place after some tokens. Immutable: keep it, branch from it, share it."""

    __slots__ = ("_mask", "_masks", "_place", "_successors")

    def __init__(self, masks: TokenMasks, place: Place) -> None:
        self._masks = masks
        self._place = place
        self._mask: Mask | None = None
        self._successors: dict[int, TokenState] = {}

    @property
    def mask(self) -> Mask:
        """For each token, whether it may come next. The array is read-only."""
        mask = self._mask
        if mask is None:
            mask = self._mask = self._masks._mask(self._place)
        return mask

    @property
    def complete(self) -> bool:
        """Whether the tokens so far are the text of a sentence."""
        return self._place.complete

    def advance(self, token_id: int) -> TokenState:
        """The state after one more token. Raises `ValueError` if it is not allowed."""
        token = operator.index(token_id)
        state = self._successors.get(token)
        if state is None:
            state = self._successors[token] = self._masks._after(self._place, token)
        return state

    def __copy__(self) -> TokenState:
        return self

    def __deepcopy__(self, memo: object) -> TokenState:
        return self
