"""What a program fills an open class with, and which terminals take each entry.

Where the network restricts a class, or makes it agree, the class has a terminal for
each case that the grammar tells apart. An entry goes to the terminals whose case it
meets, so that the parser itself never looks at attributes.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from ..core.attributes import WILDCARD, Features, ReadingFilter
from ..core.lexicon import Filling, Lexicon


class OpenEntry(NamedTuple):
    words: list[str]
    attributes: Mapping[str, Any]


class FillableLexicon(Lexicon):
    def checked(self, name: str, filling: Filling) -> Any:
        if name not in self.tables.options.get("fillable", ()):
            return super().checked(name, filling)
        return filling if callable(filling) else entries_of(name, filling)


def entries_of(name: str, filling: Iterable[Any]) -> list[OpenEntry]:
    """Raises `TypeError`, which names the item."""
    if isinstance(filling, (str, bytes)):
        raise TypeError(f"{name} takes a list of entries, not a single string")
    if not isinstance(filling, Iterable):
        raise TypeError(f"{name} takes a list, a dict or a function, not {filling!r}")
    if isinstance(filling, Mapping):
        # True only says that an entry belongs, unless it is set against a False.
        contrasted = any(value is False for value in filling.values())
        filling = [
            (entry, None if value is True and not contrasted else value)
            for entry, value in filling.items()
        ]
    entries = []
    for index, item in enumerate(filling, 1):
        is_pair = isinstance(item, (tuple, list)) and len(item) == 2
        entry, value = item if is_pair else (item, None)
        if not isinstance(entry, str):
            raise TypeError(
                f"the entries of {name} must be strings, or pairs of a string and its "
                f"attributes, but item {index} is {item!r}"
            )
        if words := unicodedata.normalize("NFC", entry).split():
            entries.append(OpenEntry(words, as_attributes(value)))
    return entries


def as_attributes(value: Any) -> dict[str, Any]:
    if value is None or isinstance(value, re.Match):
        return {}
    return dict(value) if isinstance(value, (dict, Mapping)) else {"value": value}


def function_attributes(function: Callable[[str], Any], word: str) -> Any:
    """What a function says of a word, as attributes; None if it does not belong."""
    try:
        value = function(word)
    except ValueError:
        return None
    if value is None or value is False:
        return None
    return as_attributes(None if value is True else value)


def given_values(value: Any) -> tuple[Any, ...]:
    """The values that an entry's attribute may take; none leaves it as declared."""
    if isinstance(value, (set, frozenset)):
        value = sorted(value, key=repr)
    values = value if isinstance(value, (list, tuple)) else (value,)
    if WILDCARD in values:
        return ()
    return tuple(
        v if isinstance(v, (str, int, float)) else repr(v)
        for v in values
        if v is not None
    )


class Cases:
    """Sorts the entries of one open class to its terminals, given the form of each.

    All classes share `strangers`: by family of attributes, the values that no source
    names, in the order of the stand-ins that the grammar has for them.
    """

    def __init__(
        self,
        name: str,
        forms: Mapping[int, Mapping[str, Any]],
        strangers: dict[str, list[Any]],
    ) -> None:
        self._name = name
        self._forms = forms
        self._filters = {
            terminal: ReadingFilter(*form["filter"])
            for terminal, form in forms.items()
            if "filter" in form
        }
        first = next(iter(forms.values()))
        self.declared: Mapping[str, Any] = first.get("declared", {})
        # The attributes that tell cases apart.
        self.telling: list[str] = first.get("telling", [])
        self._strangers = strangers
        self._known: dict[Any, list[int]] = {}

    def terminals(self, entry: OpenEntry, listed: bool = True) -> list[int]:
        """Raises `ValueError` for a value that the network cannot compare."""
        words, attributes = entry
        key = tuple(
            [
                (" ".join(words),) if n == "word" else given_values(attributes.get(n))
                for n in self.telling
            ]
        )
        found = self._known.get(key)
        if found is None:
            given = {name: values for name, values in zip(self.telling, key) if values}
            found = self._sorted(" ".join(words), given, listed)
            if listed:
                self._known[key] = found
        return found

    def _sorted(self, text: str, given: dict[str, Any], listed: bool) -> list[int]:
        given.pop("word", None)
        found = []
        for terminal, form in self._forms.items():
            if form.get("given", bool(given)) != bool(given):
                continue
            if terminal in self._filters:
                shown = self._filters[terminal].choices(
                    text, [{**self.declared, **given}]
                )
                known = [self._known_as(text, form, one, listed) for one in shown]
                if form["features"] not in known:
                    continue
            found.append(terminal)
        return found

    def _known_as(
        self, text: str, form: Mapping[str, Any], features: Features, listed: bool
    ) -> list[Any]:
        """The features as the grammar knows them."""
        known = []
        for name, value in zip(form["filter"][1], features):
            domain, (family, spares) = form["domains"][name], form["spares"][name]
            strangers = self._strangers.setdefault(family, [])
            if value not in domain and value not in strangers and listed:
                strangers.append(value)
            spare = dict(zip(strangers, spares)).get(value, value)
            if value not in domain and spare not in domain and listed:
                raise ValueError(
                    f"{text!r} in {self._name} has {name} = {value!r}, which the "
                    f"network cannot compare; declare every value, as in: "
                    f"open words {self._name} [{name} = a | b]"
                )
            known.append(value if value in domain else spare)
        return known
