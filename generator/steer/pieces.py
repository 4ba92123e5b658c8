"""Home Assistant's sentences as `Words`. A word here is a piece of a template."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

from .digits import Notation
from .words import Unlisted

# The scanner reads a word through a window, which ends a run of zeros.
_MAX_DIGITS = 15


class _Places(NamedTuple):
    places: frozenset[Any]
    attached: bool = False  # which of the pieces after them are meant


class _Ways(NamedTuple):
    listed: frozenset[str]
    by_text: dict[str | None, list[Any]]


class Pieces:
    joins = True

    def __init__(self, stepper: Any) -> None:
        self._stepper, lexicon = stepper, stepper.lexicon
        self.start: Hashable = _Places(frozenset([stepper.origin]))
        self.spaced: bool = lexicon.moves.spaced
        self._classes = {
            terminal: self._unlisted(form)
            for terminal, form in lexicon.tables.forms.items()
            if lexicon.is_unlisted(terminal)
        }
        self._ways: dict[_Places, _Ways] = {}

    def sides(self, prefix: _Places) -> list[tuple[str, Hashable]]:
        attached = prefix._replace(attached=True)
        return [("", attached), (" ", prefix if self.spaced else attached)]

    def listed(self, prefix: _Places) -> frozenset[str]:
        return self._ways_from(prefix).listed

    def step(self, prefix: _Places, word: str) -> Hashable:
        return _Places(
            frozenset(w.place for w in self._ways_from(prefix).by_text[word])
        )

    def unlisted(self, prefix: _Places) -> Iterator[tuple[Unlisted, Hashable]]:
        places: dict[Unlisted, set[Any]] = {}
        for way in self._ways_from(prefix).by_text.get(None, ()):
            places.setdefault(self._classes[way.terminal], set()).add(way.place)
        return ((form, _Places(frozenset(after))) for form, after in places.items())

    def is_sentence(self, prefix: _Places) -> bool:
        return any(map(self._stepper.ends, prefix.places))

    def classes(self) -> list[Unlisted]:
        return list(self._classes.values())

    def _ways_from(self, prefix: _Places) -> _Ways:
        ways = self._ways.get(prefix)
        if ways is None:
            by_text: dict[str | None, list[Any]] = {}
            for place in prefix.places:
                for way in self._stepper.ways(place):
                    if way.attached == prefix.attached:
                        by_text.setdefault(way.text, []).append(way)
            ways = _Ways(frozenset(filter(None, by_text)), by_text)
            size = 1 + len(by_text) // 2
            self._stepper.recogniser.remember(self._ways, prefix, ways, size)
        return ways

    def _unlisted(self, form: Mapping[str, Any]) -> Unlisted:
        if form["kind"] != "number":
            # All wildcards take the same words, so they share their threads.
            return Unlisted(form["kind"], form["name"] * (form["kind"] != "text"), None)
        wholes = range(*form["range"])
        ranges = tuple(
            range(10 * wholes.start + tenth, 10 * wholes.stop, 10 * wholes.step)
            for tenth in form.get("tenths", [0])
        )
        takes = partial(self._stepper.takes_digits, form)
        points = ".," if "tenths" in form else ""
        notation = Notation(takes, ranges, 10, "-", points, _MAX_DIGITS, strict=True)
        return Unlisted("number", form["name"], notation)
