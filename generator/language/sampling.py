"""Random sentences, drawn by derivation.

Each choice among rules is even, or follows their weights. An even choice among all
sentences would give only the longest. Recursion draws on a small allowance of words,
and the nonterminals of a sentence take their turns at it in random order.
"""

from __future__ import annotations

import math
import random
from bisect import bisect_right
from itertools import accumulate
from typing import Any, NamedTuple

from ..grammar.model import Grammar, Rule, Symbol, Terminal
from ..grammar.shortest import shortest_derivations
from .listing import MAX_SENTENCE_LENGTH, Sentence, list_sentences
from .reduction import bottom_up, spellings

# The most words that recursion may add to a sentence.
_ALLOWANCE = 12
# After this many steps the shortest rules are taken, so that cycles end.
_STEPS = 50_000
_STEPS_PER_RECURSION = 250
# So many draws in a row without a new sentence show that few are left.
_PATIENCE = 300


def sample_sentences(
    grammar: Grammar, count: int, seed: int = 0, max_length: int | None = None
) -> list[Sentence]:
    """`count` distinct sentences of a trimmed grammar, or all; shortest first."""
    sampler = _Sampler(grammar, random.Random(seed))
    room = MAX_SENTENCE_LENGTH
    room = min(room, room if max_length is None else max_length)
    room -= sampler.shortest[grammar.start]
    found: set[Sentence] = set()
    misses = 0
    while room >= 0 and len(found) < count and misses < _PATIENCE:
        sentence = sampler.draw(room)
        misses = misses + 1 if sentence in found else 0
        found.add(sentence)
    if len(found) < count:
        for sentence in list_sentences(grammar, max_length):
            found.add(sentence)
            if len(found) == count:
                break
    return sorted(found, key=lambda sentence: (len(sentence), sentence))


class _Choice(NamedTuple):
    """A nonterminal's rules, by the words that each adds to its shortest phrase."""

    rules: list[Rule]
    excesses: list[int]
    weights: list[float]  # cumulative


class _Sampler:
    def __init__(self, grammar: Grammar, rng: random.Random) -> None:
        self._grammar = grammar
        self._rng = rng
        self.shortest: dict[str, int] = {}
        self._shortest_rule: dict[str, Rule] = {}
        sides = [(rule.lhs, rule.rhs) for rule in grammar.rules]
        lengths: dict[Symbol, int] = dict.fromkeys(grammar.terminals, 1)
        for index, length in shortest_derivations(sides, lengths):
            rule = grammar.rules[index]
            self.shortest[rule.lhs], self._shortest_rule[rule.lhs] = length, rule
        self._choices: dict[str, _Choice] = {}
        self._component: dict[Symbol, int] = {
            name: number
            for number, component in enumerate(bottom_up(grammar))
            for name in component
        }

    def draw(self, room: int) -> Sentence:
        """A sentence that is at most `room` words longer than the shortest."""
        allowance, steps = self._rng.randint(0, _ALLOWANCE), _STEPS
        tree: list[Any] = []
        pending = [(self._grammar.start, tree, False)]
        while pending:
            index = self._rng.randrange(len(pending))
            pending[index], pending[-1] = pending[-1], pending[index]
            name, node, recursive = pending.pop()
            steps -= _STEPS_PER_RECURSION if recursive else 1
            rule, excess = self._shortest_rule[name], 0
            if steps > 0:
                most = min(room, allowance) if recursive else room
                rule, excess = self._choose(name, most)
            room -= excess
            allowance -= excess * recursive
            for symbol in rule.rhs:
                if isinstance(symbol, Terminal):
                    node.append(self._word(symbol))
                elif self.shortest[symbol] or steps > 0:
                    node.append([])
                    again = self._component[symbol] == self._component[name]
                    pending.append((symbol, node[-1], again))
        return _leaves(tree)

    def _word(self, terminal: Terminal) -> str:
        if terminal.words:
            return self._rng.choice(terminal.words).spelling
        return spellings(terminal)[0]

    def _choose(self, name: str, room: int) -> tuple[Rule, int]:
        if name not in self._choices:
            rules = sorted(self._grammar.rules_of[name], key=self._excess)
            weights = list(accumulate(map(_weight, rules)))
            self._choices[name] = _Choice(
                rules, list(map(self._excess, rules)), weights
            )
        rules, excesses, weights = self._choices[name]
        last = bisect_right(excesses, room) - 1
        index = bisect_right(weights, self._rng.random() * weights[last], hi=last)
        return rules[index], excesses[index]

    def _excess(self, rule: Rule) -> int:
        length = sum(self.shortest[s] if isinstance(s, str) else 1 for s in rule.rhs)
        return length - self.shortest[rule.lhs]


def _weight(rule: Rule) -> float:
    """A rule of folded words weighs as much as the rules it stands for."""
    sizes = (float(len(s.words) or 1) for s in rule.rhs if isinstance(s, Terminal))
    return math.prod(sizes, start=1.0 if rule.weight is None else rule.weight)


def _leaves(tree: list[Any]) -> Sentence:
    words: list[str] = []
    pending: list[Any] = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            words.append(node)
        else:
            pending += reversed(node)
    return tuple(words)
