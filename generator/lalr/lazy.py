"""A stand-in for the automaton of a grammar that is only ever parsed in parts.

A parser for some of the goals builds its LR(0) states as it needs them, and takes only
lookaheads from the tables (`runtime.core.restriction`). So one state that allows all
will do, and the LALR construction is spared. Next words do not depend on lookaheads.
"""

from __future__ import annotations

from ..grammar.model import Grammar
from .automaton import Automaton, Row, State
from .items import Items


def one_state_automaton(grammar: Grammar) -> Automaton:
    items = Items(grammar)
    first = items.first_nonterminal
    loops = Row(dict.fromkeys(range(len(items.symbols)), 0), first)
    reductions = [(rule, (1 << first) - 1) for rule in items.useful[1:]]
    return Automaton(items, [State((), frozenset(), loops, Row({}, first), reductions)])
