"""Number words, against num2words and against spelling each number on its own."""

import random
import re
from collections import Counter
from functools import cache

import pytest
from num2words import num2words
from unicode_rbnf import RbnfEngine

from aslgen.numerals.languages import language_of
from aslgen.numerals.number_sets import Division, members
from aslgen.numerals.rules import ATTACHED, numeral_rules, spellings


def derivations(tag, values, scale=1):
    """Every derivation's text and value. A cycle or an undefined symbol raises."""
    rules = numeral_rules(language_of(tag), values, scale)
    used = set()

    @cache
    def derive(lhs):
        used.add(lhs)
        found = []
        for rule in (rule for rule in rules if rule.lhs == lhs):
            factors, partial = iter(rule.factors), [((), rule.constant)]
            for symbol in rule.rhs:
                word = isinstance(symbol, str)
                tails = [((symbol,), 0)] if word else derive(symbol)
                factor = 0 if word else next(factors)
                partial = [
                    (a + b, v + factor * w) for a, v in partial for b, w in tails
                ]
            found += partial
        assert found
        return found

    found = [(" ".join(words), value) for words, value in derive(0)] if rules else []
    assert used == {rule.lhs for rule in rules}
    return found


def solid(text):
    return re.sub(r"[\s,~-]", "", text.lower()).replace("\u02bc", "'")


def singly(values):
    return [range(value, value + 1) for value in sorted(set(values))]


SAMPLE = [*range(125), *range(131, 1000, 37), 200, 1999, 2000, 5001, 200_000, 345_678]
# Makes a class too wide to be spelt number by number.
WIDE = range(400_000, 401_100)


@pytest.mark.parametrize("wide", [[], [WIDE]], ids=["narrow", "wide"])
@pytest.mark.parametrize(
    "tag",
    ["en", "de", "fr", "es", "pt_BR", "pl", "ru", "uk", "fi", "tr", "id", "ja", "ko"],
)
def test_what_num2words_writes_has_its_value(tag, wide):
    values = {solid(text): v for text, v in derivations(tag, singly(SAMPLE) + wide)}
    assert [values.get(solid(num2words(v, lang=tag))) for v in SAMPLE] == SAMPLE


@pytest.mark.parametrize(
    "tag",
    [
        "az",
        "be",
        "ca",
        "cs",
        "da",
        "he",
        "hu",
        "it",
        "nl",
        "no",
        "ro",
        "sv",
        "th",
        "vi",
    ],
)
def test_where_the_libraries_differ_no_value_is_wrong(tag):
    values = {solid(text): v for text, v in derivations(tag, singly(range(100)))}
    known = {v: values.get(solid(num2words(v, lang=tag))) for v in range(100)}
    assert [v for v in known if known[v] not in (v, None)] == []
    assert list(known.values()).count(None) <= 25


@pytest.mark.parametrize("tag", RbnfEngine.get_supported_languages())
def test_no_spelling_has_two_derivations(tag):
    counts = (1, 2, 3, 10, 11, 20, 21, 100, 101, 1000, 1001)
    values = [q * 1000 + r for q in (0, *counts) for r in (0, 1, 10, 20, 100, 101)]
    beyond_words = range(10**30, 10**30 + 2000)
    found = derivations(tag, [*singly(values), beyond_words])
    texts = Counter(text.replace(f"{ATTACHED} ", "") for text, _ in found)
    assert [text for text in texts if texts[text] > 1] == []
    assert {1, 10, 20, 100} <= {value for _, value in found} <= set(values)


@pytest.mark.parametrize("seed", range(12))
def test_bounds_and_steps_are_exact(seed):
    rng = random.Random(seed)
    tag, scale = rng.choice(["en", "de", "fr", "it"]), rng.choice([1, 1, 10, 1000])
    values, start = [], rng.choice([-3000, -20, 0, 990, 99_000, 998_500])
    for _ in range(2):
        step = rng.choice([1, 2, 5, 7, 250, 1000, 1001])
        values.append(range(start, start + step * rng.randrange(400, 900), step))
        start = values[-1].stop + rng.randrange(3000)
    found = derivations(tag, values, scale)
    assert {value for _, value in found} == set(members(tuple(values)))
    meanings = {solid(text): value for text, value in found}
    assert all(meanings[solid(text)] == value for text, value in found)
    for value in rng.sample(members(tuple(values)), 20):
        for words in spellings(language_of(tag), value, scale):
            assert meanings[solid("".join(words))] == value


def test_division_is_exact():
    rng = random.Random(0)
    for _ in range(500):
        low, divisor = rng.randrange(500), rng.choice([1, 10, 20, 100])
        part = range(low, low + rng.randrange(1, 3000), rng.choice([1, 3, 7, 25, 130]))
        products = [
            quotient * divisor + remainder
            for quotients, remainders in Division()((part,), divisor)
            for quotient in members(quotients)
            for remainder in members(remainders)
        ]
        assert sorted(products) == list(part)


@pytest.mark.parametrize(
    "tag, value, scale, text",
    [
        ("en", 105, 1, "one hundred and five"),
        ("en", 105, 1, "one hundred five"),
        ("en", 100_000, 1, "a hundred thousand"),
        ("en", 215, 10, "twenty one point five"),
        ("en", 305, 100, "three point zero five"),
        ("en", 325, 100, "three point twenty five"),
        ("de", -35, 10, "minus drei komma fünf"),
        ("de", 1, 1, "eine"),
        ("de", 105, 1, "einhundertfünf"),
        ("de", 1000, 1, "tausend"),
        ("de-CH", 30, 1, "dreissig"),
        ("fr", 90, 1, "quatre vingt dix"),
        ("fr-BE", 90, 1, "nonante"),
        ("es", 15, 10, "uno punto cinco"),
        ("nb", 21, 1, "tjueén"),
        ("sr-Latn", 1, 1, "jedan"),
        ("zh-TW", 2, 1, "兩"),
    ],
)
def test_spellings(tag, value, scale, text):
    assert tuple(text.split()) in spellings(language_of(tag), value, scale)


def test_a_wide_class_builds_large_numbers_of_pieces():
    found = dict(derivations("de", [range(3000)]))
    assert found["einundzwanzig"] == 21
    assert found["zwei ~ tausend ~ drei ~ hundert ~ einundzwanzig"] == 2321


@pytest.mark.parametrize("step", [1, 5, 7, 250])
@pytest.mark.parametrize("tag", ["de", "pt"])
def test_rules_grow_with_the_digits(tag, step):
    assert 0 < len(numeral_rules(language_of(tag), [range(0, 10**9, step)])) < 10_000


def test_an_irregular_wide_range_is_refused():
    with pytest.raises(ValueError, match="rounder step"):
        numeral_rules(language_of("en"), [range(0, 10**12, 99_991)])


def test_no_words_are_no_rules():
    assert numeral_rules(language_of("bn"), [range(10)]) == []
    assert numeral_rules(language_of("en"), [range(0)]) == []


@pytest.mark.parametrize(
    "tag, expected",
    [
        ("EN_us", ("en-US", ".", ",", True)),
        ("de", ("de", ",", ".", True)),
        ("de-ch", ("de-CH", ".", "'\u2019", True)),
        ("zh-hant", ("zh-Hant", ".", ",", False)),
        ("ja-Latn", ("ja-Latn", ".", ",", True)),
        ("iw", ("he", ".", ",", True)),
    ],
)
def test_language(tag, expected):
    assert language_of(tag) == expected


@pytest.mark.parametrize(
    "tag, hint", [("German", "write de$"), ("xx", "BCP 47"), ("../en", "BCP 47")]
)
def test_unknown_language(tag, hint):
    with pytest.raises(ValueError, match=hint):
        language_of(tag)
