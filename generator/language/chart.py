"""Earley's recogniser, run forwards to spell sentences of an exact length.

Each item knows how many words can still complete the sentence, as a set of lengths in
the bits of an integer. So a word is offered only if a sentence of the wanted length
goes on with it, and the search never meets a dead end.
"""

from __future__ import annotations

from collections import defaultdict, deque
from functools import lru_cache

from ..grammar.model import Grammar, Symbol, Terminal
from ..runtime.core.graphs import bits
from .reduction import bottom_up


class _Dot:
    """A node in the trie of a nonterminal's rules."""

    __slots__ = ("calls", "complete", "lengths", "words")

    def __init__(self) -> None:
        self.words: dict[Terminal, _Dot] = {}
        self.calls: dict[str, _Dot] = {}
        self.complete = False
        self.lengths = 0  # of the rest of the rules


class _Call:
    """A nonterminal that was predicted in some column."""

    __slots__ = ("lengths", "waiting")

    def __init__(self) -> None:
        self.waiting: list[_Item] = []  # what its completion brings about
        self.lengths = 0  # of the rest of the sentence after it


_Item = tuple[_Dot, _Call]
Column = dict[Terminal, list[_Item]]  # the items that each next word leads to


class Chart:
    """Spells the sentences of a reduced grammar that have up to `bound` words."""

    def __init__(self, grammar: Grammar, bound: int) -> None:
        self._all = (2 << bound) - 1
        self._sums = lru_cache(maxsize=1 << 16)(self._pairwise_sums)
        self._start = grammar.start
        self._roots = {name: _Dot() for name in grammar.nonterminals}
        for component in bottom_up(grammar):
            self._measure({name: self._trie(grammar, name) for name in component})
        self.lengths = self._roots[grammar.start].lengths

    def start(self) -> Column:
        top, call = _Dot(), _Call()
        top.calls[self._start] = _Dot()
        top.calls[self._start].lengths = call.lengths = 1
        top.lengths = self.lengths
        return self._column([(top, call)])

    def choices(self, state: Column, remaining: int) -> list[Terminal]:
        """The terminals with which exactly `remaining` words end a sentence."""
        wanted = 1 << (remaining - 1)
        return [
            terminal
            for terminal, items in state.items()
            if any(self._sums(d.lengths, call.lengths) & wanted for d, call in items)
        ]

    def advance(self, state: Column, terminal: Terminal) -> Column:
        return self._column(state[terminal])

    def _pairwise_sums(self, some: int, others: int) -> int:
        if some.bit_count() > others.bit_count():
            some, others = others, some
        sums = 0
        for length in bits(some):
            sums |= others << length
        return sums & self._all

    def _trie(self, grammar: Grammar, name: str) -> list[_Dot]:
        """Fill a nonterminal's trie, and list its nodes, parents first."""
        dots = [self._roots[name]]
        for rule in grammar.rules_of[name]:
            dot = dots[0]
            for symbol in rule.rhs:
                dot = _child(dot, symbol, dots)
            dot.complete = True
        return dots

    def _measure(self, tries: dict[str, list[_Dot]]) -> None:
        """Find the lengths in the tries of mutually recursive nonterminals."""
        users: dict[str, dict[str, None]] = defaultdict(dict)
        for name, dots in tries.items():
            for dot in dots:
                for callee in dot.calls:
                    users[callee][name] = None
        pending, queued = deque(tries), set(tries)
        while pending:
            name = pending.popleft()
            queued.remove(name)
            before = self._roots[name].lengths
            for dot in reversed(tries[name]):
                lengths = int(dot.complete)
                for after in dot.words.values():
                    lengths |= after.lengths << 1
                for callee, after in dot.calls.items():
                    lengths |= self._sums(self._roots[callee].lengths, after.lengths)
                dot.lengths = lengths & self._all
            if self._roots[name].lengths != before:
                pending += [user for user in users[name] if user not in queued]
                queued.update(users[name])

    def _column(self, kernel: list[_Item]) -> Column:
        column: Column = defaultdict(list)
        predicted: dict[str, _Call] = {}
        callees: dict[_Call, list[tuple[_Dot, _Call]]] = defaultdict(list)
        completed: set[_Call] = set()
        seen: set[_Item] = set()
        pending = list(kernel)
        while pending:
            dot, call = item = pending.pop()
            if item in seen or not dot.lengths:
                continue
            seen.add(item)
            if dot.complete and call not in completed:
                completed.add(call)
                pending += call.waiting
            for terminal, after in dot.words.items():
                column[terminal].append((after, call))
            for name, after in dot.calls.items():
                if name not in predicted:
                    predicted[name] = _Call()
                    pending.append((self._roots[name], predicted[name]))
                predicted[name].waiting.append((after, call))
                callees[call].append((after, predicted[name]))
                if self._roots[name].lengths & 1:
                    pending.append((after, call))
        self._pass_down_lengths(callees)
        return column

    def _pass_down_lengths(
        self, callees: dict[_Call, list[tuple[_Dot, _Call]]]
    ) -> None:
        news = {call: call.lengths for call in callees if call.lengths}
        pending = deque(news)
        while pending:
            call = pending.popleft()
            lengths = news.pop(call)
            for after, callee in callees.get(call, ()):
                added = self._sums(after.lengths, lengths) & ~callee.lengths
                if added:
                    callee.lengths |= added
                    if callee not in news:
                        pending.append(callee)
                    news[callee] = news.get(callee, 0) | added


def _child(dot: _Dot, symbol: Symbol, dots: list[_Dot]) -> _Dot:
    new = _Dot()
    if isinstance(symbol, str):
        child = dot.calls.setdefault(symbol, new)
    else:
        child = dot.words.setdefault(symbol, new)
    if child is new:
        dots.append(new)
    return child
