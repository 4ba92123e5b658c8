"""Writes GBNF, which matches characters: words with exactly one space between them.

llama.cpp keeps a stack for each alternative that is still open. So each state of the
left-factored grammar is a right-linear rule, for the words that go on from there, and
a long list of words is a tree of their common beginnings.
"""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from ..grammar.model import Terminal
from ..language.automaton import WordAutomaton
from ..language.stand_ins import class_terminals
from ..runtime.core.graphs import components
from .characters import GBNF
from .factoring import Factored, left_factored
from .job import Job
from .spelling import alternatives_text, notice, quoted

_LONGEST_LIST = 6
_DEEPEST_TREE = 8
# A state is a nonterminal and its number in that one's automaton.
_State = tuple[str, int]
# llguidance makes a greedy token of each rule that leads to no recursion. That is exact
# if the whole sentence is one token, or each word is.
_RECURSIVE_SPACE = """\
# One space. The option can never match; it keeps llguidance from joining words.
sp ::= " " ([^\\x00-\U0010ffff] sp)?"""


def write_gbnf(job: Job) -> str:
    classes = {t: job.characters(t, GBNF) for t in class_terminals(job.grammar)}
    lines = _Writer(left_factored(job.grammar), classes).lines()
    return "\n".join([f"# {notice(job.grammar)}", *lines]) + "\n"


class _Writer:
    def __init__(self, factored: Factored, classes: dict[Terminal, str]) -> None:
        """`classes` has the expansions of the terminals that list no words."""
        self._classes = classes
        self._automata, self._calls = factored
        self._start = next(iter(self._automata))
        self._lists: dict[tuple[Terminal, ...], str] = {}
        self._options: dict[str, str] = {}
        cycles = list(components([(self._start, 0)], self._successors))
        reached = {name for cycle in cycles for name, _ in cycle}
        states = [
            (name, number)
            for name, automaton in self._automata.items()
            for number, row in enumerate(automaton.arcs)
            if row and name in reached
        ]
        self._names = {state: f"s{serial}" for serial, state in enumerate(states)}
        self._by_words = bool(self._calls) or any(
            len(cycle) > 1 or cycle[0] in self._successors(cycle[0]) for cycle in cycles
        )

    def _successors(self, state: _State) -> list[_State]:
        name, number = state
        row = self._automata[name].arcs[number]
        called = [(self._calls[label], 0) for label in row if label in self._calls]
        return [*called, *((name, target) for target in row.values())]

    def lines(self) -> Iterator[str]:
        optional = 0 in self._automata[self._start].finals
        yield "root ::= " + ("s0" + "?" * optional if self._names else '""')
        yield "# whisper.cpp puts a space before the first word."
        yield 'whisper ::= " " root\n'
        for state, name in self._names.items():
            yield _rule_text(name, list(self._alternatives(*state)))
        yield from (f"{name} ::= ({rest})?" for rest, name in self._options.items())
        for terminals, name in self._lists.items():
            yield _rule_text(name, _word_tree(_words_of(terminals)))
        for terminal, expansion in self._classes.items():
            yield f"c{terminal.number} ::= {expansion}"
        if self._by_words:
            yield _RECURSIVE_SPACE

    def _alternatives(self, name: str, number: int) -> Iterator[str]:
        automaton = self._automata[name]
        within = _state_within(automaton, number)
        shared = {} if within is None else automaton.arcs[within]
        labels: dict[int, list[Terminal]] = defaultdict(list)
        for label, target in automaton.arcs[number].items():
            if label not in shared:
                labels[target].append(label)
        for target, group in labels.items():
            rest = self._rest((name, target))
            yield from (head + rest for head in self._heads(group))
        if within is not None:
            yield self._names[name, within]

    def _rest(self, state: _State) -> str:
        """What follows a word that leads to this state."""
        if state not in self._names:
            return ""
        rest = f"{'sp' if self._by_words else quoted(' ')} {self._names[state]}"
        if state[1] in self._automata[state[0]].finals:
            return " " + self._options.setdefault(rest, f"{self._names[state]}-opt")
        return " " + rest

    def _heads(self, labels: list[Terminal]) -> Iterator[str]:
        """A large class is written once, and smaller ones are joined."""
        yield from (self._names[self._calls[t], 0] for t in labels if t in self._calls)
        yield from (f"c{label.number}" for label in labels if label in self._classes)
        large = [(t,) for t in labels if len(t.words) > _LONGEST_LIST**2]
        small = [t for t in labels if 0 < len(t.words) <= _LONGEST_LIST**2]
        for terminals in [*large, tuple(sorted(small, key=lambda t: t.number))]:
            if sum(len(terminal.words) for terminal in terminals) > 1:
                yield self._lists.setdefault(terminals, f"w{len(self._lists)}")
            else:
                yield from map(quoted, _words_of(terminals))


def _state_within(automaton: WordAutomaton, number: int) -> int | None:
    """A successor whose arcs are all among a state's, as after an optional part."""
    row = automaton.arcs[number]
    inner = [
        target
        for target in dict.fromkeys(row.values())
        if 1 < len(automaton.arcs[target]) < len(row)
    ]
    inner.sort(key=lambda target: -len(automaton.arcs[target]))
    return next((t for t in inner if automaton.arcs[t].items() <= row.items()), None)


def _words_of(terminals: tuple[Terminal, ...]) -> list[str]:
    return sorted(word.spelling for terminal in terminals for word in terminal.words)


def _word_tree(words: list[str], depth: int = 0) -> list[str]:
    """The alternatives for sorted words, none of them empty."""
    if len(words) <= _LONGEST_LIST or depth == _DEEPEST_TREE:
        return list(map(quoted, words))
    alternatives = []
    for _, members in groupby(words, lambda word: word[0]):
        group = list(members)
        stem = os.path.commonprefix(group)
        text = quoted(stem)
        if endings := [word[len(stem) :] for word in group if word != stem]:
            rest = " | ".join(_word_tree(endings, depth + 1))
            text += f" ({rest}){'?' * (group[0] == stem)}"
        alternatives.append(text)
    return alternatives


def _rule_text(name: str, alternatives: list[str]) -> str:
    return alternatives_text(f"{name} ::=", alternatives, " |\n    ")
