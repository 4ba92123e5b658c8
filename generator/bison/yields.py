"""The shortest word chains that symbols derive."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from ..grammar.shortest import shortest_derivations
from ..lalr.items import END, Items
from ..runtime.core.first_sets import corners_of

Chain = tuple[int, ...]  # of terminals
# No example is spelt out beyond this many words.
MAX_WORDS = 1_000
# `error` counts as so many words that it appears only where it must.
_UNSPOKEN = 10 * MAX_WORDS


class Yields:
    def __init__(self, items: Items) -> None:
        self._items = items
        self._lengths = dict.fromkeys(range(items.first_nonterminal), 1)
        self._lengths |= dict.fromkeys(items.unspoken, _UNSPOKEN) | {END: 0}
        self._chains: dict[int, Chain] = {t: (t,) * (t != END) for t in self._lengths}
        rules = items.useful_rules
        for index, length in shortest_derivations(rules, dict(self._lengths)):
            lhs, rhs = rules[index]
            self._lengths[lhs], self._chains[lhs] = length, self.chain(rhs)
        self._openers: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for rule in items.useful:
            for index, symbol in enumerate(corners_of(items.rhs[rule], items.nullable)):
                self._openers[symbol].append((rule, index))
        self._beginning = lru_cache(256)(self._find_beginning)

    def length(self, symbols: Iterable[int]) -> int:
        return sum(self._lengths[symbol] for symbol in symbols)

    def chain(self, symbols: Iterable[int]) -> Chain:
        return tuple(t for symbol in symbols for t in self._chains[symbol])[:MAX_WORDS]

    def beginning_with(self, terminal: int, symbols: Sequence[int]) -> Chain | None:
        """The shortest chain of the symbols that has this first terminal, if any."""
        known = self._beginning(terminal)
        chains = [
            known[symbol] + self.chain(symbols[index + 1 :])
            for index, symbol in enumerate(corners_of(symbols, self._items.nullable))
            if symbol in known
        ]
        return min(chains, key=len, default=None)

    def covering(self) -> Iterator[Chain]:
        """For each rule the shortest sentence that uses it (Purdom's test set)."""
        items = self._items
        heap: list[tuple[int, int, Chain, Chain]] = [(0, items.lhs[0], (), ())]
        offered: dict[int, int] = {}
        done = set()
        while heap:
            around, lhs, before, after = heapq.heappop(heap)
            if lhs in done or around > MAX_WORDS:
                continue
            done.add(lhs)
            for rule in items.rules_of.get(lhs, ()):
                rhs = items.rhs[rule]
                yield before + self.chain(rhs) + after
                whole = around + self.length(rhs)
                for index, symbol in enumerate(rhs):
                    rest = whole - self._lengths[symbol]
                    if symbol in items.rules_of and rest < offered.get(
                        symbol, rest + 1
                    ):
                        offered[symbol] = rest
                        left, right = self.chain(rhs[:index]), self.chain(
                            rhs[index + 1 :]
                        )
                        heapq.heappush(
                            heap, (rest, symbol, before + left, right + after)
                        )

    def _find_beginning(self, terminal: int) -> dict[int, Chain]:
        found: dict[int, Chain] = {}
        heap = [(0, terminal, self._chains[terminal])]
        while heap:
            length, symbol, chain = heapq.heappop(heap)
            if symbol in found:
                continue
            found[symbol] = chain
            for rule, index in self._openers[symbol]:
                lhs, rest = self._items.lhs[rule], self._items.rhs[rule][index + 1 :]
                if lhs not in found:
                    longer = (chain + self.chain(rest))[:MAX_WORDS]
                    heapq.heappush(heap, (length + self.length(rest), lhs, longer))
        return found
