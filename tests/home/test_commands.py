"""The commands on Home Assistant's sentences."""

import json
import shutil

import pytest
from home_support import NAMES, RandomSource, context_of, source
from support import run, write

import aslgen
from aslgen.views.playground import status_of

LAMPS = source(
    {
        "sentences": ["dim {name}[s] to {1..2:level}%"],
        "requires_context": {"domain": "light"},
    },
    {"sentences": ["light[s] on"], "requires_context": {"area": {"slot": True}}},
    language=None,
)


@pytest.fixture
def lamps(tmp_path):
    words = write(tmp_path, "words.json", json.dumps({"name": NAMES[1:3], "floor": []}))
    return write(tmp_path, "lamps.json", json.dumps(LAMPS)), "--words", words


def findings(tmp_path, data):
    result = run("check", write(tmp_path, "s.json", json.dumps(data)), "--json")
    found = json.loads(result.stdout)["findings"]
    assert result.exit_code == bool(found)
    return {tuple(finding["intents"]): finding["sentence"] for finding in found}


def test_parse_and_next_take_words_and_a_context(lamps, tmp_path):
    result = run("parse", *lamps, "--context", "area=Hall", "--json", "Lights on!")
    assert json.loads(result.stdout)["slots"] == {"area": "Hall"}
    assert run("parse", *lamps, "lights on").exit_code == 1
    assert (
        "<text>:1:9: error: unexpected 'lump'"
        in run("parse", *lamps, "dim big lump").stderr
    )
    assert run("next", *lamps, "dim", "big").stdout == "lamp\nlamps\n"
    other = write(tmp_path, "other.cfg", "S -> 'a'")
    assert "goes only with" in run("next", other, "--context", "a=b").stderr


def test_sentences_and_exports_have_whole_words(lamps):
    assert run("sentences", *lamps).stdout.splitlines() == [
        "light on",
        "lights on",
        *(f"dim big {lamp} to {n} %" for lamp in ("lamp", "lamps") for n in (1, 2)),
    ]
    exported = run("export", *lamps, "--to", "jsgf").stdout
    assert "lamps" in exported
    assert "~" not in exported


def test_the_prompt_tells_how_far_a_line_is(lamps):
    parser = aslgen.load(lamps[0]).with_words(name=NAMES)
    assert status_of(parser, "dim big lamp to 2%").slots == {"name": "L2", "level": 2}
    assert status_of(parser, "dim big la").kind == "incomplete"
    assert status_of(parser, "dim door to").wrong == (4, 8)


def test_a_lattice_is_refused(lamps, tmp_path):
    result = run("lattice", *lamps, write(tmp_path, "a.nbest", "-1.0 lights on\n"))
    assert result.exit_code == 2
    assert "word pieces" in result.stderr


@pytest.mark.skipif(not shutil.which("bison"), reason="needs Bison")
def test_bison_makes_the_same_automaton(lamps):
    assert run("diff", lamps[0]).exit_code == 0


def test_check_sees_through_pieces_lists_numbers_and_wildcards(tmp_path):
    lists = {"c": {"values": ["red", "green"]}, "w": {"wildcard": True}}
    data = source(
        *("Light[s] on", "lights (on|off)", "go {c}", "go gr(ee|ai)n"),
        *("set {1..9,2:n}", "set {4..20:n}", "play {w} now", "play it again [now]"),
        lists=lists,
    )
    assert findings(tmp_path, data) == {
        ("I0", "I1"): "lights on",
        ("I3", "I2"): "go green",
        ("I4", "I5"): "set five",
        ("I7", "I6"): "play it again now",
    }
    assert findings(tmp_path, source("打开灯", "打(开|关)[台]灯", language="zh")) == {
        ("I0", "I1"): "打开灯"
    }


def test_check_knows_that_contexts_keep_intents_apart(tmp_path):
    groups = [
        {"sentences": ["open {name}"], key: {"domain": domains}}
        for key, domains in [
            ("requires_context", "lock"),
            ("requires_context", ["cover", "valve"]),
            ("excludes_context", ["lock", "cover"]),
        ]
    ]
    assert findings(tmp_path, source(*groups[:2])) == {}
    assert findings(tmp_path, source(*groups)) == {("I1", "I2"): "open <name>"}


@pytest.mark.parametrize("seed", range(25))
def test_check_finds_the_pairs_that_brute_force_does(seed, tmp_path):
    random_source = RandomSource(seed)
    groups = random_source.groups
    text, said, _ = groups[0]
    longer = [
        (f"{words} {up}", entries) for words, entries in said for up in ("", "up")
    ]
    groups[1] = text + " [up]", longer, groups[1][2]
    random_source.data["intents"]["I1"]["data"][0]["sentences"] = [groups[1][0]]
    random_source.data["lists"]["name"] = {
        "values": [
            {"in": text, "out": 0, "context": context_of(given)}
            for text, given in NAMES
        ]
    }
    shared = {
        frozenset([a, b])
        for domain in ("light", "lock", "fan", "other")
        for intents in random_source.sentences({"area": "x", "domain": domain}).values()
        for a in intents
        for b in intents - {a}
    }
    assert {
        frozenset(pair) for pair in findings(tmp_path, random_source.data)
    } == shared
