"""The sentences that are tried for ambiguity.

Words that fit the same places give the same trees, so a sentence stands for its whole
pattern: all that differ from it only in such words.
"""

from __future__ import annotations

import random
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ..bison.conflicts import chain_words, nearest_conflicts, readings
from ..bison.examples import Examples
from ..bison.yields import Yields
from ..grammar.model import Grammar
from ..lalr.automaton import Automaton
from ..lalr.items import Items
from ..language.listing import Sentence, list_sentences
from ..language.recursion import longest_length
from ..language.reduction import reduced, spellings
from ..language.sampling import sample_sentences
from ..language.stand_ins import Entries

MAX_WORDS = 40
_TRIED_CONFLICTS = 300


class Candidates:
    def __init__(self, language: Grammar) -> None:
        self._language = language
        self._random = random.Random(0)
        folded = reduced(language)
        self._alike = {
            word: words for words in map(spellings, folded.terminals) for word in words
        }
        first = {t: replace(t, words=t.words[:1]) for t in folded.terminals}
        rules = (
            replace(r, rhs=tuple(s if isinstance(s, str) else first[s] for s in r.rhs))
            for r in folded.rules
        )
        self._patterns = replace(
            folded, terminals=tuple(first.values()), rules=tuple(rules)
        )
        longest = longest_length(folded)
        # Whether `shortest` gives every pattern in the end.
        self.all_short = longest is not None and longest <= MAX_WORDS

    def varied(self, sentence: Sentence) -> Sentence:
        """The same pattern at random, with no word twice where there is a choice."""
        words: list[str] = []
        for word in sentence:
            alike = self._alike.get(word, [word])
            drawn = self._random.sample(alike, min(len(alike), len(words) + 1))
            words.append(next((new for new in drawn if new not in words), drawn[0]))
        return tuple(words)

    def shortest(self) -> Iterator[Sentence]:
        """One sentence of every pattern, by length."""
        return list_sentences(self._patterns, MAX_WORDS)

    def covering(self) -> Iterator[Sentence]:
        """For each rule the shortest sentence that uses it."""
        return _covering(self._patterns)

    def holding(self, words: Collection[str]) -> Iterator[Sentence]:
        """For each place of these words a short sentence that has the word there."""
        for sentence in _covering(self._language) if words else ():
            if any(word in words for word in sentence):
                yield sentence

    def sampled(self, count: int) -> Iterator[Sentence]:
        sentences = sample_sentences(self._patterns, count, max_length=MAX_WORDS)
        self._random.shuffle(sentences)
        yield from sentences


def through_conflicts(automaton: Automaton, entries: Entries) -> Iterator[Sentence]:
    """Each ambiguous sentence meets a conflict, so try a sentence for each action."""
    examples, items = Examples(automaton), automaton.items
    firsts: dict[object, Sequence[str]] = {t: own[0] for t, own in entries.items()}

    def words_of(terminal: int) -> Sequence[str]:
        return firsts.get(items.symbols[terminal]) or chain_words(items, (terminal,))

    for conflict in islice(nearest_conflicts(automaton, examples), _TRIED_CONFLICTS):
        found = [reading.example for reading in readings(conflict, examples)]
        for chain in (one.before + one.after for one in found if one):
            yield tuple(word for terminal in chain for word in words_of(terminal))


def _covering(grammar: Grammar) -> Iterator[Sentence]:
    items = Items(grammar)
    for chain in Yields(items).covering():
        yield chain_words(items, chain)
