"""The LR(0) automaton, numbered breadth first as Bison numbers it.

Most states of a large grammar predict the same nonterminals. Their closure and its
transitions are computed once; a state itself holds only what its kernel adds.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from ..runtime.text.diagnostics import input_error
from ..source.limits import MAX_STATES, MAX_TABLE_ENTRIES
from ..source.progress import Progress
from .items import Items

Kernel = tuple[int, ...]


@dataclass(eq=False)
class Closure:
    """The items that a set of predicted nonterminals adds to a state."""

    nonterminals: frozenset[int]
    # By symbol: the closure's items after that symbol has been read.
    moves: dict[int, Kernel]
    # By symbol: the successor of each state whose kernel does not read the symbol too.
    transitions: dict[int, int] = field(default_factory=dict)
    members: list[int] = field(default_factory=list)


@dataclass
class Lr0:
    kernels: list[Kernel] = field(default_factory=list)
    closures: list[Closure] = field(default_factory=list)  # by state
    # By state: transitions on the symbols that the kernel reads.
    transitions: list[dict[int, int]] = field(default_factory=list)


def build_lr0(items: Items, progress: Progress) -> Lr0:
    lr0 = Lr0(kernels=[(0,)])
    kernels = lr0.kernels
    numbers = {kernels[0]: 0}
    closures = _Closures(items)
    unresolved: dict[Closure, list[int]] = {}
    next_symbol = items.next_symbol
    entries = 0
    for state, kernel in enumerate(kernels):
        advanced: dict[int, list[int]] = {}
        for item in kernel:
            advanced.setdefault(next_symbol[item], []).append(item + 1)
        advanced.pop(-1, None)
        closure = closures.of([s for s in advanced if s >= items.first_nonterminal])
        closure.members.append(state)
        if closure not in unresolved:
            unresolved[closure] = list(closure.moves)
            entries += len(closure.moves)
        own: dict[int, int] = {}
        waiting = unresolved[closure]
        for symbol in sorted({*advanced, *waiting}):
            successor = closure.moves.get(symbol, ())
            row = closure.transitions
            if symbol in advanced:
                successor = tuple(sorted((*successor, *advanced[symbol])))
                row = own
            row[symbol] = numbers.setdefault(successor, len(kernels))
            if row[symbol] == len(kernels):
                kernels.append(successor)
                entries += len(successor)
        unresolved[closure] = [symbol for symbol in waiting if symbol in advanced]
        lr0.closures.append(closure)
        lr0.transitions.append(own)
        entries += len(own)
        _check_size(items, len(kernels), entries)
        if state % 2000 == 0:
            progress(f"LR(0) states: {len(kernels):,}")
    return lr0


def _check_size(items: Items, states: int, entries: int) -> None:
    if states > MAX_STATES:
        limit = f"{MAX_STATES:,} states"
    elif entries > MAX_TABLE_ENTRIES:
        limit = f"{MAX_TABLE_ENTRIES:,} table entries"
    else:
        return
    raise input_error(
        items.grammar.location, f"the grammar's automaton passes the limit of {limit}"
    )


class _Closures:
    """Makes each distinct closure once."""

    def __init__(self, items: Items) -> None:
        self._by_seeds: dict[frozenset[int], Closure] = {}
        self._by_nonterminals: dict[frozenset[int], Closure] = {}
        self._moves: dict[int, dict[int, Kernel]] = {}
        self._left_corners: dict[int, list[int]] = {}
        for lhs, rules in items.rules_of.items():
            moves: dict[int, list[int]] = {}
            for rule in rules:
                if items.rhs[rule]:
                    item = items.first_item[rule] + 1
                    moves.setdefault(items.rhs[rule][0], []).append(item)
            self._moves[lhs] = {symbol: tuple(moves[symbol]) for symbol in moves}
            self._left_corners[lhs] = [s for s in moves if s >= items.first_nonterminal]

    def of(self, seeds: list[int]) -> Closure:
        key = frozenset(seeds)
        if key not in self._by_seeds:
            predicted = set(seeds)
            pending = list(seeds)
            while pending:
                for corner in self._left_corners.get(pending.pop(), ()):
                    if corner not in predicted:
                        predicted.add(corner)
                        pending.append(corner)
            self._by_seeds[key] = self._predicting(frozenset(predicted))
        return self._by_seeds[key]

    def _predicting(self, nonterminals: frozenset[int]) -> Closure:
        if nonterminals not in self._by_nonterminals:
            moves: dict[int, Kernel] = {}
            joined: dict[int, list[int]] = {}
            for nonterminal in nonterminals:
                for symbol, after in self._moves.get(nonterminal, {}).items():
                    if symbol not in moves:
                        moves[symbol] = after
                    elif symbol in joined:
                        joined[symbol] += after
                    else:
                        joined[symbol] = [*moves[symbol], *after]
            moves.update((s, tuple(sorted(after))) for s, after in joined.items())
            self._by_nonterminals[nonterminals] = Closure(nonterminals, moves)
        return self._by_nonterminals[nonterminals]
