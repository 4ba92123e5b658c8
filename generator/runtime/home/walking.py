"""A typed text on its way to a sentence: its prefix, its completions, and its error."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from ..core.cursor import Prefix
from ..core.errors import ParseError
from ..text.completion import Completion
from ..text.descriptions import DescribingCompleter
from ..text.scanner import Scanner, Walk
from ..text.sentence import Sentence
from .chart import AS_TYPED, HomePlace
from .frames import typed_offsets
from .readings import TextReading
from .stepping import HomeStepper

# Without spaces, a half-typed word may begin at any of the last characters.
_MAX_BEGUN = 16

Trail = dict[int, list[HomePlace]]


def refuse_abbreviations(short: bool) -> None:
    if short:
        raise ValueError("Home Assistant's sentences take no abbreviations")


class HomeScanner(Scanner):
    stepper: HomeStepper

    def walk(
        self, text: str | Iterable[str], whole: bool = False, short: bool = False
    ) -> Walk:
        refuse_abbreviations(short)
        if not isinstance(text, str):
            return self._exactly(Sentence(text), whole)
        trails = self._trails(text)
        prefix = self._prefix_after(trails)
        if prefix is None or (whole and not prefix.stacks.terminals & 1):
            raise self.rejection(text)
        return Walk(Sentence(trails[0][0].cased.split()), prefix)

    def _prefix_after(self, trails: list[tuple[TextReading, Trail]]) -> Prefix | None:
        ends = (trail.get(len(reading.folded), ()) for reading, trail in trails)
        return self.stepper.prefix_of(chain.from_iterable(ends), True)

    def _trails(self, text: str) -> list[tuple[TextReading, Trail]]:
        moves = self.stepper.lexicon.moves
        readings = moves.reader.readings(text)
        readings += [moves.reader.verbatim(text)] if moves.has_marks else []
        found: list[tuple[TextReading, Trail]] = []
        for reading in readings:
            found.append((reading, {}))
            agenda = {0: {self.stepper.origin[:3]: (0, None)}}
            self.stepper.chart.run(
                reading.folded, reading.cased, agenda, AS_TYPED, found[-1][1]
            )
        return found

    def rejection(self, text: str) -> ParseError:
        """The error at the first word that no template explains.

        A wildcard that begins a template takes any text, so it explains nothing.
        """
        stepper, spaced = self.stepper, self.stepper.lexicon.moves.spaced
        idle = {
            way.place.stacks
            for way in stepper.ways(stepper.origin)
            if way.place.wildcard
        }
        best: tuple[int, str | None, Prefix] = -1, None, stepper.start
        for reading, trail in self._trails(text):
            for at in sorted(trail, reverse=True):
                if spaced and reading.folded[at : at + 1].strip():
                    continue
                places = [place for place in trail[at] if place.stacks not in idle]
                if at and not stepper.prefix_of(places, True):
                    continue
                word = re.compile(r"\S+").search(reading.cased, at)
                offset = len(text)
                if word:
                    offset = typed_offsets(text, reading)[word.start()]
                if offset > best[0]:
                    prefix = stepper.prefix_of(trail[at], True) or stepper.start
                    best = offset, word and word[0], prefix
                break
        offset, refused, prefix = best
        error = stepper.error(len(text[:offset].split()), refused, prefix)
        error._offset = offset
        return error

    def endings(self, text: str, short: bool) -> Iterator[tuple[int, Prefix]]:
        refuse_abbreviations(short)
        word = len(text) - len(text.split()[-1] if text[-1:].strip() else "")
        starts = range(max(word, len(text) - _MAX_BEGUN), len(text) + 1)
        for start in [word] if self.stepper.lexicon.moves.spaced else starts:
            if prefix := self._prefix_after(self._trails(text[:start])):
                yield start, prefix

    def joined(self, words: list[str]) -> str:
        return (" " if self.stepper.lexicon.moves.spaced else "").join(words)


class HomeCompleter(DescribingCompleter):
    _stepper: HomeStepper

    def completions(self, text: str, short: bool = False) -> list[Completion]:
        """A wildcard that could begin at several offsets is named at the first."""
        found: dict[str | Completion, Completion] = {}
        for completion in super().completions(text, short):
            is_class = completion.word.startswith("<")
            found.setdefault(completion.word if is_class else completion, completion)
        return list(found.values())

    def _at(self, prefix: Prefix, begun: str, start: int) -> list[Completion]:
        """A word has the help of the only entry that begins with it."""
        helps: dict[str, set[str]] = {}
        for place in prefix.unfinished:
            for way in self._stepper.ways(place):
                if way.text and way.help is not None:
                    helps.setdefault(way.text.split()[0], set()).add(str(way.help))
        found = super()._at(prefix, begun, start)
        for completion in found:
            if len(own := helps.get(completion.word, set())) == 1:
                (completion.help,) = own
        return found

    def _help(self, prefix: Prefix, word: str) -> str | None:
        return None
