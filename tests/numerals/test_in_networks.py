"""Numbers as num2words writes them, typed into a network's number class."""

import random

import pytest
from num2words import num2words
from support import parser_for


@pytest.mark.parametrize("tag", ["en", "de", "fr", "ja"])
def test_wide_range(tag):
    source = f"language {tag} goal N number N: 0..999999999"
    parser, rng = parser_for(source, ".ern"), random.Random(tag)
    for _ in range(60):
        value = rng.randrange(1, 10 ** rng.randrange(1, 7)) * rng.choice([1, 1, 1000])
        assert parser.parse(num2words(value, lang=tag)).attributes == {"value": value}


@pytest.mark.parametrize("tag", ["en", "de", "fr", "es", "it", "nl"])
def test_decimals(tag):
    parser = parser_for(f"language {tag} goal N number N: -2..3 step 0.25", ".ern")
    for value in (-1.25, 0.5, 2.75):
        assert parser.parse(num2words(value, lang=tag)).attributes == {"value": value}
    assert not parser.accepts(num2words(2.7, lang=tag))
