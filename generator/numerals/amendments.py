"""What CLDR's number words lack or get wrong, by language, in CLDR's notation."""

from __future__ import annotations


def _english(rest: str, large_rest: str) -> dict[int, str]:
    return {
        100: f"a hundred[{rest}]",
        200: "=%none=",
        10**3: f"a thousand[{rest}]",
        2 * 10**3: f"<< thousand[{large_rest}]",
        10**6: f"a million[{large_rest}]",
        2 * 10**6: f"<< million[{large_rest}]",
        10**9: f"a billion[{large_rest}]",
        2 * 10**9: "=%none=",
    }


def _german(rest: str) -> dict[int, str]:
    return {
        100: f"hundert[\xad>%{rest}>]",
        200: "=%none=",
        1000: f"tausend[\xad>%{rest}>]",
        2000: f"<<\xadtausend[\xad>%{rest}>]",
        10**6: "=%none=",
    }


# A rule set says nothing below its first base, or where it refers to `none`.
RULE_SETS: dict[str, dict[str, dict[int, str]]] = {
    "en": {
        "a": _english(" >%spellout-cardinal>", " >%spellout-cardinal>"),
        "a-and": _english(">%%and>", ">%%commas>"),
    },
    "de": {
        "short": _german("spellout-numbering"),
        "zwo": {2: "zwo", 3: "=%none="},
    },
    "no": {"plain": {1: "en", 2: "=%none=", 7: "syv", 8: "=%none="}},
    "nl": {"stressed": {1: "één", 2: "=%none="}},
}
MINUS_WORDS = {"en": ["negative"]}
POINT_WORDS = {"es": ["punto"], "ru": ["запятая"]}
# Misprints and outdated letters, with what is written instead.
RESPELT = {
    "az": {"atmış": "altmış"},
    "be": {"i": "\u0456"},
    "is": {"sjó": "sjö"},
    "ro": {"\u015f": "\u0219", "\u0163": "\u021b"},
}
# From these on, CLDR gives different numbers the same words.
AMBIGUOUS_FROM = {"ff": 10_000, "ky": 100_000, "sl": 3_000, "zu": 10_000}
