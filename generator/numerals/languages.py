"""What a BCP 47 tag says about writing numbers and words, from CLDR through Babel."""

from __future__ import annotations

import re
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

from babel import Locale, localedata
from babel.core import get_global

_TAG = re.compile(
    r"([a-z]{2,3})(?:-([a-z]{4}))?(?:-([a-z]{2}|[0-9]{3}))?((?:-[a-z0-9]{1,8})*)"
)
_UNSPACED_SCRIPTS = {"Hani", "Hans", "Hant", "Jpan", "Khmr", "Laoo", "Mymr", "Thai"}
# Keyboards and typesetters do not agree on these.
_ALIKE = ("\xa0\u202f", "'\u2019")


class Language(NamedTuple):
    tag: str
    decimal_mark: str
    group_marks: str
    spaced: bool


@cache
def language_of(tag: str) -> Language:
    """Raises ValueError for a tag that is malformed, or of no known language."""
    code, script, region, rest = _subtags(tag)
    symbols = _locale(tag).number_symbols["latn"]
    group = symbols["group"]
    return Language(
        "-".join(filter(None, (code, script, region))) + rest,
        symbols["decimal"],
        next((marks for marks in _ALIKE if group in marks), group),
        (script or _likely_script(code, region)) not in _UNSPACED_SCRIPTS,
    )


def calendar_names(language: Language, kind: str) -> list[str]:
    """Those of the "days" of the week, or of the "months"."""
    names = getattr(_locale(language.tag), kind)["format"]["wide"]
    return [names[number] for number in sorted(names)]


def _locale(tag: str) -> Locale:
    return Locale.parse(next(filter(localedata.exists, locale_names(tag)), "root"))


def locale_names(tag: str) -> list[str]:
    """The names under which CLDR may keep the tag's data, the most specific first."""
    code, script, region, _ = _subtags(tag)
    script = script or _likely_script(code, region)
    names = [(code, script, region), (code, region), (code, script), (code,)]
    return ["_".join(name) for name in names if all(name)]


def _subtags(tag: str) -> tuple[str, str, str, str]:
    """Language, script, region and the rest, each in its usual case."""
    match = _TAG.fullmatch(tag.lower().replace("_", "-"))
    if match:
        code, script, region, rest = match.groups("")
        code = get_global("language_aliases").get(code, code).partition("_")[0]
        if code != "und" and (localedata.exists(code) or code in _english_names()):
            return code, script.title(), region.upper(), rest
    codes = {name.lower(): code for code, name in _english_names().items()}
    close = get_close_matches(tag.lower(), codes, 1, 0.8)
    hint = (
        f"for {close[0].title()}, write {codes[close[0]].replace('_', '-')}"
        if close
        else "write a BCP 47 tag such as en, de or pt-BR"
    )
    raise ValueError(f"unknown language {tag!r}; {hint}")


def _english_names() -> dict[str, str]:
    return dict(Locale("en").languages)


def _likely_script(code: str, region: str) -> str:
    likely = get_global("likely_subtags")
    full: str = likely.get(f"{code}_{region}") or likely.get(code, "_")
    return full.split("_")[1]
