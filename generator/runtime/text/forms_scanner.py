"""The scanner of a network with numbers, patterns, text or `~`, or without spaces.

It reads a text character by character wherever whole pieces of it lead nowhere. Listed
words come first, then digits and patterns, and free text last, one word at a time. So a
text class takes as few words as let the sentence parse.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cached_property, partial

from ..core.cursor import Prefix, Stepper
from ..core.graphs import bits
from ..core.lexicon import Lexicon
from ..core.recogniser import Recogniser
from .classes import ClassLexicon, ClassStepper
from .names import NameScanner
from .scanner import Chain, Scanned, Walk
from .sentence import Sentence
from .spelling import STRAY, Line

_NUMBER_LIKE = re.compile(
    r"(?:[-+\u2212\u2013](?=[.,]?\d))?[.,]?\d+"
    r"(?:[.,'\u2019\u066b\u066c]\d+|[ \xa0\u202f]\d{3}(?!\d)){0,14}"
)
_DIGIT_RUN = re.compile(r"\d+")
# Marks that change a number: its sign, and those within it.
_OF_NUMBER = re.compile(r"(?<!\w)(?:[-\u2013\u2014]\s*[.,]?|[.,])\d|(?<=\d)[^\w\s]\d")
# No word ends here unless a `~` follows.
_INSIDE = r"(?<=\w)['\u2019]?\w|(?<=\w['\u2019])\w|(?<=\d)[{0}]\d|(?<=\d[{0}])\d"
_LOOSE_MARKS = re.compile(rf"\s+([{re.escape(STRAY)}]+)(?!\S)")
_LATIN = re.compile(r"[0-9A-Za-z\xc0-\u024f\uff10-\uff19.,:'\u2019]{2}")
# How far a pattern is shown the text, and how many of its shorter ends are tried.
_PATTERN_REACH = 10_000
_PATTERN_ENDS = 256
_LONGEST_WORD = 100


class FormStepper(ClassStepper):
    def __init__(self, recogniser: Recogniser, lexicon: Lexicon) -> None:
        super().__init__(recogniser, lexicon)
        self.spaced: bool = lexicon.tables.options.get("spaced", True)
        self._attached: dict[Prefix, Prefix] = {}

    def attached(self, prefix: Prefix) -> Prefix | None:
        """The prefix, narrowed to the words that a `~` lets follow without a space."""
        tables = self.lexicon.tables
        if tables.attach is None:
            return None
        found = self._attached.get(prefix)
        if found is None:
            found = Prefix(self.recogniser.after_empty(prefix.stacks, tables.attach))
            self.recogniser.remember(self._attached, prefix, found)
        return found if found.stacks.tops else None


class FormScanner(NameScanner):
    stepper: FormStepper

    def __init__(self, stepper: Stepper) -> None:
        super().__init__(stepper)
        self._lexicon: ClassLexicon = self.stepper.lexicon
        kinds = self._lexicon.kinds
        self._text, self._patterns = kinds["text"], kinds["pattern"]
        self._numbers = kinds["number"]
        self._spelt = ~(self._text | self._patterns | self._numbers)
        # A mark that the grammar has as a word may part two numbers, as in `5,6`.
        joining = [mark for mark in ",:" if mark not in self._lexicon.tables.words]
        self._inside = re.compile(_INSIDE.format("".join([".", *joining])))

    @cached_property
    def _longest(self) -> int:
        """Of a typed word; `ss` may be typed for `ß`."""
        return min(max(map(len, self._lexicon.listed), default=0) + 4, _LONGEST_WORD)

    def joined(self, words: list[str]) -> str:
        if self.stepper.spaced:
            return super().joined(words)
        gaps = [" " * bool(_LATIN.match(a[-1] + b)) for a, b in zip(words, words[1:])]
        return "".join(word + gap for word, gap in zip(words, [*gaps, ""]))

    def walk(
        self, text: str | Iterable[str], whole: bool = False, short: bool = False
    ) -> Walk:
        """Short of a `whole` sentence, the prefix joins all ways to divide the text."""
        if whole or not isinstance(text, str):
            return super().walk(text, whole, short)
        line = Line(text, self.speller)
        places = self._places(partial(self._steps, line, short))
        readings: dict[object, Walk] = {}
        for at, prefix, chain in places:
            if at >= line.end:
                words = self._sentence(line, chain)
                forms = [terminals & ~self._spelt for terminals in words.terminals]
                division = (*words.spans, *forms)
                readings.setdefault(division, Walk(words, prefix))
        if not readings:
            return super().walk(text, whole, short)
        first, *_ = walks = list(readings.values())
        return Walk(first.words, self._union([walk.prefix for walk in walks]))

    def _union(self, prefixes: list[Prefix]) -> Prefix:
        stacks = self.stepper.recogniser.join([prefix.stacks for prefix in prefixes])
        begun = (entry for prefix in prefixes for entry in prefix.unfinished)
        return Prefix(stacks, tuple(dict.fromkeys(begun)))

    def endings(self, text: str, short: bool) -> Iterator[tuple[int, Prefix]]:
        line = Line(text, self.speller)
        last = (
            len(line.text) - len(line.text.split()[-1]) if text[-1:].strip() else None
        )
        if last is None or self.stepper.spaced:
            yield from super().endings(text, short)
        if last is None:
            return
        # Within the last word, too: a unit after its number, or a compound's next part.
        first = max(last + self.stepper.spaced, len(line.text) - self._longest)
        end = len(line.text) + (not self.stepper.spaced)
        found: dict[int, list[Prefix]] = {}
        for at, prefix, _ in self._places(partial(self._steps, line, short)):
            start = line.after_spaces(at)
            if first <= start < end and (going := self._going_on(line, start, prefix)):
                found.setdefault(start, []).append(going)
        for start in sorted(found):
            yield line.offset(start), self._union(found[start])

    def _exactly(self, words: Sentence, whole: bool) -> Walk:
        walk = super()._exactly(words, whole)
        if not (whole and self._text):
            return walk

        def steps(at: int, prefix: Prefix, chain: Chain) -> Iterator[Scanned]:
            for among in (~self._text, self._text) if at < len(words) else ():
                if after := self.stepper.step(prefix, words[at], among):
                    yield at + 1, after, (among, chain)

        for at, prefix, chain in self._places(steps):
            if at == len(words) and prefix.stacks.terminals & 1:
                terminals = []
                while chain:
                    among, chain = chain
                    terminals.append(among)
                words.terminals = terminals[::-1]
                break
        return walk

    def _is_break(self, text: str, at: int) -> bool:
        if not 0 < at < len(text) or text[at] == " " or text[at - 1] == " ":
            return True
        if _is_combining(text[at]):
            return False
        if self._inside.match(text, at) or (
            _is_combining(text[at - 1]) and text[at].isalpha()
        ):
            return not (self.stepper.spaced or _LATIN.match(text, at - 1))
        return True

    def _going_on(self, line: Line, at: int, prefix: Prefix) -> Prefix | None:
        """What is left of a prefix for a word that begins here."""
        text = line.text
        if self._is_break(text, at):
            return prefix
        if text[at - 1 : at + 1].isdigit() or unicodedata.combining(text[at]):
            return None
        return self.stepper.attached(prefix)

    def _other_steps(
        self, line: Line, at: int, before: Prefix, chain: Chain
    ) -> Iterator[Scanned]:
        yield from super()._other_steps(line, at, before, chain)
        text, start = line.text, line.after_spaces(at)
        prefix = self._going_on(line, start, before) if start < len(text) else None
        if prefix is None:
            return
        stop = line.chunk_end(start)
        # What is taken as typed does not begin at the marks that follow a word.
        touches = self.stepper.spaced and text[start - 1 : start].isalnum()
        verbatim = self.stepper.attached(before) if touches else prefix
        for origin, words in ((prefix, self._words), (verbatim, self._matches)):
            for word, end, among in words(text, start, stop, origin) if origin else ():
                after = origin and self.stepper.step(origin, word, among)
                if after and self._going_on(line, end, after):
                    yield end, after, (word, start, end, among, chain)
        opens = start == 0 or text[start - 1].isspace()
        if opens and verbatim:
            yield from self._text_steps(line, start, verbatim, chain)
        if self._is_stray(text, start):
            yield start + 1, before, chain
        if (
            not opens
            and verbatim
            and chain
            and self._leads_to_text(text, chain[2], start)
        ):
            yield from self._text_steps(line, start, verbatim, chain)

    def _leads_to_text(self, text: str, end: int, start: int) -> bool:
        """Whether what lies between a word and this place sets free text off."""
        passed = text[end:start]
        return passed in ("", ":", ",") or not (self.stepper.spaced or " " in passed)

    def _words(
        self, text: str, start: int, stop: int, prefix: Prefix
    ) -> Iterator[tuple[str, int, int]]:
        """Each (word, end, terminals) that might begin here, the longest first."""
        terminals = prefix.stacks.terminals
        if terminals & self._numbers and (number := _NUMBER_LIKE.match(text, start)):
            runs = list(_DIGIT_RUN.finditer(text, start, number.end()))
            for run in reversed(runs):
                yield text[start : run.end()], run.end(), self._numbers & terminals
        for end in range(min(stop, start + self._longest), start, -1):
            for word in self.speller.variants(text[start:end]):
                yield word, end, self._spelt & terminals | 1

    def _matches(
        self, text: str, start: int, stop: int, prefix: Prefix
    ) -> Iterator[tuple[str, int, int]]:
        for terminal in bits(prefix.stacks.terminals & self._patterns):
            regex = self._lexicon.classes[terminal].function.regex  # type: ignore[union-attr]
            match = regex.match(text[start : start + _PATTERN_REACH])
            far = max(stop, start + match.end()) if match else stop
            ends = {*range(start + 1, min(far, start + _PATTERN_ENDS)), far}
            ends.update([stop, start + match.end()] if match else [])
            for end in sorted(ends, reverse=True):
                if 0 < end - start <= _PATTERN_REACH and not text[end - 1].isspace():
                    yield text[start:end], end, 1 << terminal

    def _is_stray(self, text: str, at: int) -> bool:
        """Whether a character may be passed over."""
        mark = text[at]
        if mark not in STRAY or _OF_NUMBER.match(text, at):
            return False
        joins = mark == "-" and (text[at - 1 : at] + text[at + 1 : at + 2]).isalnum()
        return joins or mark in ".,!?:;" or mark not in self._lexicon.listed

    def _text_steps(
        self, line: Line, start: int, prefix: Prefix, chain: Chain
    ) -> Iterator[Scanned]:
        """One word of free text, with the marks after it that the grammar leaves."""
        among = self._text & prefix.stacks.terminals
        after = self.stepper.step(prefix, "-", among) if among else None
        if after is None:
            return
        text, stop = line.text, line.chunk_end(start)
        if start and not text[start - 1].isspace() and text[start] in STRAY:
            piece, word = line.word_after(start)
            if word is None or piece >= stop:  # These marks end the word before.
                return
        marks = self._marks.keys() & self.stepper.allowed(after)
        attachable = self.stepper.attached(after)
        ends = []
        if marks or attachable or not self.stepper.spaced:
            for end in range(start + 1, stop):
                if text[end] in marks or (attachable and not self._is_break(text, end)):
                    ends.append(end)
                elif self.stepper.spaced or text[end] in STRAY:
                    continue
                elif self._is_break(text, end):
                    stop = end
                    break
        while (loose := _LOOSE_MARKS.match(text, stop)) and loose[1] not in marks:
            stop = loose.end()
        for end in [*ends, stop]:
            yield end, after, (text[start:end], start, end, among, chain)

    def _sentence(self, line: Line, chain: Chain) -> Sentence:
        words = super()._sentence(line, chain)
        attached = []
        for position in reversed(range(len(words))):
            _, start, end, _, chain = chain
            if start < end and not self._is_break(line.text, start):
                attached.append(position)
        words.attached = frozenset(attached)
        return words


def _is_combining(character: str) -> bool:
    """Whether this is an accent or a vowel sign, which `\\w` does not match."""
    return unicodedata.category(character)[0] == "M"
