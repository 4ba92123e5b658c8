"""Pronunciation dictionaries in the form of CMUdict."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache

from ..runtime.text.diagnostics import Location, input_error
from ..runtime.text.spelling import fold_spelling
from ..source.report import Report

MAX_WORD_PHONES = 100

Pronunciation = tuple[str, ...]

_VARIANT = re.compile(r"(?<=.)\(\d+\)$")
_STRESS = re.compile(r"(A[AEHOWXY]|E[HRY]|I[HY]|O[WY]|U[HW])[012]", re.IGNORECASE)
_PROBABILITY = re.compile(r"\d*\.\d+")


@lru_cache(maxsize=1024)
def without_stress(phone: str) -> str:
    """`AH` for CMUdict's `AH0`."""
    return phone[:-1] if len(phone) == 3 and _STRESS.fullmatch(phone) else phone


class Dictionary:
    """The pronunciations of words. `name` is what messages call it."""

    def __init__(
        self, entries: Mapping[str, Iterable[Sequence[str]]], name: str = "dictionary"
    ) -> None:
        self._name = name
        self._entries: dict[str, list[Pronunciation]] = {}
        for word, variants in entries.items():
            split = (v.split() if isinstance(v, str) else v for v in variants)
            found = dict.fromkeys(tuple(map(without_stress, v)) for v in split)
            if isinstance(variants, str) or not found or () in found:
                raise ValueError(f"{word} needs a list of pronunciations")
            self._entries[word] = list(found)

    @cached_property
    def _by_fold(self) -> dict[str, list[Pronunciation]]:
        index: dict[str, list[Pronunciation]] = {}
        for word, variants in self._entries.items():
            known = index.setdefault(fold_spelling(word), [])
            known += [variant for variant in variants if variant not in known]
        return index

    def pronunciations(self, word: str) -> list[Pronunciation]:
        """Those of this spelling, else of any in another case; there may be none."""
        return list(
            self._entries.get(word) or self._by_fold.get(fold_spelling(word), [])
        )

    def _phones(self) -> set[str]:
        return {p for variants in self._entries.values() for v in variants for p in v}


def require_words(dictionary: Dictionary, words: Iterable[str], hint: str = "") -> None:
    """Raise one `InputError` that names all the words without a pronunciation."""
    missing = sorted(word for word in set(words) if not dictionary.pronunciations(word))
    if missing:
        count = "1 word has" if len(missing) == 1 else f"{len(missing)} words have"
        message = f"{count} no pronunciation: {', '.join(missing)}{hint}"
        raise input_error(dictionary._name, message)


def read_dictionary(path: str | os.PathLike[str]) -> Dictionary:
    """Read lines of a word and its phones. Raises `InputError`."""
    report = Report()
    source = report.read(path)
    entries: dict[str, list[Sequence[str]]] = {}
    for number, line in enumerate(source.lines, 1):
        fields = line.split()
        if not fields or fields[0] == "#" or fields[0].startswith((";;", "##")):
            continue
        if "#" in fields:
            del fields[fields.index("#") :]
        word, *phones = fields
        if not phones and word.startswith("#"):
            continue
        problem = _problem(word, phones)
        if problem:
            report.error(source.at(number), problem)
        entries.setdefault(_VARIANT.sub("", word), []).append(phones)
    if not entries:
        report.error(Location(str(path)), "the dictionary has no words")
    report.check()
    return Dictionary(entries, str(path))


def _problem(word: str, phones: list[str]) -> str | None:
    if not phones:
        return "expected a word and then its phones, with spaces between them"
    if len(phones) > MAX_WORD_PHONES:
        return f"{word[:40]} has more than the limit of {MAX_WORD_PHONES} phones"
    if _PROBABILITY.fullmatch(phones[0]):
        return "expected a phone after the word; remove the column of probabilities"
    return None
