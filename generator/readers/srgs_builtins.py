"""VoiceXML's built-in grammars for digits, number and boolean, as SRGS documents."""

from __future__ import annotations

import re
from decimal import Decimal
from urllib.parse import unquote

from ..network.forms import NumberForm, PatternForm
from ..numerals.languages import Language, language_of
from ..numerals.reply_words import REPLY_WORDS
from ..numerals.rules import spellings
from ..source.limits import MAX_REPEAT
from ..source.report import Report, did_you_mean
from .expansions import (
    NULL,
    VOID,
    Choice,
    Definition,
    Document,
    Expansion,
    Reference,
    Repeat,
    Tag,
    Token,
    Unlisted,
    sequence,
    tokens,
)
from .tag_formats import BUILT_IN

ADDRESS = re.compile(r"builtin:(?:/*(grammar|speech|voice|dtmf)/)?([^?]*)\??(.*)", re.S)
_COUNT, _AMOUNT, _KEYS = r"[0-9]{1,9}", r"-?[0-9]{1,15}(\.[0-9]{1,6})?", r"[0-9*#A-D]+"
# Each grammar's parameters, and what their values look like.
_PARAMETERS = {
    "digits": {"length": _COUNT, "minlength": _COUNT, "maxlength": _COUNT},
    "number": {"minallowed": _AMOUNT, "maxallowed": _AMOUNT, "maxdecimal": "[0-6]"},
    "boolean": {"y": _KEYS, "n": _KEYS},
}
_LARGEST = "999999999"


def builtin_document(
    document: Document, reference: Reference, report: Report
) -> Document:
    """A document whose root is the grammar. After an error it matches nothing."""
    address = ADDRESS.fullmatch(reference.grammar)
    assert address
    mode, name, query = address.groups("")
    where = reference.location
    try:
        given = _parameters(name, query)
        tag = given.pop("language", document.language or "en")
        keys = mode == "dtmf" or document.dtmf
        language = None if keys else language_of(tag)
        writer = {"digits": _digits, "number": _number, "boolean": _boolean}[name]
        body = writer(given, language)
    except ValueError as error:
        report.error(where, str(error))
        body = VOID
    name = name or BUILT_IN
    return Document(
        document.source,
        root=Reference(name),
        definitions={name: Definition(body, True, where)},
        dtmf=document.dtmf,
        tag_format=Tag(BUILT_IN),
    )


def _parameters(name: str, query: str) -> dict[str, str]:
    if name not in _PARAMETERS:
        raise ValueError(
            f"the built-in grammars are digits, number and boolean, not {name[:40]!r}"
        )
    known = {**_PARAMETERS[name], "language": r"[\w-]+"}
    given = {}
    for pair in filter(str.strip, re.split("[;&]", query)):
        key, _, value = (unquote(part).strip() for part in pair.partition("="))
        if key not in known:
            hint = did_you_mean(key, known) or f"; it has {', '.join(known)}"
            raise ValueError(f"builtin:{name} has no parameter {key[:40]!r}{hint}")
        if not re.fullmatch(known[key], value):
            raise ValueError(f"{key} of builtin:{name} cannot be {value[:40]!r}")
        given[key] = value
    return given


def _meaning(phrases: list[str], script: str) -> Expansion:
    return sequence([Choice(tuple(map(tokens, phrases))), Tag(script)])


def _digit(language: Language | None) -> Expansion:
    """A key or a word for one digit, which it adds to `out`."""
    options = []
    for digit in range(10):
        phrases = [
            str(digit),
            *map(" ".join, spellings(language, digit) if language else ()),
        ]
        phrases += ["oh"] * bool(not digit and language and _code(language) == "en")
        options.append(_meaning(phrases, f"out += '{digit}'"))
    return Choice(tuple(options))


def _code(language: Language) -> str:
    return language.tag.partition("-")[0]


def _digits(given: dict[str, str], language: Language | None) -> Expansion:
    lower = [int(given[key]) for key in ("length", "minlength") if key in given]
    upper = [int(given[key]) for key in ("length", "maxlength") if key in given]
    least, most = max([1, *lower]), min(upper, default=None)
    if most is not None and most < least:
        raise ValueError("no number of digits meets these lengths")
    if max(least, most or 0) > MAX_REPEAT:
        raise ValueError(f"this length passes the limit of {MAX_REPEAT:,}")
    one_by_one = sequence([Tag("out = ''"), Repeat(_digit(language), least, most)])
    if most == 1:
        return one_by_one
    run = PatternForm(f"[0-9]{{{max(least, 2)},{most or ''}}}")
    return Choice((one_by_one, Unlisted("digits", run)))


def _number(given: dict[str, str], language: Language | None) -> Expansion:
    places = int(given.get("maxdecimal", 2))
    unit = Decimal(10) ** -places
    low, high = (
        Decimal(given.get(key, default + "." + "9" * places))
        for key, default in (("minallowed", "-" + _LARGEST), ("maxallowed", _LARGEST))
    )
    first = int((low / unit).to_integral_value("ROUND_CEILING"))
    last = int((high / unit).to_integral_value("ROUND_FLOOR"))
    if first > last:
        raise ValueError(f"there is no number from {low} to {high}")
    if language:
        form = NumberForm(range(first, last + 1), 10**places, language=language)
        return Unlisted("number", form)
    if "minallowed" in given or "maxallowed" in given:
        raise ValueError("a number in keys takes no minallowed or maxallowed")
    digit = _digit(None)
    decimals = sequence([Token("*"), Tag("out += '.'"), Repeat(digit, 1, places)])
    fraction = Repeat(decimals, 0, 1) if places else NULL
    whole = Repeat(digit, 1, None)
    return sequence([Tag("out = ''"), whole, fraction, Tag("out *= 1")])


def _boolean(given: dict[str, str], language: Language | None) -> Expansion:
    keys = given if language else {"y": "1", "n": "2", **given}
    if len(keys) == 2 and keys["y"] == keys["n"]:
        raise ValueError("y and n of builtin:boolean need different keys")
    words = language and REPLY_WORDS.get(_code(language))
    if language and not words:
        raise ValueError(f"yes and no are not known in {language.tag}; write a rule")
    options = []
    for key, value, said in (("y", "true", "yes"), ("n", "false", "no")):
        phrases = getattr(words, said).split(", ") if words else []
        phrases += [value] * bool(language and _code(language) == "en")
        phrases += [" ".join(keys[key])] if key in keys else []
        options.append(_meaning(phrases, f"out = {value}"))
    return Choice(tuple(options))
