"""The scanner: from a text to the words that the parser allows, with their offsets.

It is a depth-first search over pairs of a place in the text and a prefix. The closest
reading of each word is tried first, so clean text is read in one go. No pair is visited
twice, so a text that is no sentence fails in linear time too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from ..core.cursor import Prefix, Stepper
from ..core.errors import ParseError
from .sentence import Sentence
from .spelling import Line, Speller, fold_spelling

# How many readings of a text may pass through one place in it.
_MAX_READINGS = 256
# The words so far, as a linked list (word, start, end, its terminals, those before).
Chain = Any
# An offset into the text, the prefix there, and the words that led to it.
Scanned = tuple[int, Prefix, Chain]


class Walk(NamedTuple):
    words: Sentence
    prefix: Prefix


class Scanner:
    # The terminals that a piece of text can be by its spelling alone.
    _spelt = -1

    def __init__(self, stepper: Stepper) -> None:
        self.stepper = stepper
        self._remember = stepper.remember
        self.speller = Speller(stepper.lexicon, self._remember)

    def walk(
        self, text: str | Iterable[str], whole: bool = False, short: bool = False
    ) -> Walk:
        """The closest reading that begins a sentence, or with `whole` is one.

        With `short`, a unique beginning stands for its word. Raises `ParseError` at the
        furthest place that any reading reaches.
        """
        if not isinstance(text, str):
            return self._exactly(Sentence(text), whole)
        words, listed = Sentence(text.split()), self.stepper.lexicon.listed
        if self._spelt == -1 and all(word in listed for word in words):
            words.typed = text
            with suppress(ParseError):
                return self._exactly(words, whole)
        line = Line(text, self.speller)
        furthest: Scanned = (-1, self.stepper.start, None)
        for place in self._places(partial(self._steps, line, short)):
            at, prefix, chain = place
            if at >= line.end and (not whole or prefix.stacks.terminals & 1):
                return Walk(self._sentence(line, chain), prefix)
            if at > furthest[0] and self._is_break(line.text, at):
                furthest = place
        at, prefix, chain = furthest
        start, word = line.word_after(at)
        error = self.stepper.error(len(self._sentence(line, chain)), word, prefix)
        error._offset = line.offset(start)
        raise error

    def offset_of(self, text: str, error: ParseError) -> int:
        """Where in a text the word stands that `walk` refused."""
        return len(text.rstrip()) if error.word is None else error._offset

    def endings(self, text: str, short: bool) -> Iterator[tuple[int, Prefix]]:
        """Each offset at which a half-typed last word may begin, with its prefix."""
        start = len(text) - len(text.split()[-1] if text[-1:].strip() else "")
        yield start, self.walk(text[:start], False, short).prefix

    def joined(self, words: list[str]) -> str:
        """The words as the language writes them."""
        return " ".join(words)

    def _exactly(self, words: Sentence, whole: bool) -> Walk:
        prefix = self.stepper.start
        for position, word in enumerate(words):
            after = self.stepper.step(prefix, word)
            if after is None:
                raise self.stepper.error(position, word, prefix)
            prefix = after
        if whole and not prefix.stacks.terminals & 1:
            raise self.stepper.error(len(words), None, prefix)
        return Walk(words, prefix)

    def _places(
        self, steps: Callable[..., Iterator[Scanned]], first: Prefix | None = None
    ) -> Iterator[Scanned]:
        """All that can be reached, in the order of preference."""
        seen: dict[int, set[Prefix]] = {}
        pending: list[Iterator[Scanned]] = [
            iter([(0, first or self.stepper.start, None)])
        ]
        while pending:
            for place in pending[-1]:
                prefixes = seen.setdefault(place[0], set())
                if place[1] not in prefixes and len(prefixes) < _MAX_READINGS:
                    prefixes.add(place[1])
                    yield place
                    pending.append(steps(*place))
                    break
            else:
                pending.pop()

    def _steps(
        self, line: Line, short: bool, at: int, prefix: Prefix, chain: Chain
    ) -> Iterator[Scanned]:
        step, among = self.stepper.step, self._spelt & prefix.stacks.terminals
        index = line.piece_after(at)
        if index is not None:
            start, end = line.starts[index], line.ends[index]
            for word in line.pieces[index].words:
                if after := step(prefix, word, self._spelt):
                    yield end, after, (word, start, end, among, chain)
            if line.pieces[index].optional:
                yield end, prefix, chain
        yield from self._other_steps(line, at, prefix, chain)
        start, begun = line.word_after(at) if short else (at, None)
        if begun and not begun[-1].isdigit():
            key = fold_spelling(begun)
            allowed = self.stepper.allowed(prefix)
            meant = [word for word in allowed if fold_spelling(word).startswith(key)]
            if len(meant) == 1 and (after := step(prefix, meant[0], self._spelt)):
                end = start + len(begun)
                yield end, after, (meant[0], start, end, among, chain)

    def _is_break(self, text: str, at: int) -> bool:
        """Whether a word may end here as it is."""
        return True

    def _other_steps(
        self, line: Line, at: int, prefix: Prefix, chain: Chain
    ) -> Iterator[Scanned]:
        return iter(())

    def _sentence(self, line: Line, chain: Chain) -> Sentence:
        steps = []
        while chain:
            steps.append(chain)
            chain = chain[4]
        steps.reverse()
        words = Sentence([step[0] for step in steps])
        words.typed, words.terminals = line.typed, [step[3] for step in steps]
        words.spans = [(line.offset(step[1]), line.offset(step[2])) for step in steps]
        return words
