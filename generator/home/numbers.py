"""The words for the numbers of a range, in all of CLDR's cardinal forms.

hassil takes what unicode-rbnf writes, with or without its hyphens, and nothing more
colloquial. So the words are listed here, and not described by `numerals`' rules.
"""

from __future__ import annotations

from contextlib import suppress
from decimal import Decimal
from functools import cache

from unicode_rbnf import RbnfEngine

from ..numerals.languages import locale_names

# A range of more numbers is said in digits only.
MAX_SPELT = 10_001


def number_words(tag: str, wholes: range, tenths: list[int]) -> dict[str, int]:
    """Each spelling with its number, in tenths. The tag must be well-formed."""
    supported = RbnfEngine.get_supported_languages()
    name = next((name for name in locale_names(tag) if name in supported), None)
    numbers = [10 * whole for whole in wholes]
    numbers += [n + tenth for n in numbers for tenth in tenths if tenth and n >= 0]
    found: dict[str, int] = {}
    for number in numbers if name else ():
        for spelling in _spellings(name, number):
            for words in (spelling.split(), spelling.replace("-", " ").split()):
                found.setdefault(" ".join(words), number)
    return found


_engine = cache(RbnfEngine.for_language)


@cache
def _spellings(language: str, tenths: int) -> list[str]:
    number = Decimal(tenths) / 10 if tenths % 10 else tenths // 10
    with suppress(Exception):  # It has no one error for a language or number it lacks.
        texts = _engine(language).format_number(number).text_by_ruleset
        return [text for name, text in texts.items() if text and "days" not in name]
    return []
