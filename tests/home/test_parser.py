"""Frames, errors and the rest of a parser's functions, loaded and generated."""

import json
import pickle
import subprocess
import sys
import unicodedata

import pytest
from home_support import NAMES, home_parser, source
from support import generate, write

import aslgen

DATA = source(
    {
        "sentences": ["set [the] {name} to {level:brightness}[ ]%"],
        "requires_context": {"domain": "light", "area": {"slot": True}},
        "slots": {"tags": ["a"]},
        "response": "dimmed",
        "metadata": {"kind": "light"},
    },
    "note {text} now",
    "{text} in {level} minutes",
    lists={"level": {"range": {"from": 0, "to": 100}}, "text": {"wildcard": True}},
    skip_words=["please"],
)
HALL = {"area": "Hall"}
SLOTS = {"name": "L2", "brightness": 50, "area": "Hall", "tags": ["a"]}


@pytest.fixture(scope="module")
def home():
    return home_parser(DATA).with_words(name=NAMES, area=[], floor=[])


def test_a_frame_has_the_groups_attributes_and_the_offsets_of_its_lists(home):
    text = "Please, set the  Big Lamp to 50%!"
    frame = home.parse(text, context=HALL)
    assert (frame.concept, frame.slots) == ("I0", SLOTS)
    assert frame.attributes == {"response": "dimmed", "metadata": {"kind": "light"}}
    assert frame.roles["name"].attributes == {"value": "L2", "domain": "light"}
    assert [text[slice(*part.span)] for part in frame.roles.values()] == [
        "Big Lamp",
        "50",
    ]
    assert pickle.loads(pickle.dumps(frame)).roles["name"].span == (17, 25)
    frame.slots["tags"].append("b")
    assert home.parse(text, context=HALL).slots == SLOTS
    assert home.parse(["note", "it", "now"]).roles["text"].span is None


def test_offsets_count_the_text_as_it_was_typed(home):
    text = unicodedata.normalize("NFD", "\ufeff¡Note été, 한글 café now")
    part = home.parse(text).roles["text"]
    assert part.attributes["value"] == "été 한글 café"
    assert unicodedata.normalize("NFC", text[slice(*part.span)]) == "été, 한글 café"
    text = unicodedata.normalize("NFD", "note 한글 now")
    assert home.parse(text).roles["text"].span == (5, len(text) - 4)


def test_an_error_passes_over_a_wildcard_that_takes_any_beginning(home):
    with pytest.raises(aslgen.ParseError) as caught:
        home.parse("please set the big lmap to 5%", context=HALL)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.position, error.word, error.suggestion) == (4, "lmap", "lamp")
    assert str(error) == str(caught.value)
    with pytest.raises(aslgen.ParseError, match="incomplete; .*a number from 0 to 100"):
        home.parse("set lamp to", context=HALL)


def test_goals_context_and_words_last_through_each_other_and_pickling(home):
    narrow = home.with_context(HALL).with_goals("I0").with_words(name=NAMES[1:2])
    for parser in (narrow, pickle.loads(pickle.dumps(narrow))):
        assert parser.parse("set big lamp to fifty %").slots == SLOTS
        assert parser.next_words("set the") == ["big"]
        assert not parser.accepts("note it now")
    assert not home.accepts("set big lamp to 50%")


def test_a_function_fills_a_class(home):
    lamps = home.with_words(name=lambda word: {"domain": word[:-1]})
    assert lamps.parse("set light7 to 5%", context=HALL).slots["name"] == "light7"
    assert not lamps.accepts("set lock7 to 5%", context=HALL)


def test_what_needs_whole_words_says_so(home):
    for job in (home.forest, home.parse_robustly):
        with pytest.raises(aslgen.InputError, match="word pieces"):
            job("note it now")
    with pytest.raises(ValueError, match="no abbreviations"):
        home.parse("no it now", abbreviations=True)


def test_a_long_text_that_wildcards_could_cut_anywhere():
    lists = {name: {"wildcard": True} for name in "abc"}
    parser = home_parser(source("{a} on {b} on {c} end", lists=lists))
    assert parser.parse("on " * 10_000 + "end").slots["b"] == "on"
    assert not parser.accepts("on-" * 3_000 + " x" * 3_000)


def test_the_module_stands_alone(tmp_path):
    path = write(tmp_path, "lamps.json", json.dumps(DATA))
    module = generate(path, tmp_path)
    assert not hasattr(module, "parse_lattice")
    program = (
        f"import lamps, pickle; home = lamps.with_words(name={NAMES!r});"
        "home = pickle.loads(pickle.dumps(home));"
        f"print(home.parse('set big lamp to 50%', context={HALL!r}).slots);"
        "print(home.next_words('set the big'), lamps.parse('note x now').slots)"
    )
    done = subprocess.run(
        [sys.executable, "-S", "-c", program],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.stdout == f"{SLOTS}\n['in', 'lamp'] {{'text': 'x'}}\n", done.stderr
