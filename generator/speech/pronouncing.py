"""Pronouncing words that no dictionary lists: numbers, signs, and words with marks."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import chain, islice, product, zip_longest

from unicode_rbnf import FormatPurpose, RbnfEngine

from ..numerals.languages import language_of
from ..numerals.rules import spellings
from ..runtime.text.decoding import read_text
from ..runtime.text.spelling import fold_spelling
from .dictionary import Dictionary, Pronunciation, require_words

_MOST_VARIANTS = 12
_MOST_DIGITS = 12  # More are read one by one.
_NUMBER = re.compile(r"(-?)(\d{1,3}(?:,\d{3})+|\d+|(?=\.\d))(?:\.(\d+))?", re.ASCII)
_ORDINAL = re.compile(r"(\d{1,9})(?:st|nd|rd|th)", re.ASCII)
_TIME = re.compile(r"([01]?\d|2[0-4]):([0-5]\d)", re.ASCII)
_SIGNS = {
    "%": ["percent"],
    "°": ["degrees", "degree"],
    "°c": ["degrees celsius"],
    "°f": ["degrees fahrenheit"],
    "&": ["and"],
    "+": ["plus"],
    "@": ["at"],
    "#": ["number"],
}
_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")
_PARTS = re.compile(r"[-_/.,:;!?\"()\s]+|(°[cf]?|[%&+@#])")


class Pronouncer:
    """Asks the user's dictionary and the recogniser's, and then reads as in English."""

    def __init__(self, own: Dictionary | None, bundled: str) -> None:
        self._own, self._path = own, bundled

    def dictionary(self, words: Sequence[str]) -> Dictionary:
        """Raises one `InputError` that names all the words that it cannot pronounce."""
        entries = {
            word: found for word in words if (found := self.pronunciations(word))
        }
        dictionary = Dictionary(entries, self._own._name if self._own else self._path)
        hint = "; give a dictionary (--dict) with lines like `hello HH AH L OW`"
        require_words(dictionary, words, "" if self._own else hint)
        return dictionary

    def knows(self, word: str) -> bool:
        return bool(self.pronunciations(word))

    def pronunciations(self, word: str) -> list[Pronunciation]:
        """There may be none."""
        if found := self._listed(word):
            return found
        # Each reading gets its usual pronunciation before any gets a second one.
        ways = zip_longest(*map(self._phrase, _readings(_plain(word))))
        variants = dict.fromkeys(filter(None, chain.from_iterable(ways)))
        return list(variants)[:_MOST_VARIANTS]

    def _phrase(self, words: Sequence[str]) -> Iterator[Pronunciation]:
        for parts in islice(product(*map(self._word, words)), _MOST_VARIANTS):
            yield sum(parts, ())

    def _word(self, word: str) -> list[Pronunciation]:
        """A possessive is seldom listed, but its ending follows from the last phone."""
        if (found := self._listed(word)) or not word.endswith("'s"):
            return found
        return [phones + _ending(phones[-1]) for phones in self._listed(word[:-2])]

    def _listed(self, word: str) -> list[Pronunciation]:
        own = self._own.pronunciations(word) if self._own else []
        bundled = () if own else self._bundled.get(fold_spelling(word), ())
        return own or [tuple(phones.split()) for phones in bundled]

    @cached_property
    def _bundled(self) -> dict[str, list[str]]:
        entries: dict[str, list[str]] = {}
        for line in read_text(self._path).split("\n"):
            head, _, phones = line.partition(" ")
            if phones:
                entries.setdefault(head.partition("(")[0], []).append(phones)
        return entries


def _plain(word: str) -> str:
    """In lower case, without accents or humps, and with the keyboard's apostrophe."""
    letters = unicodedata.normalize(
        "NFKD", _HUMP.sub(" ", word).lower().replace("’", "'")
    )
    return "".join(c for c in letters if not unicodedata.combining(c))


def _ending(phone: str) -> Pronunciation:
    if phone in ("S", "Z", "SH", "ZH", "CH", "JH"):
        return "IH", "Z"
    return ("S",) if phone in ("P", "T", "K", "F", "TH") else ("Z",)


def _readings(word: str) -> list[list[str]]:
    """The ways to say a word, each as words."""
    if ways := _numeral(word):
        return [way.split() for way in ways]
    number = _NUMBER.match(word)
    if number and (sign := _SIGNS.get(word[number.end() :])):
        parts = [_numeral(number[0]), sign]
    else:
        pieces = filter(None, _PARTS.split(word))
        parts = [_SIGNS.get(piece) or _numeral(piece) or [piece] for piece in pieces]
    return [" ".join(way).split() for way in islice(product(*parts), _MOST_VARIANTS)]


def _numeral(word: str) -> list[str]:
    if match := _ORDINAL.fullmatch(word):
        engine = RbnfEngine.for_language("en")
        text = engine.format_number(int(match[1]), FormatPurpose.ORDINAL).text
        return [re.sub("[-,]", " ", text)]
    if match := _TIME.fullmatch(word):
        return _in_pairs(match[1], match[2], "o'clock")
    if not (match := _NUMBER.fullmatch(word)):
        return []
    sign, whole, decimals = match[1], match[2].replace(",", ""), match[3]
    ways = _whole(whole) if whole else [""]
    if decimals is not None:
        ways = [f"{way} point {rest}" for way in ways for rest in _digits(decimals)]
    if sign:
        ways = [f"{minus} {way}" for way in ways for minus in ("minus", "negative")]
    return ways


def _whole(digits: str) -> list[str]:
    """As a number, in pairs as a year or a room is, and digit by digit."""
    ways: list[str] = []
    if len(digits) <= _MOST_DIGITS and digits == str(int(digits)):
        ways += _cardinal(digits)
        if len(digits) in (3, 4) and int(digits) % 1000:
            ways += _in_pairs(digits[:-2], digits[-2:], "hundred")
    return ways + _digits(digits) if len(digits) != 2 or not ways else ways


@cache
def _cardinal(digits: str) -> list[str]:
    return [" ".join(words) for words in spellings(language_of("en"), int(digits))]


def _in_pairs(first: str, second: str, for_zero: str) -> list[str]:
    rest = _cardinal(second)[0] if int(second) else for_zero
    return [f"{_cardinal(first)[0]} {'oh ' * (0 < int(second) < 10)}{rest}"]


def _digits(digits: str) -> list[str]:
    said = " ".join(_cardinal(digit)[0] for digit in digits)
    return [said, said.replace("zero", "oh")]
