"""Sentences that one acceptor takes and another does not.

Both run side by side, breadth first, so the shortest sentences come first. The question
is undecidable in general; where the search reaches its budget, chosen sentences are
tried as well.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from ..grammar.model import Grammar, Terminal
from ..lalr.automaton import Automaton
from ..lalr.items import Items
from ..language.errors import NotRegularError, TooLargeError
from ..language.listing import Sentence
from ..language.reduction import spellings
from ..language.regular import minimal_automaton
from ..language.sampling import sample_sentences
from ..runtime.core.tables import Tables
from .acceptors import Acceptor, FiniteAcceptor, GlrAcceptor, Guide, LalrAcceptor
from .conflicts import chain_words, nearest_conflicts, readings
from .examples import Examples
from .yields import MAX_WORDS, Yields

SHOWN_SENTENCES = 20
_BUDGET = 300_000
_TRIALS_BUDGET = 3_000_000
_TRIED_CONFLICTS = 300
_SAMPLES = 300
_SAMPLE_WORDS = 40
_AUTOMATON_STATES = 20_000

_Pair = tuple[Any, Any]  # the second is None where that acceptor has failed


class Separation(NamedTuple):
    sentences: list[Sentence]  # shortest first
    # No sentence of up to so many words is left out; None if that holds for any length.
    searched: int | None


def lost_sentences(automaton: Automaton, tables: Callable[[], Tables]) -> Separation:
    """What a plain LALR parser loses by taking the first action of each conflict."""
    if not any(automaton.conflicts):
        return Separation([], None)
    ours = GlrAcceptor(automaton.items.grammar, tables())
    return _Search(ours, LalrAcceptor(automaton)).run(_at_conflicts(automaton))


def _at_conflicts(automaton: Automaton) -> Iterator[Sentence]:
    examples = Examples(automaton)
    for conflict in islice(nearest_conflicts(automaton, examples), _TRIED_CONFLICTS):
        for _, example in readings(conflict, examples)[1:]:
            if example:
                yield chain_words(automaton.items, example.before + example.after)


def acceptor_of(language: Grammar) -> FiniteAcceptor | None:
    """A finite one, with which a comparison always ends, if the language has one."""
    with suppress(NotRegularError, TooLargeError):
        return FiniteAcceptor(minimal_automaton(language, _AUTOMATON_STATES))
    return None


def same_rules(first: Grammar, second: Grammar) -> bool:
    def rules(grammar: Grammar) -> set[tuple[object, ...]]:
        words = {t: frozenset(spellings(t)) for t in grammar.terminals}
        return {
            (rule.lhs, *(s if isinstance(s, str) else words[s] for s in rule.rhs))
            for rule in grammar.rules
        }

    return first.start == second.start and rules(first) == rules(second)


def only_in(language: Grammar, acceptor: Guide, other: Acceptor) -> Separation:
    """Sentences of a language, which `acceptor` recognises, that `other` rejects."""
    search = _Search(acceptor, other)

    def candidates() -> Iterator[Sentence]:
        items = Items(language)
        varied = set()
        for chain in Yields(items).covering():
            words = chain_words(items, chain)
            yield words
            for index, terminal in enumerate(chain):
                if terminal not in varied:
                    varied.add(terminal)
                    for word in search.telling(language.terminals[terminal - 1]):
                        yield (*words[:index], word, *words[index + 1 :])
        yield from sample_sentences(language, _SAMPLES, max_length=_SAMPLE_WORDS)

    return search.run(candidates())


def _by_word(acceptor: Acceptor) -> dict[str, Terminal]:
    return {w: t for t in acceptor.terminals if t.spoken for w in spellings(t)}


class _Search:
    def __init__(self, first: Guide, second: Acceptor) -> None:
        self._first, self._second = first, second
        self._words = _by_word(first), _by_word(second)
        self.telling = cache(self._telling)
        self._effort = 0

    def _telling(self, terminal: Terminal) -> list[str]:
        """One of a terminal's words for each way in which the two treat them."""
        kinds: dict[tuple[Terminal | None, ...], str] = {}
        for word in spellings(terminal):
            kinds.setdefault(tuple(words.get(word) for words in self._words), word)
        return list(kinds.values())

    def run(self, candidates: Iterable[Sentence]) -> Separation:
        found, searched = self._breadth_first()
        if searched is not None and len(found) < SHOWN_SENTENCES:
            self._effort = 0
            for sentence in candidates:
                if len(sentence) > searched and self._separates(sentence):
                    found.append(sentence)
                if self._effort > _TRIALS_BUDGET:
                    break
        ordered = sorted(set(found), key=lambda sentence: (len(sentence), sentence))
        return Separation(ordered[:SHOWN_SENTENCES], searched)

    def _separates(self, sentence: Sentence) -> bool:
        ours, theirs = self._first.start, self._second.start
        for word in sentence:
            if word not in self._words[0]:
                return False
            ours, theirs = self._step((ours, theirs), self._words[0][word], word)
            if ours is None or self._effort > _TRIALS_BUDGET:
                return False
        return self._differ((ours, theirs))

    def _step(self, pair: _Pair, terminal: Terminal, word: str) -> _Pair:
        ours, theirs = self._first.shift(pair[0], terminal), None
        if pair[1] is not None and word in self._words[1]:
            theirs = self._second.shift(pair[1], self._words[1][word])
            self._effort += self._second.effort(pair[1])
        self._effort += self._first.effort(pair[0])
        return ours, theirs

    def _differ(self, pair: _Pair) -> bool:
        if not self._first.complete(pair[0]):
            return False
        return pair[1] is None or not self._second.complete(pair[1])

    def _breadth_first(self) -> tuple[list[Sentence], int | None]:
        """Each pair of states keeps its shortest chains, as many as are shown."""
        level: dict[_Pair, list[Sentence]] = {
            (self._first.start, self._second.start): [()]
        }
        kept: Counter[_Pair] = Counter()
        found: list[Sentence] = []
        for length in range(MAX_WORDS):
            found += [c for pair in level if self._differ(pair) for c in level[pair]]
            if len(found) >= SHOWN_SENTENCES:
                return found, length
            ahead: dict[_Pair, list[Sentence]] = {}
            for pair, chains in level.items():
                for word, successor in self._moves(pair):
                    room = SHOWN_SENTENCES - kept[successor]
                    for chain in chains[:room]:
                        ahead.setdefault(successor, []).append((*chain, word))
                        kept[successor] += 1
                    if self._effort > _BUDGET:
                        return found, length
            if not ahead:
                return found, None
            level = ahead
        return found, MAX_WORDS - 1

    def _moves(self, pair: _Pair) -> Iterator[tuple[str, _Pair]]:
        moves = [
            (word, terminal)
            for terminal in self._first.allowed(pair[0])
            for word in self.telling(terminal)
        ]
        for word, terminal in sorted(moves, key=lambda move: move[0]):
            yield word, self._step(pair, terminal, word)
