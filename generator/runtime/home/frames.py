"""The frame of a match: its intent, and a role for each list that was said."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from copy import deepcopy
from functools import cached_property
from typing import Any

from ..meaning.frame import Frame
from ..text.sentence import Sentence
from .chart import Captures
from .context import context_value
from .readings import TextReading, same_apostrophes


class _CutSentence(Sentence):
    """The words of a reading, cut where a list begins or ends."""

    reading: TextReading

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        typed = self.typed or ""
        offsets = typed_offsets(typed, self.reading)
        found, end = [], 0
        for word in self:
            start = self.reading.cased.index(word, end)
            end = start + len(word)
            last = offsets[end - 1]
            stop = last + 1
            while stop < len(typed) and _is_one_letter(typed[last : stop + 1]):
                stop += 1
            found.append((offsets[start], stop))
        return found


def _is_one_letter(text: str) -> bool:
    return (
        bool(unicodedata.combining(text[-1]))
        or len(unicodedata.normalize("NFC", text)) == 1
    )


def typed_offsets(typed: str, reading: TextReading) -> list[int]:
    """By character of a reading, but for spaces: where it was typed."""
    # Both sides decomposed, the clean text only lacks some marks and spaces.
    letters = (
        (at, letter)
        for at, character in enumerate(same_apostrophes(typed))
        for letter in unicodedata.normalize("NFD", character)
        if not unicodedata.combining(letter)
    )
    offsets, at = [], 0
    for character in reading.clean:
        found = [
            next((at for at, letter in letters if letter == wanted), at)
            for wanted in unicodedata.normalize("NFD", character.strip())
            if not unicodedata.combining(wanted)
        ]
        at = found[0] if found else at
        offsets.append(at)
    return [offsets[origin] for origin in reading.origins]


def home_frame(
    forms: Mapping[int, Mapping[str, Any]],
    group: Mapping[str, Any],
    captures: Captures,
    reading: TextReading,
    typed: str | None,
    context: Mapping[str, Any],
) -> Frame:
    """A slot takes what was said, failing that the context, then its fixed value."""
    said = []
    while captures:
        said.append(captures)
        captures = captures[4]
    words = _CutSentence()
    words.typed, words.reading = typed, reading
    frame = Frame(group["intent"], words, 0, 0)
    slots, at = {}, 0
    for terminal, entry, start, end, _ in reversed(said):
        form = forms[terminal]
        words += reading.cased[at:start].split()
        part = frame.roles[form["slot"]] = Frame(form["name"], words, len(words), 0)
        words += reading.cased[start:end].split()
        part.end, at = len(words), end
        attributes = (
            entry.attributes if entry else {"value": _text(reading, start, end)}
        )
        part.attributes = _copied(attributes)
        if "capture" not in form:
            slots[form["slot"]] = part.attributes["value"]
        if "copies" in group:
            context = {**context, **attributes}
    words += reading.cased[at:].split()
    frame.end = len(words)
    if "copies" in group:
        for slot, key in group["copies"].items():
            slots.setdefault(slot, context_value(context[key]))
    if "slots" in group:
        for slot, value in _copied(group["slots"]).items():
            slots.setdefault(slot, value)
    frame.slots = slots
    frame.attributes["response"] = group.get("response", "default")
    if "metadata" in group:
        frame.attributes["metadata"] = _copied(group["metadata"])
    return frame


def _text(reading: TextReading, start: int, end: int) -> str:
    """A wildcard's words, with their spaces even where those are not matched."""
    text, origins = reading.cased[start:end], reading.origins
    if origins[end - 1] - origins[start] < end - start:
        return text
    gaps = (reading.clean[origins[i - 1] : origins[i]] for i in range(start + 1, end))
    parts = [" " * (" " in gap[1:]) + letter for gap, letter in zip(gaps, text[1:])]
    return re.sub(" +", " ", text[0] + "".join(parts))


def _copied(data: Mapping[str, Any]) -> dict[str, Any]:
    """So that a caller who changes a frame does not change the next."""
    found = dict(data)
    for key, value in found.items():
        if type(value) is not str and isinstance(value, (list, dict)):
            found[key] = deepcopy(value)
    return found
