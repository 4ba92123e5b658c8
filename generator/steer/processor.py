"""Token masks as a logits processor for `generate` of `transformers`.

`generate` shows only each row's tokens, and beam search reorders and copies rows. So a
row's state is looked up by its tokens, among those of the step before. Rows that do not
continue that step are the prompts of a new call.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .masks import TokenMasks, TokenState


class LogitsProcessor:
    """Lets a model write only a parser's sentences, in one `generate` at a time."""

    def __init__(
        self, parser: Any, tokenizer: Any, *, end_token: int | None = None
    ) -> None:
        self._masks = TokenMasks(parser, tokenizer, end_token=end_token)
        # None is a row that has ended, or that a beam search keeps only to fill up.
        self._states: dict[tuple[int, ...], TokenState | None] = {}

    def __call__(self, input_ids: Any, scores: Any) -> Any:
        """The scores, a tensor or an array, with minus infinity where not allowed."""
        rows = [tuple(row) for row in input_ids.tolist()]
        self._states = self._continued(rows) or dict.fromkeys(rows, self._masks.start())
        barred = np.ones(scores.shape, np.bool_)
        for line, row in zip(barred, rows):
            state = self._states[row]
            if state is None:
                line[self._masks.end_token] = False
                continue
            # A model may have more outputs than its tokenizer has tokens, or fewer.
            mask = state.mask[: len(line)]
            if not mask.any():
                raise ValueError("the tokenizer has no token that continues a sentence")
            line[: len(mask)] = ~mask
        if isinstance(scores, np.ndarray):
            return np.where(barred, -np.inf, scores).astype(scores.dtype)
        where = scores.new_empty(0).bool().new_tensor(barred)
        return scores.masked_fill(where, -np.inf)

    def _continued(
        self, rows: list[tuple[int, ...]]
    ) -> dict[tuple[int, ...], TokenState | None] | None:
        if not all(row and row[:-1] in self._states for row in rows):
            return None
        states = {row: self._after(self._states[row[:-1]], row[-1]) for row in rows}
        ended = len(rows) > 1 and any(self._masks.end_token == row[-1] for row in rows)
        return states if ended or any(states.values()) else None

    def _after(self, state: TokenState | None, token: int) -> TokenState | None:
        if (
            state
            and token != self._masks.end_token
            and state.mask[token : token + 1].any()
        ):
            return state.advance(token)
        return None
