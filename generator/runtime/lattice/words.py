"""What a recogniser's words stand for: words of the grammar, several, or none."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, NamedTuple

from ..core.graphs import bit_set, bits
from ..core.rows import Memo
from ..text.scanner import Scanner
from ..text.spelling import fold_spelling, without_umlauts
from .division import Divider
from .model import Link, MadeLink, WordGraph, edge_of
from .rule_index import RuleIndex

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
    """The ways to take a recogniser's word, or a part of one."""

    text: str
    span: tuple[int, int]  # in the whole word
    # The closest first: (a terminal or the word itself, the spelling).
    matches: tuple[tuple[Any, str], ...]
    terminals: int  # those that can begin with it
    known: bool  # whether it is more than free text to the grammar
    silent: bool = False
    skippable: bool = True
    parts: tuple[Any, ...] = ()  # of a compound, by their start


class WordMatcher:
    def __init__(
        self,
        scanner: Scanner,
        index: Callable[[], RuleIndex],
        spelt_out: Iterable[str] = (),
    ) -> None:
        """Words that are `spelt_out` are also matched as themselves."""
        self._spelt_out = dict.fromkeys(spelt_out)
        self._lexicon = scanner.stepper.lexicon
        self._remember = scanner.stepper.recogniser.remember
        self._spelt = scanner._spelt
        self._senses: dict[str, WordSense] = {}
        self.divider = Divider(scanner, self._terminals, index)

    @cached_property
    def _by_loose(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for word in {**self._lexicon.listed, **self._spelt_out}:
            index.setdefault(loose_spelling(word), []).append(word)
        return index

    def sense(self, word: str | WordSense) -> WordSense:
        if not isinstance(word, str):
            return word
        sense = self._senses.get(word)
        if sense is None:
            sense = self._find(word)
            self._remember(self._senses, word, sense, 1 + len(sense.parts))
        return sense

    def _find(self, word: str) -> WordSense:
        bare, whole = _without_variant(word), (0, len(word))
        silent = is_filler(bare.strip("\ufeff"))
        if silent or bare == "#UW#" or re.fullmatch(_UNKNOWN_WORD, bare):
            return self._sense(word, whole, [("" if silent else word, 0)])
        spellings: dict[tuple[int, int], list[tuple[str, int]]] = {whole: []}
        texts = {whole: word}
        for text in dict.fromkeys([bare, bare.replace("_", " ")]):
            for start, end, piece, among in self.divider.divisions(text):
                span = start, end if end < len(bare) else len(word)
                if piece and not among:
                    texts[span] = piece
                texts.setdefault(span, bare[start:end].strip())
                spellings.setdefault(span, []).append((piece, among))
        sense, *parts = (
            self._sense(texts[span], span, spellings[span])
            for span in (whole, *sorted(spellings.keys() - {whole}))
        )
        return sense._replace(parts=(*parts,))

    def _sense(
        self, text: str, span: tuple[int, int], spellings: list[tuple[str, int]]
    ) -> WordSense:
        """The `spellings` are the scanner's, each with the terminals that it may be."""
        free = self.divider.text
        silent = any(not piece for piece, _ in spellings)
        skippable = any(among & ~free or not among for _, among in spellings)
        loose = self._by_loose.get(loose_spelling(text), [])
        loose = sorted(loose, key=lambda word: word != text)
        spellings = spellings + [(word, self._spelt) for word in loose]
        matches: dict[tuple[Any, str], None] = {}
        terminals = 0
        for spelling, among in sorted(spellings, key=lambda s: s[1] & free):
            found = self._terminals(spelling) & among
            terminals |= found & ~1
            labels: list[Any] = bits(found & ~1 & ~self._tries)
            if among & self._spelt and self._is_literal(spelling):
                # No terminal stands for the word itself, so it takes `$accept`'s bit.
                terminals |= 1 << self._lexicon.tables.first_nonterminal
                labels.append(spelling)
            matches.update({(label, spelling): None for label in labels})
        known = bool(terminals & ~free)
        skippable &= len(text.split()) == 1
        return WordSense(text, span, (*matches,), terminals, known, silent, skippable)

    @cached_property
    def _tries(self) -> int:
        """The terminals whose entries are read word by word."""
        return bit_set(t for t, c in self._lexicon.classes.items() if not c.function)

    def _is_literal(self, word: str) -> bool:
        classes = self._lexicon.classes.values()
        return word in self._spelt_out or any(word in c.words for c in classes)

    def _terminals(self, word: str) -> int:
        """Those that can begin with a word, and bit 0 if an entry goes on with it."""
        classes = self._lexicon.classes.items()
        found = [terminal for terminal, c in classes if c.step(c.root, word)]
        found += [self._lexicon.by_word[word]] if word in self._lexicon.by_word else []
        return bit_set(found) | self._is_literal(word)

    def split_link(self, link: Link, serial: int) -> list[Link]:
        """A compound's link as the ways through its parts, and whole as a word."""
        sense = self.sense(link.word)
        if not sense.parts:
            return [link]
        nodes, edge = dict(zip(sense.span, link)), edge_of(link)
        links: list[Link] = [link] if sense.matches or sense.skippable else []
        for part in sense.parts:
            start, end = (nodes.get(at, (serial, at)) for at in part.span)
            links.append(
                MadeLink(start, end, part, 0 if part.span[0] else link.cost, edge)
            )
        return links

    def split_graph(self, graph: WordGraph) -> WordGraph:
        split: WordGraph = {}
        parts = Memo(lambda word: self.sense(word).parts)
        for node, leaving in graph.items():
            whole = split[node] = []
            for link in leaving:
                if not parts[link.word]:
                    whole.append(link)
                    continue
                for piece in self.split_link(link, len(split)):
                    split.setdefault(piece.start, []).append(piece)
        return split
