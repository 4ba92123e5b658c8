"""Token masks over numbers, patterns, free text and word parts, against brute force."""

import codecs
import itertools
import random
import re
from functools import cache

import pytest
import regex
from steer_support import KINDS, after_text, assert_walks_exact, tokenizer_of
from support import parser_for

from aslgen.steer import TokenMasks

each_kind = pytest.mark.parametrize("kind", KINDS)


def parser_with(classes, modality):
    names = re.findall(r"(?:number|text|pattern|words) ([A-Z])\b", classes)
    slots = " ".join(f"slot {name.lower()}: {name}" for name in names)
    concept = f"concept G {{ {slots}\n modality: {modality} }}"
    return parser_for(f"network n\ngoal G\n{classes}\n{concept}", ".ern")


def masks_with(classes, modality, kind="byte-level"):
    return TokenMasks(parser_with(classes, modality), tokenizer_of(kind))


def can_write(masks, text):
    try:
        return after_text(masks, "byte-level", text)
    except ValueError:
        return None


@cache
def finishings(begun):
    """Characters whose UTF-8 begins so: all that the tests name, and some others."""
    tails = itertools.product([b"", b"\x80", b"\x90", b"\xa1", b"\xbf"], repeat=3)
    others = [(begun + b"".join(tail)).decode(errors="replace") for tail in tails]
    named = [c for c in "éèÉ灯火°" if c.encode().startswith(begun)]
    return {c for c in named + others if len(c) == 1 and c != "\ufffd"}


def regex_oracle(source):
    """By the partial matching of the package `regex`."""
    language = regex.compile(f" ?(?:{source})".replace(r"\S", r"[^\s\x1c-\x1f]"))

    def matches(data, partial):
        decoder = codecs.getincrementaldecoder("utf-8")()
        try:
            text = decoder.decode(data, final=not partial)
        except UnicodeDecodeError:
            return False
        begun = decoder.getstate()[0]
        lasts = finishings(begun) if begun else [""]
        return any(language.fullmatch(text + c, partial=partial) for c in lasts)

    return lambda data: matches(data, True), lambda data: matches(data, False)


@each_kind
@pytest.mark.parametrize(
    ("classes", "modality", "texts"),
    [
        ("text T", '"to" t ("in" "a")?', r"to \S+( \S+)*"),
        ("text T", '"é" ~t "a"', r"é ?\S+( \S+)* a"),
        ('pattern P: "[a-b:é]+/[01]{1,2}"', '"a" p "b"?', r"a [a-b:é]+/[01]{1,2}( b)?"),
        ('pattern P: "^(a|灯火)*?b$"', 'p ~"é"? "a"', r"(a|灯火)*b( ?é)? a"),
        ('pattern P: "(?i:é)[^a ]"', "p", r"[éÉ](?!a)\S"),
        ('pattern P: " ?a( b)* ?"', 'p "c"', r"a( b)* c"),
        ("words W: a, ab", 'w ~"b" ~"火"?', r"ab? ?b( ?火)?"),
        ("language zh\nwords W: a, 灯", 'w "火"? "b"', r"(a ?火 ?|a |灯 ?(火 ?)?)b"),
    ],
)
def test_against_a_regular_expression(kind, classes, modality, texts):
    masks = masks_with(classes, modality, kind)
    assert_walks_exact(masks, kind, random.Random(0), *regex_oracle(texts), longest=12)


@pytest.mark.parametrize(
    ("language", "bounds", "values"),
    [
        ("en", "0..100", range(101)),
        ("en", "-10..4 step 0.5", [n / 2 for n in range(-20, 9)]),
        ("de", "995..1020 step 12.5", [995, 1007.5, 1020]),
        ("en", "120000..120001", [120_000, 120_001]),
        ("fr", "-0.25..-0.15 step 0.05", [-0.25, -0.2, -0.15]),
    ],
)
def test_digits_go_on_exactly_while_the_parser_can_take_them(language, bounds, values):
    parser = parser_with(f"language {language}\nnumber N: {bounds} in digits", "n")
    masks = TokenMasks(parser, tokenizer_of("byte-level"))
    spellings = {
        re.sub(r"[,.]", lambda mark, m=marks: m[mark[0] == "."], f"{abs(value):{form}}")
        for value in values
        for form in ("g", ",g", "08.4f", ",.4f")
        for marks in (",.", ".,")
    }
    endings = {text[cut:] for text in spellings for cut in range(len(text) + 1)}
    (takes,) = (c.function for c in parser._engine.lexicon.classes.values())
    texts = [""]
    for text in texts:
        for longer in (text + character for character in "01257-+.,"):
            state = can_write(masks, longer)
            goes_on = any(takes(longer + ending) is not None for ending in endings)
            assert bool(state) == goes_on, longer
            if state:
                assert state.complete == parser.accepts([longer]), longer
                texts += [longer] * (len(longer) < 4)


def test_a_number_in_words_in_other_digits_and_against_its_unit():
    masks = masks_with("language en\nnumber N: 0..100", 'n (~"%" | "percent")')
    for text in ("50%", "50 %", "fifty five percent", "one hundred%", "५०%"):
        assert can_write(masks, text).complete, text
    for text in ("101", "50percent", "one hundred one", "५००", "50  %"):
        assert not can_write(masks, text), text


def test_a_restricted_or_empty_class_offers_only_what_leads_somewhere():
    source = """network n goal G open words D
        concept G { slot d: D where kind = light  modality: "dim" d | "stop" }"""
    parser, tokenizer = parser_for(source, ".ern"), tokenizer_of("byte-level")
    door, desk = ("door", {"kind": "lock"}), ("desk", {"kind": "light"})
    masks = TokenMasks(parser.with_words(D=[door, desk]), tokenizer)
    assert can_write(masks, "dim desk") and not can_write(masks, "dim do")
    for useless in (parser.with_words(D=[door]), parser):
        assert not can_write(TokenMasks(useless, tokenizer), "d")


@pytest.mark.parametrize("pattern", ["(?!0)[0-9]+", r"(a)\\1", "(a{99}){999}"])
def test_a_pattern_that_no_automaton_follows_is_refused(pattern):
    with pytest.raises(ValueError, match="no mask can follow the pattern"):
        masks_with(f'pattern P: "{pattern}"', "p")


def test_a_class_that_is_filled_with_a_function_is_refused():
    parser = parser_with("open words D", '"dim" d').with_words(D=str.isdigit)
    with pytest.raises(ValueError, match="D is filled with a function"):
        TokenMasks(parser, tokenizer_of("byte-level"))
