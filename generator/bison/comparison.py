"""Compares our automaton with Bison's report, state by state."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from ..grammar.model import Symbol, Terminal
from ..lalr.automaton import Automaton, Conflicts, State
from ..runtime.core.graphs import bit_set, bits
from ..source.progress import Progress, silent
from .wording import conflict_counts, dotted_rule, symbol_list, symbol_name
from .xml_report import BisonReport, BisonState

_SHOWN_SYMBOLS = 12


def differences(
    automaton: Automaton,
    report: BisonReport,
    names: Mapping[Symbol, str],
    progress: Progress = silent,
) -> Iterator[str]:
    """Each difference as a line. `names` has our symbols as Bison's input has them."""
    progress("waiting for Bison")
    report.read_grammar()
    comparison = _Comparison(automaton, report, names)
    if faults := list(comparison.rules()):
        yield from faults
        return
    total, count = Conflicts(0, 0), 0
    for number, theirs in enumerate(report.states()):
        if number % 100 == 0:
            progress(f"comparing state {number:,} of {len(automaton.states):,}")
        count += 1
        conflicts = comparison.conflicts(theirs)
        total = Conflicts(total[0] + conflicts[0], total[1] + conflicts[1])
        if number < len(automaton.states):
            for fault in comparison.state(automaton.states[number], theirs):
                yield f"state {number}: {fault}"
    if count != len(automaton.states):
        yield _both("states", f"{len(automaton.states):,}", f"{count:,}")
    if total != automaton.conflicts:
        yield _both("conflicts", *map(conflict_counts, (automaton.conflicts, total)))


def _both(what: str, ours: object, theirs: object) -> str:
    return f"{what}: aslgen has {ours}, Bison has {theirs}"


class _Comparison:
    def __init__(
        self, automaton: Automaton, report: BisonReport, names: Mapping[Symbol, str]
    ) -> None:
        self._items = items = automaton.items
        self._report = report
        self._their_rule = {rule: index for index, rule in enumerate(items.useful)}
        self._symbols = _symbols_by_name(items.symbols, report, names)
        self._predicted = lru_cache(256)(self._predicted_items)
        self._set = lru_cache(4096)(self._terminal_set)

    def rules(self) -> Iterator[str]:
        items, theirs = self._items, self._report.rules
        for rule, their_rule in zip(items.useful, theirs):
            symbols = tuple(map(self._symbols.get, their_rule))
            if symbols != (items.lhs[rule], *items.rhs[rule]):
                shown = f"{their_rule[0]} : {' '.join(their_rule[1:]) or '%empty'}"
                yield _both(f"rule {rule}", dotted_rule(items, rule), shown)
        if len(items.useful) != len(theirs):
            yield _both("useful rules", len(items.useful) - 1, len(theirs) - 1)

    def conflicts(self, theirs: BisonState) -> Conflicts:
        sets = theirs.lookaheads.values()
        reducing = frozenset[str]().union(*sets)
        return Conflicts(
            len(reducing.intersection(theirs.transitions)),
            sum(map(len, sets)) - len(reducing),
        )

    def state(self, ours: State, theirs: BisonState) -> Iterator[str]:
        yield from self._item_faults(ours, theirs)
        yield from self._transition_faults(ours, theirs)
        reductions = dict(ours.reductions)
        one_action = len(reductions) == 1 and not (ours.shifts or ours.resolutions)
        if one_action and not (self._report.all_lookaheads or theirs.lookaheads):
            return
        lookaheads = {self._items.useful[r]: s for r, s in theirs.lookaheads.items()}
        for rule in sorted({*reductions, *lookaheads}):
            pair = reductions.get(rule, 0), self._set(lookaheads.get(rule, frozenset()))
            if pair[0] != pair[1]:
                what = f"lookaheads of {dotted_rule(self._items, rule)}"
                yield from self._set_faults(what, *pair)
        yield from self._set_faults("errors", ours.errors, self._set(theirs.errors))

    def _predicted_items(self, predicted: frozenset[int]) -> set[tuple[int, int]]:
        rules = (r for lhs in predicted for r in self._items.rules_of.get(lhs, ()))
        return {(self._their_rule[rule], 0) for rule in rules}

    def _item_faults(self, ours: State, theirs: BisonState) -> Iterator[str]:
        items = self._items
        kernel = {(self._their_rule[items.rule[i]], items.dot(i)) for i in ours.kernel}
        own = self._predicted(ours.predicted) | kernel
        for rule, dot in sorted(own ^ theirs.items) if own != theirs.items else ():
            holder = "aslgen" if (rule, dot) in own else "Bison"
            item = dotted_rule(items, items.useful[rule], dot)
            yield f"only {holder} has the item {item}"

    def _transition_faults(self, ours: State, theirs: BisonState) -> Iterator[str]:
        own = ours.transitions
        symbols = map(self._symbols.__getitem__, theirs.transitions)
        other = dict(zip(symbols, theirs.transitions.values()))
        for symbol in sorted({*own, *other}) if own != other else ():
            if own.get(symbol) != other.get(symbol):
                what = f"state after {symbol_name(self._items, symbol)}"
                yield _both(what, own.get(symbol, "none"), other.get(symbol, "none"))

    def _terminal_set(self, names: frozenset[str]) -> int:
        return bit_set(self._symbols[name] for name in names)

    def _set_faults(self, what: str, ours: int, theirs: int) -> Iterator[str]:
        for holder, extra in (("aslgen", ours & ~theirs), ("Bison", theirs & ~ours)):
            if extra:
                symbols = symbol_list(self._items, bits(extra), _SHOWN_SYMBOLS)
                yield f"{what}: only {holder} has {symbols}"


def _symbols_by_name(
    symbols: list[Symbol], report: BisonReport, names: Mapping[Symbol, str]
) -> dict[str, int]:
    """Bison shows an alias in place of its token's name; the code then tells."""
    found = {names.get(s, str(s)): index for index, s in enumerate(symbols)}
    by_code = {s.number: i for i, s in enumerate(symbols) if isinstance(s, Terminal)}
    by_code[0] = 0
    for name, code in report.codes.items():
        if code in by_code and (name not in found or not code):
            found[name] = by_code[code]
    # A mid-rule action whose value is used is `@1`, and any other `$@1`.
    midrules = [name for name in found if re.fullmatch(r"\$@\d+", name)]
    return found | {name[1:]: found[name] for name in midrules}
