"""What a recogniser's words stand for: words of the grammar, several, or none."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

from ..text.spelling import fold_spelling, without_umlauts
from ..text.typed_text import Walker
from .model import Link, WordGraph, edge_of

_FILLER = (
    r"|![A-Z_]+|#(?:PAUSE|NSE)#|\*PAUSE\*|\++\w+\++|\[[\w-]+\]|</?[\w-]+/?>|#\d+"
    r"|sil|sp|SIL|SILENCE|NSN|SENT[-_](?:START|END)|-pau-|[.,!?]"
)
_UNKNOWN_WORD = r"(?i)[<\[!](?:unk|oov)[>\]]?|@reject@"


def is_filler(word: str) -> bool:
    """Whether this is silence, noise or no word at all. An unknown word is speech."""
    return bool(re.fullmatch(_FILLER, word)) and not re.fullmatch(_UNKNOWN_WORD, word)


def loose_spelling(word: str) -> str:
    """The same whatever the case, the pronunciation's number and the umlauts' form."""
    word = fold_spelling(_without_variant(word))
    if '"' in word:
        word = re.sub(r'\\?"([aou])', r"\1e", word).replace('"s', "ss")
    return without_umlauts(word)


def _without_variant(word: str) -> str:
    return re.sub(r"(?<=.)\(\d+\)$", "", word) if word[-1:] == ")" else word


class WordSense(NamedTuple):
    """The ways to take a recogniser's word."""

    # The closest first: (a terminal or the word itself, the spelling).
    matches: list[tuple[Any, str]]
    terminals: int  # those that can begin with it
    silent: bool
    parts: list[str]  # of a compound


class WordMatcher:
    def __init__(self, walker: Walker, spelt_out: Iterable[str] = ()) -> None:
        """Words that are `spelt_out` are also matched as themselves."""
        self._spelt_out = dict.fromkeys(spelt_out)
        self._speller = walker.speller
        self._lexicon = walker.stepper.lexicon
        self._remember = walker.stepper.recogniser.remember
        self._senses: dict[str, WordSense] = {}

    @cached_property
    def _by_loose(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for word in {**self._lexicon.listed, **self._spelt_out}:
            index.setdefault(loose_spelling(word), []).append(word)
        return index

    def sense(self, word: str) -> WordSense:
        sense = self._senses.get(word)
        if sense is None:
            sense = self._find(word)
            self._remember(self._senses, word, sense)
        return sense

    def _find(self, word: str) -> WordSense:
        lexicon, bare = self._lexicon, _without_variant(word)
        silent = is_filler(bare)
        marker = silent or bare == "#UW#" or re.fullmatch(_UNKNOWN_WORD, bare)
        spellings = [word] if word in lexicon.listed or word in self._spelt_out else []
        spellings += [] if marker else self._speller.variants(bare)
        spellings += self._by_loose.get(loose_spelling(word), ())
        matches: list[tuple[Any, str]] = []
        terminals = 0
        for spelling in dict.fromkeys(spellings):
            labels: list[Any] = [lexicon.by_word.get(spelling)]
            for terminal, open_class in lexicon.classes.items():
                if open_class.step(open_class.root, spelling):
                    terminals |= 1 << terminal
                    labels += [terminal] if open_class.function else []
            listed = (spelling in c.words for c in lexicon.classes.values())
            if spelling in self._spelt_out or any(listed):
                # No terminal stands for the word itself, so it takes `$accept`'s bit.
                terminals |= 1 << lexicon.tables.first_nonterminal
                labels.append(spelling)
            terminals |= 1 << labels[0] if labels[0] else 0
            matches += [(label, spelling) for label in dict.fromkeys(labels) if label]
        parts = [] if marker else bare.replace("_", " ").split()
        if parts == [bare] and not matches and not bare.isalnum():
            parts = [piece.text for piece in self._speller.pieces(bare)]
            silent = not parts
        return WordSense(matches, terminals, silent, [] if parts == [bare] else parts)

    def split_link(self, link: Link, serial: int) -> list[Link]:
        """A compound's link as a chain of its words, and whole if that is a word."""
        matches, _, _, parts = self.sense(link[2])
        if not parts:
            return [link]
        nodes = [link[0], *((serial, i) for i in range(1, len(parts))), link[1]]
        costs = [link[3]] + [0.0] * len(parts)
        chain = zip(nodes, nodes[1:], parts, costs, [edge_of(link)] * len(parts))
        return [link, *chain] if matches else [*chain]

    def split_graph(self, graph: WordGraph) -> WordGraph:
        split: WordGraph = {}
        for node, leaving in graph.items():
            split[node] = []
            for link in leaving:
                for piece in self.split_link(link, len(split)):
                    split.setdefault(piece[0], []).append(piece)
        return split
