"""Whole words over a grammar of pieces.

A prefix is the set of places that the chart has reached at the end of a word. Only
places are kept from which a sentence can be finished with a new word or none, and the
next words are the pieces that can follow, joined up to the next such place.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, NamedTuple, cast

from ..core.cursor import Prefix, Stepper
from ..core.graphs import bits
from ..core.lexicon import Lexicon
from ..core.recogniser import Recogniser, Stacks
from .chart import AS_WORDS, HomePlace, Threads, TokenChart
from .digits import leading_number
from .lexicon import HomeLexicon
from .phrases import AFTER_DIGITS, AFTER_ELISION, AFTER_ENTRY, AFTER_PIECE, IN_WILDCARD
from .prospects import Prospects
from .readings import cleaned_text, fold_case, without_gaps

# Optional parts of a word multiply.
_MAX_JOINED = 2_000_000


class Way(NamedTuple):
    """A token that leads on to a sentence."""

    text: str | None  # None for digits, a wildcard and a class without a list
    attached: bool
    place: HomePlace
    form: Mapping[str, Any] | None  # that of a list
    terminal: int = 0
    help: Any = None


class HomeStepper(Stepper):
    lexicon: HomeLexicon

    def __init__(self, recogniser: Recogniser, lexicon: Lexicon) -> None:
        super().__init__(recogniser, lexicon)
        self.chart = TokenChart(self.lexicon)
        self._moves = self.lexicon.moves
        self.origin = HomePlace(recogniser.start, self.lexicon.effect, AFTER_PIECE)
        self.start = Prefix(_Outlook(self, (self.origin,)), (self.origin,))
        self._ways: dict[HomePlace, list[Way]] = {}
        self._prefixes: dict[frozenset[HomePlace], Prefix] = {}
        self._allowed: dict[Stacks, frozenset[str]] = {}

    @cached_property
    def _prospects(self) -> Prospects:
        return Prospects.of(self.lexicon)

    def places(self, prefix: Prefix) -> tuple[HomePlace, ...]:
        return prefix.unfinished

    def ends(self, place: HomePlace) -> bool:
        """Whether a sentence may end here."""
        endings = () if place.owed else self._moves.endings(place.stacks)
        return any(self._prospects.admits(row, place.effect) for _, row, _ in endings)

    def takes_digits(self, form: Mapping[str, Any], word: str) -> bool:
        number = leading_number(form, word[:100])
        return number is not None and number[0] == word

    def ways(self, place: HomePlace) -> list[Way]:
        """Exactly the tokens that may come next."""
        if place.owed:
            return [Way(place.owed, False, place._replace(owed=""), None)]
        found = self._ways.get(place)
        if found is None:
            found = [
                way
                for t in bits(place.stacks.terminals & ~1)
                for way in self._by(place, t)
            ]
            if place.wildcard:
                form = self.lexicon.tables.forms[place.wildcard]
                found.append(Way(None, False, place, form, place.wildcard))
            self.recogniser.remember(self._ways, place, found, 1 + len(found) // 2)
        return found

    def _by(self, place: HomePlace, terminal: int) -> list[Way]:
        lexicon, stacks = self.lexicon, place.stacks.shift(terminal)
        assert stacks is not None
        form, solid = lexicon.tables.forms.get(terminal), not self._moves.spaced
        found = []
        for phrase in lexicon.phrases_of(terminal):
            after = HomePlace(stacks, place.effect | phrase.effect, AFTER_PIECE)
            attached = solid or bool(phrase.attached >> terminal & 1)
            help_text = phrase.attributes.get("help")
            found.append(Way(phrase.shown, attached, after, form, terminal, help_text))
        if form and lexicon.is_unlisted(terminal):
            (effect,) = lexicon.effects_of(terminal)
            after = HomePlace(stacks, place.effect | effect, AFTER_DIGITS)
            if form["kind"] == "text":
                after = after._replace(last=IN_WILDCARD, wildcard=terminal)
            if not (place.wildcard and after.wildcard):
                found.append(
                    Way(None, solid or "attached" in form, after, form, terminal)
                )
        return [way for way in found if self._prospects.alive(stacks, way.place.effect)]

    def _begins_word(self, place: HomePlace, way: Way) -> bool:
        """Next to what cannot be listed, an attached token may stand apart."""
        is_open = place.last != AFTER_PIECE or not self._moves.spaced
        return is_open or not way.attached or way.text is None

    def ends_word(self, place: HomePlace) -> bool:
        if place.owed:
            return self._prospects.alive(place.stacks, place.effect)
        return any(self._begins_word(place, w) for w in self.ways(place)) or self.ends(
            place
        )

    def prefix_of(self, places: Iterable[HomePlace], typed: bool) -> Prefix | None:
        """Of the chart's places. In `typed` text, `l'` may end a word."""
        kept: dict[HomePlace, None] = {}
        for place in places:
            if place.last in (AFTER_ELISION, AFTER_ENTRY):
                place = place._replace(last=AFTER_PIECE)
                if typed and not self.ends_word(place):
                    place = place._replace(last=AFTER_DIGITS)
            if self.ends_word(place):
                kept[place] = None
        prefix = self._prefixes.get(key := frozenset(kept))
        if prefix is None and kept:
            prefix = Prefix(_Outlook(self, tuple(kept)), tuple(kept))
            self.recogniser.remember(self._prefixes, key, prefix)
        return prefix

    def step(self, prefix: Prefix, word: str, among: int = -1) -> Prefix | None:
        """The prefix after a word, in any case, or None if it may not follow."""
        cased = cleaned_text(word, marks=True) if isinstance(word, str) else ""
        cased = cased if self._moves.spaced else " " + without_gaps(cased)
        if not cased.strip() or (self._moves.spaced and cased.count(" ") > 1):
            return None
        folded = fold_case(cased)
        agenda: dict[int, Threads] = {}
        trail: dict[int, list[HomePlace]] = {len(folded): []}
        for end, place in cast(_Outlook, prefix.stacks).going_on(folded):
            _, _, later = place.owed.partition(" ")
            if not later:
                wildcard = place.wildcard, None, 0, 0, None
                agenda.setdefault(end, {})[place[:3]] = 0, wildcard
            elif end == len(folded):
                trail[end].append(place._replace(owed=later))
        self.chart.run(folded, cased, agenda, AS_WORDS, trail)
        return self.prefix_of(trail[len(folded)], False)

    def allowed(self, prefix: Prefix) -> frozenset[str]:
        words = self._allowed.get(prefix.stacks)
        if words is None:
            words = self._words_from(prefix.unfinished)
            size = 1 + len(words) // 8
            self.recogniser.remember(self._allowed, prefix.stacks, words, size)
        return words

    def _words_from(self, places: Iterable[HomePlace]) -> frozenset[str]:
        ways = [w for p in places for w in self.ways(p) if self._begins_word(p, w)]
        pending = [(way.text, way.place) for way in ways if way.text]
        if not self._moves.spaced:
            return frozenset(text for text, _ in pending)
        words, seen = set(), set(pending)
        sequels: dict[HomePlace, tuple[bool, list[Way]]] = {}
        while pending:
            text, place = pending.pop()
            if " " in text:
                words.add(text.partition(" ")[0])
                continue
            if place not in sequels:
                attached = [
                    way for way in self.ways(place) if way.attached and way.text
                ]
                sequels[place] = self.ends_word(place), attached
            is_whole, attached = sequels[place]
            if is_whole:
                words.add(text)
            longer = {(f"{text}{way.text}", way.place) for way in attached} - seen
            seen |= longer
            pending += longer
            if len(seen) > _MAX_JOINED:
                raise ValueError(f"more than {_MAX_JOINED:,} words may follow")
        return frozenset(words)


class _Outlook(Stacks):
    """What cursors ask of a prefix's stacks: the end, and the classes that may come."""

    __slots__ = ("_by_owed", "_places", "_stepper")

    def __init__(self, stepper: HomeStepper, places: tuple[HomePlace, ...]) -> None:
        super().__init__(stepper.recogniser, frozenset())
        self._stepper = stepper
        self._places = places
        # By the length of the word that they owe next, with its space, and that word.
        self._by_owed: dict[int, dict[str, list[HomePlace]]] = {}
        for place in places:
            owed = place.owed and " " + fold_case(place.owed.partition(" ")[0])
            self._by_owed.setdefault(len(owed), {}).setdefault(owed, []).append(place)

    def going_on(self, word: str) -> list[tuple[int, HomePlace]]:
        """The places that owe nothing or a beginning of the word, with its length."""
        rows = self._by_owed.items()
        return [(n, place) for n, row in rows for place in row.get(word[:n], ())]

    @property
    def terminals(self) -> int:
        if self._terminals < 0:
            stepper = self._stepper
            classes = {
                way.terminal
                for place in self._places
                for way in stepper.ways(place)
                if way.form and way.form["kind"] != "values"
                if stepper._begins_word(place, way)
            }
            ends = any(map(stepper.ends, self._places))
            self._terminals = sum(1 << terminal for terminal in classes) | ends
        return self._terminals
