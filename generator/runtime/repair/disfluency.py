"""Which skipped words may have changed the meaning: all that cannot be explained.

There are three explanations. A word is part of a harmless phrase, or repeats the words
beside it, or was taken back. The last follows Levelt's rule for self-repairs: a marker
such as "sorry" comes between the abandoned words and those that replace them, and the
abandoned ones would have continued the sentence at the same point.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from ..core.cursor import Prefix, Stepper
from ..lattice.words import WordSense
from ..meaning.frame import Frame
from .phrases import (
    ARTICLE,
    CORRECTION,
    DENIAL,
    HESITATION,
    OPENER,
    PARTICLE,
    Phrases,
    phrase_key,
)

# The most words that a repeat or a correction goes back over.
_REACH = 24


class Said:
    """A word that was heard."""

    article = False
    explained = False
    repeats = False
    is_marker = False
    # The kind of marker that stands before it, and the words of that marker.
    marker: int | None = None
    marker_words: Sequence[Said] = ()

    def __init__(self, index: int, sense: WordSense, position: int | None) -> None:
        self.index = index  # among the words that were heard
        self.position = position  # in the sentence; None if it is skipped
        self.sense, self.key = sense, phrase_key(sense.text)
        self.marked = False  # whether a punctuation mark follows
        self.is_value = False  # whether some slot has this word

    @property
    def is_open(self) -> bool:
        return self.position is None and not self.explained


class Disfluencies:
    def __init__(
        self, said: list[Said], words: list[str], frame: Frame, stepper: Stepper
    ) -> None:
        """`said` is in the order of speech, and `words` are the sentence."""
        self._said, self._words, self._stepper = said, words, stepper
        self._keys = [phrase_key(word) for word in words]
        self._heard = {word.position for word in said}
        slots = [part for _, part, _ in frame._risen() if isinstance(part, Frame)]
        # By position: where its slot begins, and where its number does.
        self._in_slot = {i: p.start for p in slots for i in range(p.start, p.end)}
        self._numeric = {i: span.start for span in _numbers(frame) for i in span}

    def unexplained(self, phrases: Phrases) -> list[Said]:
        rest = _with_markers(self._said, self._explain_phrases(phrases))
        runs = _open_runs(rest)
        for run in runs.values():
            following = rest[run.stop : run.stop + 1]
            if not (following and following[0].marker in (CORRECTION, DENIAL)):
                self._explain_repeat(rest, run)
        for index in reversed(range(len(rest))):
            if rest[index].marker is not None:
                self._explain_correction(rest, index, runs)
        return [word for word in self._said if word.is_open and not word.article]

    def _explain_phrases(self, phrases: Phrases) -> dict[int, int]:
        """Explain the harmless ones, and give the kind of each word of a marker."""
        said, markers, opening = self._said, dict[int, int](), 0
        keys = [word.key for word in said]
        for kind, span in phrases.found(keys, [word.marked for word in said]):
            words = said[span.start : span.stop]
            positions = {word.position for word in words}
            if kind == ARTICLE:
                words[0].article = self._is_article(span.start)
            elif positions & self._in_slot.keys():
                continue
            elif kind in (CORRECTION, DENIAL) and None in positions:
                markers.update({i: min(kind, markers.get(i, kind)) for i in span})
            elif kind < CORRECTION and self._is_harmless(kind, span, phrases):
                # "no, I want" begins anew, but "sorry, and" goes on.
                anew = len(span) > 1 and span.start - 1 in markers
                if span.start <= opening:
                    opening = max(opening, span.stop)
                elif kind == OPENER and not anew:
                    continue
                for word in words:
                    word.explained = word.position is None
                if kind == HESITATION and None in positions:
                    markers[span.start] = kind
        return markers

    def _is_article(self, at: int) -> bool:
        """It is none at the end, or after a number: "seat 12 a"."""
        _, after = _kept_around(self._said, range(at, at + 1), len(self._words))
        follows_number = at and self._said[at - 1].position in self._numeric
        return after < len(self._words) and not follows_number

    def _is_harmless(self, kind: int, span: range, phrases: Phrases) -> bool:
        before, after = _kept_around(self._said, span, len(self._words))
        supplied = (at for at in range(before + 1, after) if at not in self._heard)
        stands_in = not all(phrases.is_article(self._words[at]) for at in supplied)
        words = self._said[span.start : span.stop]
        if kind == HESITATION:
            # "ten minutes, uh, twenty minutes" may be thirty, or twenty.
            earlier = range(self._in_slot.get(after, after), after)
            begins = self._numeric.get(after) == after
            if begins and any(at in self._numeric for at in earlier):
                return False
            # German "um" is a preposition.
            is_german = words[0].key == "um" and stands_in and begins
            return words[0].marked or not (words[0].sense.known or is_german)
        if all(word.is_value for word in words):
            return False
        return kind != PARTICLE or not stands_in

    def _explain_repeat(self, rest: list[Said], run: range) -> None:
        """Each piece of the run must say again what touches a neighbour of the run."""
        before, after = _kept_around(rest, run, len(self._words))
        keys, done = [rest[index].key for index in run], 0
        while done < len(keys):
            lengths = [
                length
                for length in range(1, min(len(keys) - done, _REACH) + 1)
                for start in (after, after - length, before + 1, before + 1 - length)
                if self._keys[max(start, 0) : start + length]
                == keys[done : done + length]
                # "five five" may be a number of its own.
                if any(i not in self._numeric for i in range(start, start + length))
            ]
            if not lengths:
                return
            done += lengths[-1]
        for index in run:
            rest[index].explained = rest[index].repeats = True

    def _explain_correction(
        self, rest: list[Said], at: int, runs: dict[int, range]
    ) -> None:
        """Find what the marker before a word takes back."""
        first, marker = rest[at], rest[at].marker
        later = [
            word.position
            for word in rest[at : at + _REACH]
            if word.position is not None or (word.is_open and not word.article)
        ]
        if not later or later[0] is None:
            return
        start = position = later[0]
        while start and start - 1 not in self._heard:
            start -= 1
        points = {*range(start, position + 2), *filter(None, later)}
        # What follows a whole sentence may add to it, or be what is not wanted.
        prefixes = filter(None, self._prefixes[: position + 1])
        needed = not any(prefix.stacks.terminals & 1 for prefix in prefixes)
        numeric = position in self._numeric
        for run in (runs[i] for i in range(at - _REACH, at) if i in runs):
            old = rest[run.start : run.stop]
            keys = [word.key for word in old]
            # Whether the speaker goes back to a word that was said before.
            retraced = first.repeats or (len(old) > 1 and keys[0] == first.key)
            differs = keys != self._keys[position : position + len(old)]
            retraced &= differs
            after = self._after(old, points)
            # "iced, uh, latte" goes on: "iced" cannot take the place of "latte".
            replaces = needed and self._goes_on(after, position)
            if marker == DENIAL:
                # After a comma it more likely refuses: "the fan, no lights".
                replaces &= not rest[at - 1].marked
                clear = retraced or first.article or numeric or replaces
            elif marker == HESITATION and run.stop == at:
                clear = retraced or (replaces and not numeric)
            else:
                clear = marker == CORRECTION or (retraced and not first.article)
            fits = bool(after) and (differs or run.stop == at)
            if self._prefixes[min(points)] is None:  # The sentence is damaged before.
                fits = retraced and all(word.sense.known for word in old)
            if clear and fits and not old[0].repeats:
                for word in (*old, *first.marker_words):
                    word.explained = True

    def _after(self, old: list[Said], points: set[int]) -> set[Prefix]:
        """Where the words lead from any of these points of the sentence."""
        if all(word.article for word in old):
            return set()
        prefixes = set(filter(None, (self._prefixes[point] for point in points)))
        for word in old:
            spellings = {spelling for _, spelling in word.sense.matches}
            steps = (self._stepper.step(p, one) for p in prefixes for one in spellings)
            prefixes = set(filter(None, steps)) | (prefixes if word.article else set())
        return prefixes

    def _goes_on(self, prefixes: set[Prefix], position: int) -> bool:
        """Whether the sentence's end, or a word of it after a position, can follow."""
        later = self._words[position + 1 : position + _REACH]
        return any(
            prefix.stacks.terminals & 1
            or any(self._stepper.step(prefix, w) for w in later)
            for prefix in prefixes
        )

    @cached_property
    def _prefixes(self) -> list[Prefix | None]:
        prefixes: list[Prefix | None] = [self._stepper.start]
        for word in self._words:
            last = prefixes[-1]
            prefixes.append(last and self._stepper.step(last, word))
        return prefixes


def _with_markers(said: list[Said], markers: dict[int, int]) -> list[Said]:
    """The words that are no marker or harmless phrase, each with the marker before it.

    Of several markers the last counts, as in "sorry, no sugar".
    """
    rest, kind, words = [], None, []
    for index, word in enumerate(said):
        if index in markers:
            words.append(word)
            word.is_marker = markers[index] != HESITATION
            if kind is None or word.is_marker:
                kind = markers[index]
        elif not word.explained:
            word.marker, word.marker_words = kind, words
            rest.append(word)
            kind, words = None, []
    return rest


def _open_runs(words: list[Said]) -> dict[int, range]:
    """By their start: the stretches of skipped words, parted where a marker stands."""
    runs: list[range] = []
    for index, word in enumerate(words):
        if word.is_open:
            joins = runs and runs[-1].stop == index and word.marker is None
            runs.append(range(runs.pop().start if joins else index, index + 1))
    return {run.start: run for run in runs}


def _kept_around(words: list[Said], span: range, end: int) -> tuple[int, int]:
    """The positions of the nearest kept words before and after some words."""
    earlier = words[max(span.start - _REACH, 0) : span.start][::-1]
    later = words[span.stop : span.stop + _REACH]
    before = next((w.position for w in earlier if w.position is not None), -1)
    return before, next((w.position for w in later if w.position is not None), end)


def _numbers(root: Frame) -> Iterator[range]:
    """The positions of the entries whose value is a number."""
    yield from (range(i, i + 1) for i, w in enumerate(root._words) if w[-1:].isdigit())
    frames = [root]
    for frame in frames:
        for filler in frame.roles.values():
            frames += filler if isinstance(filler, list) else [filler]
        if not frame.roles and type(frame.attributes.get("value")) in (int, float):
            yield range(frame.start, frame.end)
