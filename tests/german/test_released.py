"""The German networks keep the word numbers and the slots of the first release."""

import hashlib
import json
from pathlib import Path

import pytest
from german_support import german
from support import NETS

from aslgen.network.loading import read_network
from aslgen.source.report import Report

# How many words were numbered, and a digest of those with their numbers.
NUMBERS = {
    "zeitangaben": (631, "14b2235d6cb4b3e4"),
    "zugauskunft": (879, "53d410657845aa2f"),
}


@pytest.mark.parametrize("name", NUMBERS)
def test_word_numbers(name):
    count, digest = NUMBERS[name]
    numbers = read_network(NETS / f"{name}.ern", Report()).word_numbers
    text = json.dumps(list(numbers.items())[:count])
    assert hashlib.sha256(text.encode()).hexdigest().startswith(digest)


@pytest.mark.parametrize("name", NUMBERS)
def test_slots_of_random_sentences(name):
    parser = german(name).parser
    lines = Path(__file__).with_name(f"{name}_released.jsonl").read_text("utf-8")
    for text, slots in map(json.loads, lines.splitlines()):
        assert parser.parse(text).slots == parser.parse(text.split()).slots == slots
