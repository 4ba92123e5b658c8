"""A parser's sentences as Whisper may write them, and the sentence that it meant.

These are the texts of `steer/texts.py` over folded bytes. Marks may stand anywhere
outside a number, and a space may be missing, except around free text. So `Never mind.`,
`12-ounce` and `Flur Licht` cost no more than the model asks for them, and it never has
to choose between its own spelling and the right word.
"""

from __future__ import annotations

import re
from collections.abc import Container, Hashable, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from ..steer.patterns import Pattern
from ..steer.spellings import Node, Trie
from ..steer.texts import Place, Texts, Thread
from ..steer.words import Unlisted, Words
from .aliases import aliases
from .folding import MARKS, folded_characters, letters

_DIGITS = frozenset(b"0123456789")


class _Word(Trie[tuple[str, bytes]]):
    """Each entry is a word, and the letters of those that must follow it."""

    def _edges(self) -> dict[int, Node]:
        edges = super()._edges()
        in_number = self.begun[-1:].isdigit() and not _DIGITS.isdisjoint(edges)
        if not edges or not self.begun or in_number:
            return edges
        return {**dict.fromkeys(MARKS, self), **edges}


class _Filler(_Word):
    """Words that may stand anywhere, and mean nothing."""


class _Gap(Node):
    """Marks between words."""

    final = True

    def _edges(self) -> dict[int, Node]:
        return dict.fromkeys(MARKS, self)


_GAP = _Gap()


class Sentence(NamedTuple):
    """As the source spells it. Of two ways to read a transcript, the lesser counts."""

    free_letters: int = 0
    free_parts: int = 0
    free_length: int = 0
    skipped: int = 0
    respelt: int = 0
    word_count: int = 0
    text: str = ""

    def longer(self, node: Node, gap: str, spelt: str, heard: str) -> Sentence:
        """After a word that has ended at the node; `spelt` if it is a listed one."""
        if isinstance(node, (_Gap, _Filler)):
            return self._replace(skipped=self.skipped + (node is not _GAP))
        return self._replace(
            free_letters=self.free_letters + node.free * _letter_count(heard),
            free_length=self.free_length + node.free * len(heard),
            free_parts=self.free_parts + node.free,
            respelt=self.respelt + (spelt.lower() not in ("", heard.lower())),
            word_count=self.word_count + 1,
            text=self.text + gap + (spelt or heard),
        )


class _Path(NamedTuple):
    """How a thread was reached. The first field orders those of free text."""

    lead: int
    before: Sentence
    gap: str
    start: int


class Transcripts(Texts):
    def __init__(self, words: Words, language: str, fillers: Iterable[str]) -> None:
        super().__init__(words)
        self._aliases = aliases(language)
        self._fillers = _Filler(sorted((letters(f), ("", b"")) for f in fillers))

    def start(self) -> Place:
        return self.following(_GAP, self.words.start, 0)

    def may_follow(self, firsts: Container[int]) -> bool:
        return True

    def sentence(self, transcript: str) -> Sentence | None:
        """The best way to read it, by Viterbi's algorithm over the threads."""
        paths = dict(self._paths(_GAP, self.words.start, Sentence(), ""))
        whole: list[Sentence] = []
        for end, data in enumerate(folded_characters(transcript), 1):
            found, whole = [], []
            for (first, prefix), path in paths.items():
                if not (node := first.after(data)):
                    continue
                found.append(((node, prefix), path))
                heard = transcript[path.start : end]
                for spelt, after in self._ends(node, prefix) if node.final else ():
                    sentence = path.before.longer(node, path.gap, spelt, heard)
                    found += self._paths(node, after, sentence, transcript[:end])
                    whole += [sentence] * self.words.is_sentence(after)
            paths = dict(sorted(found, key=lambda pair: pair[1], reverse=True))
        return min(whole, default=None)

    def _paths(
        self, ended: Node, prefix: Hashable, before: Sentence, heard: str
    ) -> Iterator[tuple[Thread, _Path]]:
        passed = _letter_count(heard)
        for gap, thread in self._after(ended, prefix):
            lead = before.free_letters - passed * thread[0].free
            yield thread, _Path(lead, before, gap, len(heard))

    def _follow(self, node: Node, prefix: Hashable, barred: bytes) -> Place:
        prefixes = [after for _, after in self._ends(node, prefix)]
        threads = [thread for p in prefixes for _, thread in self._after(node, p)]
        return Place(frozenset(threads), any(map(self.words.is_sentence, prefixes)))

    def _after(self, ended: Node, prefix: Hashable) -> Iterator[tuple[str, Thread]]:
        """What begins after a node, each with the gap that the source has before it."""
        yield "", (_GAP, prefix)
        if ended is _GAP and self._fillers.edges:
            yield "", (self._fillers, prefix)
        for gap, side in self.words.sides(prefix):
            for node, then in self.opening(side):
                if ended is _GAP or not (gap and (ended.free or node.free)):
                    yield gap, (node, then)

    def _ends(self, node: Node, prefix: Hashable) -> list[tuple[str, Hashable]]:
        """The listed words that end at a node, if any, and the prefix after them."""
        if type(node) is not _Word:
            return [("", prefix)]
        words = self.words
        pending = [(w, words.step(prefix, w), rest) for w, rest in node.entries]
        for spelt, before, rest in pending:
            for gap, side in words.sides(before) if rest else ():
                for word in sorted(words.listed(side)):
                    if rest.startswith(own := letters(word)):
                        after = words.step(side, word)
                        pending.append((spelt + gap + word, after, rest[len(own) :]))
        return [(spelt, after) for spelt, after, rest in pending if not rest]

    def _trie(self, words: frozenset[str]) -> Node:
        entries = []
        for word in words:
            spellings = [(letters(word), b""), *self._aliases.get(letters(word), ())]
            entries += [(spelling, (word, rest)) for spelling, rest in spellings]
        return _Word(sorted(entries))

    def _class(self, form: Unlisted) -> Node:
        if form.kind == "number":
            signs = form.shape.signs.replace("-", "\u2212")
            takes = form.shape.takes
            shape = form.shape._replace(
                signs=signs, takes=lambda word: takes(word.replace("\u2212", "-"))
            )
            return super()._class(form._replace(shape=shape))
        if form.kind == "pattern":
            with suppress(ValueError):
                return Pattern(form.shape, re.IGNORECASE).start
        # What cannot be foreseen is heard as free text; the parser has the last word.
        more = r"( \S+)*" * (form.kind == "text")
        return Pattern(rf"[\w\u2212$€£]\S*{more}", free=True).start


def _letter_count(text: str) -> int:
    return sum(map(str.isalnum, text))
