"""The classes whose entries might be read as something else, whatever the tables say.

Tables without conflicts give one tree for a chain of terminals. That proves a chain of
words unambiguous only if it is one chain of terminals: no two that may come at one
place share a word, and an entry of several words cannot end in two places.
"""

from __future__ import annotations

from functools import cache

from ..grammar.model import Grammar, Terminal
from ..language.specimens import word_test
from ..language.stand_ins import number_ranges
from ..runtime.core.graphs import bit_set, bits
from ..runtime.core.tables import State, Tables


def overlapping_classes(grammar: Grammar, tables: Tables, conflicts: bool) -> list[str]:
    """Their names. It errs only towards naming a class that is safe."""
    terminals = dict(enumerate(grammar.terminals, 1))
    classes = bit_set(n for n, terminal in terminals.items() if terminal.open_class)
    if not classes:
        return []
    states = [tables.states[number] for number in range(len(tables.state_rows))]
    # After a conflict the parser is in several states at once.
    places = {bit_set(terminals)} if conflicts else set(map(_continuations, states))

    @cache
    def overlap(one: int, other: int) -> bool:
        return one != other and _may_share(terminals[one], terminals[other])

    found = {
        one
        for place in places
        for one in bits(place & classes)
        if any(overlap(one, other) for other in bits(place))
    }
    for state in states:
        for number in bits(state.shifts & classes):
            if terminals[number].kind == "words" and _continuations(
                state.after[number]
            ):
                found.add(number)
    return list(dict.fromkeys(terminals[n].open_class or "" for n in sorted(found)))


def _continuations(state: State) -> int:
    """The terminals that have an action, without the end."""
    terminals = state.shifts
    for reduction in state.reductions:
        terminals |= reduction.lookaheads
    return terminals & ~1


def _may_share(one: Terminal, other: Terminal) -> bool:
    test = word_test(one)
    if test and other.words:
        return any(test(word.spelling) for word in other.words)
    if one.kind == other.kind == "number":
        (low, high), (other_low, other_high) = _extent(one), _extent(other)
        return low <= other_high and other_low <= high
    # That an open class or a text takes this one's words is laid to them.
    return not (test and other.kind in ("words", "text"))


def _extent(terminal: Terminal) -> tuple[float, float]:
    ranges, scale = number_ranges(terminal), (terminal.form or {})["scale"]
    return ranges[0][0] / scale, ranges[-1][-1] / scale
