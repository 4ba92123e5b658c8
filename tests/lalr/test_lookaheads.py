"""Our LALR(1) states against canonical LR(1) states merged by core."""

import random

import oracle
import pytest
from support import compile_text

import aslgen
from aslgen.lalr import lr0
from aslgen.runtime.core.graphs import bits


def merged_lr1(items):
    rules = {r: (items.lhs[r], items.rhs[r]) for r in items.useful}
    first = {t: {t} for t in range(items.first_nonterminal)}

    def starters(symbols, then):
        found = set()
        for symbol in symbols:
            found |= first.get(symbol, set()) - {None}
            if None not in first.get(symbol, ()):
                return found
        return found | {then}

    for _ in range(4 * len(rules)):
        for lhs, rhs in rules.values():
            first[lhs] = first.get(lhs, set()) | starters(rhs, None)

    merged, seen, pending = {}, set(), [frozenset({(0, 0, None)})]
    while pending:
        kernel = pending.pop()
        if kernel in seen:
            continue
        seen.add(kernel)
        core = tuple(sorted({items.first_item[r] + dot for r, dot, _ in kernel}))
        reductions, moves = merged.setdefault(core, set()), {}
        closure = list(kernel)
        for rule, dot, lookahead in closure:
            rest = rules[rule][1][dot:]
            if not rest:
                reductions |= {(rule, lookahead)} if rule else set()
                continue
            moves.setdefault(rest[0], set()).add((rule, dot + 1, lookahead))
            closure += {
                (other, 0, terminal)
                for other in rules
                if rules[other][0] == rest[0]
                for terminal in starters(rest[1:], lookahead)
            } - set(closure)
        pending += map(frozenset, moves.values())
    return merged


@pytest.mark.parametrize("seed", range(200))
def test_lookaheads(seed):
    rules = oracle.random_rules(random.Random(seed), "SABCDE", "abcd")
    automaton = compile_text(oracle.cfg_text(rules)).automaton
    assert merged_lr1(automaton.items) == {
        state.kernel: {
            (r, t) for r, terminals in state.reductions for t in bits(terminals)
        }
        for state in automaton.states
    }


def test_too_many_states_are_refused(monkeypatch):
    monkeypatch.setattr(lr0, "MAX_STATES", 4)
    with pytest.raises(aslgen.InputError, match=r":1:1: error: .* limit of 4 states"):
        assert compile_text("S -> 'a' 'b' 'c' 'd'").automaton
