"""Telling the n best sentences apart: an item is settled once for each word chain.

Chains are compared by a polynomial hash, so joining two takes constant time. Supplied
words are no part of a chain, so no reading only adds some to a better one.
"""

from __future__ import annotations

import math
from typing import Any

from ..core.rows import Memo
from .chart_items import Arc, Item
from .words import loose_spelling

_CHAIN_PRIME = (1 << 127) - 1
_CHAIN_BASE = 0x5851F42D4C957F2D14057B7EF767814F
EMPTY_CHAIN = 0, 1


class Chains:
    def __init__(self, nbest: int) -> None:
        self._nbest = nbest
        self._settled: dict[Any, set[tuple[int, int]]] = {}
        codes: Memo[int] = Memo(lambda spelling: len(codes) + 1)
        self._words = Memo(lambda word: (codes[loose_spelling(word)], _CHAIN_BASE))

    def admit(self, item: Item) -> bool:
        """Give it its chain; tell if that is new. The n-th shuts out all later ones."""
        step, chain = item.step, (item.previous or item).chain
        added = EMPTY_CHAIN
        if type(step) is Item:
            added = step.chain
        elif type(step) is Arc and item.label:
            added = self._words[step.word]
        if chain is EMPTY_CHAIN:
            chain = added
        elif added is not EMPTY_CHAIN:
            value = chain[0] * added[1] + added[0]
            chain = value % _CHAIN_PRIME, chain[1] * added[1] % _CHAIN_PRIME
        item.chain = chain
        chains = self._settled.setdefault((item.call, item.state, item.place), set())
        if chain in chains:
            return False
        chains.add(chain)
        if len(chains) == self._nbest:
            item.call.bounds[item.state][item.place] = -math.inf
        return True
