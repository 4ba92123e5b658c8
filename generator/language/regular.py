"""From a grammar to its minimal automaton, or to that of a regular superset.

Nonterminals that continue one another at the same end of their rules form a region,
which becomes one transition network with a way in and a way out for each of them. Any
other nonterminal is minimised first and copied in. A network forgets who called it: at
one end of a rule that loses nothing, and under self-embedding it is Mohri and
Nederhof's approximation. Free order of n roles costs 2^n, whichever way its rules lean.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from ..grammar.model import Grammar, Rule, Symbol, Terminal
from ..runtime.core.collector import fewer_collections
from ..runtime.core.graphs import components
from .automaton import WordAutomaton, minimised
from .errors import TooLargeError, not_regular
from .pairs import pair_automaton
from .recursion import Side, recursion_side, self_embedding_rule
from .reduction import bottom_up, reduced
from .subsets import Budget, Nfa

MAX_AUTOMATON_STATES = 500_000

# From a nonterminal, its automaton and its number of uses, what is copied in for it.
StandIn = Callable[[str, WordAutomaton, int], WordAutomaton]


def is_regular(grammar: Grammar) -> bool:
    """Whether a trimmed grammar is free of self-embedding, and so has an automaton."""
    return self_embedding_rule(reduced(grammar)) is None


def minimal_automaton(
    grammar: Grammar, max_states: int = MAX_AUTOMATON_STATES
) -> WordAutomaton:
    """The automaton of exactly a trimmed grammar's language.

    Raises `NotRegularError` or `TooLargeError`.
    """
    grammar = reduced(grammar)
    obstacle = self_embedding_rule(grammar)
    if obstacle:
        raise not_regular(grammar, obstacle)
    return automata_of(grammar, [grammar.start], max_states)[0]


@fewer_collections()
def automata_of(
    grammar: Grammar,
    names: list[str],
    max_states: int = MAX_AUTOMATON_STATES,
    stand_in: StandIn = lambda name, automaton, copies: automaton,
) -> list[WordAutomaton]:
    """The minimal automata of nonterminals of a reduced grammar, on its terminals."""
    return _Compiler(grammar, max_states).automata(names, stand_in)


def approximate_automaton(
    grammar: Grammar, max_states: int = MAX_AUTOMATON_STATES
) -> WordAutomaton:
    """A minimal automaton of all sentences of a trimmed grammar, and perhaps more.

    It is exact where `minimal_automaton` succeeds. Where even the approximation is too
    large, it checks only which word may follow which. Raises `TooLargeError`.
    """
    try:
        return automata_of(reduced(grammar), [grammar.start], max_states)[0]
    except TooLargeError:
        return pair_automaton(grammar, max_states)


class _Compiler:
    def __init__(self, grammar: Grammar, max_states: int) -> None:
        self._grammar = grammar
        self._budget = Budget(grammar, max_states)
        self._component: dict[Symbol, int] = {}
        self._height: dict[Symbol, int] = {}
        self._side: dict[Symbol, Side] = {}
        for number, component in enumerate(bottom_up(grammar)):
            rules = [rule for name in component for rule in grammar.rules_of[name]]
            side = recursion_side(grammar, component) or self._leaning(rules)
            height = max(
                (self._height.get(s, 0) for rule in rules for s in rule.rhs), default=0
            )
            self._component.update(dict.fromkeys(component, number))
            self._height.update(dict.fromkeys(component, height + 1))
            self._side.update(dict.fromkeys(component, side))

    def _leaning(self, rules: list[Rule]) -> Side:
        """The end of the rules that has the deeper derivations, if they have two."""
        ends = [(rule.rhs[0], rule.rhs[-1]) for rule in rules if len(rule.rhs) > 1]
        if not ends:
            sides = {self._side.get(s) for rule in rules for s in rule.rhs}
            return Side.LEFT if Side.LEFT in sides else Side.NONE
        left = max(self._height.get(first, 0) for first, _ in ends)
        right = max(self._height.get(last, 0) for _, last in ends)
        return Side.LEFT if left > right else Side.RIGHT

    def automata(self, names: list[str], stand_in: StandIn) -> list[WordAutomaton]:
        """Copies are paid for as soon as their size is known, to fail early."""
        networks: dict[str, Nfa] = {}

        def copied(name: str) -> list[str]:
            networks[name] = self._network(name)
            return [other for _, _, other in networks[name].calls]

        order = [name for (name,) in components(names, copied)]
        copies = Counter(name for nfa in networks.values() for _, _, name in nfa.calls)
        automata: dict[str, WordAutomaton] = {}
        for name in order:
            own = minimised(networks.pop(name).determinised(automata))
            automata[name] = stand_in(name, own, copies[name])
            self._budget.reserve(automata[name], copies[name])
        return [automata[name] for name in names]

    def _joins(self, root: str, rule: Rule, index: int) -> bool:
        """Whether a symbol of a rule belongs to the region of `root`."""
        symbol, side = rule.rhs[index], self._side[root]
        if isinstance(symbol, Terminal):
            return False
        if self._component[symbol] == self._component[rule.lhs]:
            return True
        if side is Side.BOTH:
            return False
        side = side or Side.RIGHT
        end = 0 if side is Side.LEFT else len(rule.rhs) - 1
        return index == end and self._side[symbol] in (side, Side.NONE)

    def _region(self, root: str) -> Iterator[tuple[Rule, list[bool]]]:
        """The region's rules, and which of their symbols belong to it."""
        names, seen = [root], {root}
        for name in names:
            for rule in self._grammar.rules_of[name]:
                joined = [self._joins(root, rule, i) for i in range(len(rule.rhs))]
                self._budget.spend(2 * len(joined))
                for symbol, inside in zip(rule.rhs, joined):
                    if inside and isinstance(symbol, str) and symbol not in seen:
                        seen.add(symbol)
                        names.append(symbol)
                yield rule, joined

    def _network(self, root: str) -> Nfa:
        nfa, side = Nfa(self._budget), self._side[root]
        start, final = nfa.start, nfa.final
        # In a region that leans left all begin at the start; else all run to the end.
        entries: dict[Symbol, int] = defaultdict(
            (lambda: start) if side is Side.LEFT else nfa.state, {root: start}
        )
        exits: dict[Symbol, int] = defaultdict(
            nfa.state if Side.LEFT in side else (lambda: final), {root: final}
        )
        paths = _Paths(nfa, share_beginnings=side is Side.LEFT)
        for rule, joined in self._region(root):
            state, begin = entries[rule.lhs], 0
            for index, inside in enumerate(joined):
                if inside:
                    paths.add(state, rule.rhs[begin:index], entries[rule.rhs[index]])
                    state, begin = exits[rule.rhs[index]], index + 1
            paths.add(state, rule.rhs[begin:], exits[rule.lhs])
        return nfa


class _Paths:
    """Spells symbols between two states; paths share beginnings, or else endings."""

    def __init__(self, nfa: Nfa, share_beginnings: bool) -> None:
        self._nfa = nfa
        self._forwards = share_beginnings
        self._neighbours: dict[tuple[int, Symbol], int] = {}

    def add(self, source: int, symbols: tuple[Symbol, ...], target: int) -> None:
        if self._forwards:
            for symbol in symbols:
                source = self._neighbour(source, symbol)
        else:
            for symbol in reversed(symbols):
                target = self._neighbour(target, symbol)
        if source != target:
            self._nfa.link(source, target)

    def _neighbour(self, state: int, symbol: Symbol) -> int:
        if (state, symbol) not in self._neighbours:
            new = self._neighbours[state, symbol] = self._nfa.state()
            source, target = (state, new) if self._forwards else (new, state)
            if isinstance(symbol, Terminal):
                self._nfa.link(source, target, symbol)
            else:
                self._nfa.calls.append((source, target, symbol))
        return self._neighbours[state, symbol]
