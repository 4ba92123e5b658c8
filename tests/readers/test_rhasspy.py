"""Rhasspy's sentences.ini gives the intents and slots of rhasspy-nlu."""

import itertools
import random

import pytest
from support import compile_text, errors_of, generate, run, write

import aslgen

HOME = """# My home
[SetLight]
state = (on | off | out:off){state}
level = (0..100){level}
  [percent]
\\[please] turn <state> [the:] $room{room} (light | lamp):light
; a comment
dim $room{room} to <level>

[Play]
play $artist{artist} [loudly:true{loud!bool}] :music{kind}
wait 15{minutes} minutes until $rhasspy/days{day!upper}
turn <SetLight.state> the radio
"""


@pytest.fixture
def home(tmp_path):
    (tmp_path / "slots").mkdir()
    write(tmp_path / "slots", "room", "kitchen\n\n(living room | lounge):(room 2)\n")
    return write(tmp_path, "sentences.ini", HOME)


@pytest.mark.parametrize("load", [lambda path, _: aslgen.load(path), generate])
def test_a_home(home, tmp_path, load):
    parser = load(home, tmp_path / "out").with_words(artist={"Miles Davis": 7})
    frame = parser.parse("Please turn out the lounge lamp")
    assert (frame.concept, frame.slots) == (
        "SetLight",
        {"state": "off", "room": "room 2"},
    )
    assert frame.attributes == {"text": "please turn off room 2 light"}
    assert frame.roles["room"].text == "lounge"
    for said in ("42", "forty two percent"):
        assert parser.parse(f"dim kitchen to {said}").slots["level"] == 42
    assert not parser.accepts("dim kitchen to 101")
    slots = {"artist": 7, "loud": True, "kind": "music"}
    assert parser.parse("play miles davis loudly").slots == slots
    for said in ("15", "fifteen"):
        slots = parser.parse(f"wait {said} minutes until monday").slots
        assert slots == {"minutes": 15, "day": "MONDAY"}
    assert parser.with_goals("Play").next_words("turn on") == ["the"]


def test_a_goal_and_a_slot_file_that_appears(home, monkeypatch):
    monkeypatch.setenv("ASLGEN_CACHE", str(home.parent / "cache"))
    assert aslgen.load(home, goal="Play").next_words() == ["play", "turn", "wait"]
    write(home.parent / "slots", "artist", "Bach")
    assert aslgen.load(home, goal="Play").next_words("play") == ["Bach"]
    assert '"artist": "Bach"' in run("parse", home, "play bach").stdout


@pytest.mark.parametrize("where", ["comment", "settings", "folder"])
def test_the_language_of_numbers(tmp_path, where):
    folder = tmp_path / "profiles" / ("de" if where == "folder" else "en")
    folder.mkdir(parents=True)
    if where == "settings":
        write(folder, "profile.json", '{"language": "de"}')
    text = "# language: de\n" * (where == "comment") + "[N]\n(-5..95,5){n} Grad"
    parser = aslgen.load(write(folder, "sentences.ini", text))
    assert parser.parse("fünfundzwanzig Grad").slots == {"n": 25}
    assert not parser.accepts("21 Grad")


def test_what_is_not_run_or_would_be_misread_gets_a_warning():
    compilation = compile_text(
        "[A]\nx = a\nx = b\n[go] <x>{x} c{y!date}\nno # x", ".ini"
    )
    assert [w.location.line for w in compilation.report.warnings] == [3, 4, 4, 5]
    assert compilation.parser.parse("go b c").slots == {"x": "b"}


@pytest.mark.parametrize(
    ("lines", "error"),
    [
        ("go <rom>\nroom = a", (2, 4, "not defined in [A]; did you mean room?")),
        ("go <room>\n[B]\nroom = a", (2, 4, "did you mean B.room?")),
        ("go (a | b", (2, 4, "this ( is not closed")),
        ("go [a (b] c)", (2, 9, "this ] closes nothing")),
        ("go a{x", (2, 5, "this { is not closed")),
        ("{x} go", (2, 1, "after the words")),
        ("go{}", (2, 3, "needs a name")),
        ("go <x>\nx = a [<x>]", (3, 8, "x expands to itself")),
        ("go\nx = <y>\ny = a <x>", (None, None, "expands to itself")),
        ("go 9..1", (2, 4, "is empty")),
        ("go 0..1,0", (2, 4, "above 0")),
        ("go 0.5..2", (2, 4, "whole numbers")),
        ("go $../secret", (2, 4, "names no file")),
        ("go\nx =", (3, 1, "is empty")),
        ("go (a = b)", (2, 1, "is a rule")),
        ("go " + "(" * 500, (2, 104, "nest deeper")),
        ("x = a", (1, 1, "has a sentence")),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors(lines, error):
    line, column, message = errors_of(f"[A]\n{lines}", ".ini")[0]
    assert error[2] in message and error[:2] in [(line, column), (None, None)]


def random_template(rng, serials, rules, depth=2):
    """Its words are all different, so that a sentence has one reading."""
    items = []
    for _ in range(rng.randint(1, 3)):
        word, kind = f"w{next(serials)}", rng.randrange(8 if depth else 4)
        if kind < 3:
            item = word + rng.choice(["", "", ":x", ":", ":5!int", "!upper"])
        elif kind == 3:
            item = f"{word} {rng.choice([*rules, ':more'])}"
        else:
            options = [random_template(rng, serials, rules, depth - 1) for _ in "ab"]
            item = rng.choice(["({} | {})", "[{} | {}]", "({})"]).format(*options)
            if "{" not in item and "<" not in item and "$" not in item:
                item += rng.choice(["", "", ":v ", *[":(u v) "] * (depth == 2)])
        if rng.random() < 0.3 and not item.endswith(" "):
            nested = any(mark in item for mark in "{<$!")
            item += f"{{t{next(serials)}{rng.choice(['', ':k'][: 2 - nested])}}}"
        items.append(item)
    return " ".join([f"w{next(serials)}", *items])


def test_random_profiles_against_rhasspy_nlu(tmp_path):
    nlu = pytest.importorskip("rhasspynlu")
    (tmp_path / "slots").mkdir()
    compared = 0
    for seed in range(40):
        rng, serials = random.Random(seed), itertools.count()
        values = [random_template(rng, serials, [], 0) for _ in range(2)]
        write(tmp_path / "slots", "s", "\n".join(values))
        text = (
            f"[A]\nr = {random_template(rng, serials, ['$s'], 1)}\n"
            f"{random_template(rng, serials, ['<r>', '$s'])}\n"
            f"[B]\n{random_template(rng, serials, ['<A.r>'])}\n"
        )
        slots = {"$s": [nlu.Sentence.parse(value) for value in values]}
        graph = nlu.intents_to_graph(nlu.parse_ini(text), slots, False)
        parser = aslgen.load(write(tmp_path, "sentences.ini", text))
        for _ in range(10):
            path = [0]
            while following := list(graph[path[-1]]):
                path.append(rng.choice(following))
            _, expected = nlu.fsticuffs.path_to_recognition(path, graph)
            words = [graph.nodes[node].get("word") for node in path]
            frame = parser.parse([*filter(None, words)])
            entities = {e.entity: e.value for e in expected.entities}
            assert (frame.concept, frame.slots) == (
                expected.intent.name,
                entities,
            ), text
            assert frame.attributes["text"] == expected.text, text
            compared += bool(entities)
    assert compared > 200
