"""Telling the n best sentences apart: an item is settled once for each word chain.

Chains are compared by a polynomial hash, so joining two takes constant time. Supplied
words are no part of a chain, so no reading only adds some to a better one.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ..core.rows import Memo
from .chart_items import EMPTY_CHAIN, Arc, Item, WordChain
from .words import loose_spelling

_CHAIN_PRIME = (1 << 127) - 1
_CHAIN_BASE = 0x5851F42D4C957F2D14057B7EF767814F


def _joined_chains(left: WordChain, right: WordChain) -> WordChain:
    if left is EMPTY_CHAIN:
        return right
    value = left[0] * right[1] + right[0]
    return value % _CHAIN_PRIME, left[1] * right[1] % _CHAIN_PRIME


class Chains:
    def __init__(self, nbest: int, mark: Callable[[Any], Any] | None = None) -> None:
        """A goal that has a `mark` counts as one more word, after its own."""
        self._mark = mark
        self._nbest = nbest
        self._settled: dict[Any, set[WordChain]] = {}
        codes: Memo[WordChain] = Memo(lambda _: (len(codes) + 1, _CHAIN_BASE))
        self._codes, self._words = codes, Memo(lambda w: codes[loose_spelling(w)])

    def admit(self, item: Item) -> bool:
        """Give it its chain; tell if that is new. The n-th shuts out all later ones."""
        step, chain = item.step, (item.previous or item).chain
        if type(step) is Arc and item.label:
            chain = _joined_chains(chain, self._words[step.word])
        elif type(step) is Item:
            chain = _joined_chains(chain, step.chain)
            if self._mark and (mark := self._mark(item.label)):
                chain = _joined_chains(chain, self._codes[mark])
        item.chain = chain
        chains = self._settled.setdefault((item.call, item.state, item.place), set())
        if chain in chains:
            return False
        chains.add(chain)
        if len(chains) == self._nbest:
            item.call.bounds[item.state][item.place] = -math.inf
        return True
