"""What Whisper writes where a source spells otherwise: `12 oz` for `twelve ounce`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from ..numerals.languages import language_of
from ..numerals.rules import spellings
from .folding import letters

_NUMBERS = [*range(101), *range(200, 1001, 100)]
# Each sign or short form, and what is said for it in some language.
_DEGREES = "degree, degrees, grad, degré, degrés, grado, grados, gradi, graden, graus"
_SIGNS = {
    "%": "percent, prozent, pour cent, por ciento, por cento, per cento, procent",
    "°": _DEGREES,
    "°C": f"{_DEGREES}, degrees celsius, grad celsius, degrés celsius, grados celsius",
    "°F": "degrees fahrenheit",
    "&": "and",
    "+": "plus",
    "€": "euro, euros",
    "cm": "centimeters, centimetres, zentimeter",
    "h": "heure, heures",
    "kg": "kilograms, kilogramm, kilogrammes",
    "km": "kilometers, kilometres, kilometer",
    "min": "minute, minutes, minuten, minutos",
    "ml": "milliliters, millilitres, milliliter",
    "ok": "okay",
    "oz": "ounce, ounces",
}


@cache
def aliases(tag: str) -> dict[bytes, list[tuple[bytes, bytes]]]:
    """By the letters of a word: another spelling, and the letters that it also covers.

    So `twenty` has `20` and nothing, and `21` and `one`.
    """
    found: dict[bytes, dict[tuple[bytes, bytes], None]] = {}
    for short, words in _pairs(tag):
        sign, said = letters(short), [letters(word) for word in words]
        found.setdefault(sign, {})[b"".join(said), b""] = None
        for cut in range(1, len(said) + 1):
            first, rest = b"".join(said[:cut]), b"".join(said[cut:])
            found.setdefault(first, {})[sign, rest] = None
    return {word: list(others) for word, others in found.items()}


def _pairs(tag: str) -> Iterator[tuple[str, list[str]]]:
    for sign, phrases in _SIGNS.items():
        yield from ((sign, phrase.split()) for phrase in phrases.split(", "))
    language = language_of(tag)
    for number in _NUMBERS:
        yield from ((str(number), list(w)) for w in spellings(language, number))
