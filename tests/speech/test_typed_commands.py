"""Hearing numbers, run-time names, goals, dialogues and Home Assistant's sentences."""

import json
import shutil
import subprocess
import warnings

import numpy as np
import pytest
from support import generate, parser_for, run, write

import aslgen
from aslgen.language.regular import minimal_automaton
from aslgen.speech import CtcScorer, Listener, Spotter, read_wav
from aslgen.speech.pronouncing import Pronouncer
from aslgen.speech.spoken import home_grammar, spoken_grammar

pocketsphinx = pytest.importorskip("pocketsphinx")
LIGHTS = """network lights
language en
goal COMMAND
open words DEVICE
number LEVEL: 0..30 step 10
abstract concept COMMAND {}
concept DIM specialises COMMAND {
  slot device: DEVICE where kind = light
  slot level: LEVEL ask "How bright?"
  modality: "dim the" device ("to" level (~"%" | "percent"))?
}
concept OPEN specialises COMMAND {
  slot device: DEVICE where kind = lock
  modality: "open the" device
}
"""
DEVICES = [["Desk Lamp", {"kind": "light"}], ["garage", {"kind": "lock"}]]
HOME = """language: en
skip_words: [please]
lists:
  minutes: {range: {from: 1, to: 3}}
intents:
  "On":
    data:
      - sentences: ["turn on [the] {name}"]
        requires_context: {domain: light}
      - sentences: ["light[s] on"]
        requires_context: {area: {slot: true}}
  Timer:
    data:
      - sentences: ["wait {minutes} minute[s]"]
"""
NAMES = [["Desk Lamp", {"domain": "light"}], ["door", {"domain": "lock"}]]


@pytest.fixture(scope="module")
def lights():
    return parser_for(LIGHTS, ".ern").with_words(DEVICE=DEVICES)


@pytest.fixture
def say(tmp_path):
    if not shutil.which("espeak-ng"):
        pytest.skip("no eSpeak NG")

    def spoken(text):
        path = tmp_path / "said.wav"
        subprocess.run(["espeak-ng", "-ven-us", "-s140", "-w", path, text], check=True)
        return read_wav(path)

    return spoken


def by_arcs(grammar):
    automaton = minimal_automaton(grammar)
    arcs, finals = list(automaton.word_arcs()), automaton.finals
    chains = [(0, ())]
    for state, words in chains:
        chains += [(after, (*words, word)) for at, word, after in arcs if at == state]
    return {words for state, words in chains if state in finals}


def by_next_words(parser):
    chains = [()]
    for words in chains:
        chains += [(*words, word) for word in parser.next_words(words)]
    return {words for words in chains if parser.accepts(words)}


def test_the_recogniser_gets_just_the_parsers_sentences(lights):
    no_lock = lights.with_words(DEVICE=DEVICES[:1])
    for parser in (lights, lights.with_goals("OPEN"), no_lock):
        found = by_arcs(spoken_grammar(parser, "", lambda word: True))
        assert found and found == by_next_words(parser)


@pytest.mark.parametrize("context", [{}, {"area": "Hall"}])
def test_a_template_gets_just_the_names_that_it_admits(context):
    home = parser_for(HOME.replace("[please]", "[]"), ".yaml")
    home = home.with_words(name=NAMES).with_context(context)
    found = by_arcs(home_grammar(home._engine.lexicon, "", lambda word: True))
    assert found == by_next_words(home)
    assert (("lights", "on") in found) == bool(context)


def test_the_command_takes_words_and_a_context(tmp_path, say):
    source = write(tmp_path, "en.yaml", HOME)
    words = write(tmp_path, "names.json", json.dumps({"name": NAMES}))
    for text, slots in [
        ("please turn on the desk lamp", {"name": "Desk Lamp"}),
        ("lights on", {"area": "Hall"}),
    ]:
        say(text)
        options = "--words", words, "--context", "area=Hall", "--json"
        result = run("listen", source, tmp_path / "said.wav", *options)
        (reading,) = json.loads(result.stdout)["readings"]
        assert (reading["concept"], reading["slots"]) == ("On", slots)


def test_a_listener_takes_a_context(say):
    home = parser_for(HOME, ".yaml").with_words(name=NAMES)
    heard = Listener(home, context={"area": "Hall"}).listen(*say("lights on"))
    assert (heard.concept, heard.slots) == ("On", {"area": "Hall"})


def test_a_listener_follows_a_dialogue(lights, say):
    talk = lights.dialogue()
    listener, answer = Listener(talk), say("twenty percent")
    assert listener.listen(*answer) is None
    assert talk.say(listener.listen(*say("dim the desk lamp"))).status == "ask"
    turn = talk.say(listener.listen(*answer))
    assert turn.slots == {"device": "Desk Lamp", "level": 20}


def test_a_generated_module_is_a_source(tmp_path, say):
    module = generate(
        write(tmp_path, "a.cfg", "S -> 'room' N\nN -> '7' | '21'"), tmp_path
    )
    listener = Listener(module)
    assert listener.listen(*say("room twenty one")).words == ["room", "21"]
    listener.parser = parser_for("S -> 'yes' | 'no'")
    assert listener.listen(*say("no")).words == ["no"]


def test_a_class_of_digits_alone_is_heard(say):
    text = "network n\ngoal G\nnumber N: 1..40 in digits\n"
    text += 'concept G { slot n: N modality: "channel" n }'
    listener = Listener(parser_for(text, ".ern"))
    assert listener.listen(*say("channel twenty seven")).slots == {"n": 27}


def test_a_spotter_takes_a_filled_parser(lights):
    alphabet = "_|abcdefghijklmnopqrstuvwxyz"
    heard = [alphabet.index(c) for c in "uh|dim|the|desk|lamp|to|twenty|percent|"]
    scorer = CtcScorer(5 * np.eye(len(alphabet))[heard], alphabet)
    best = next(Spotter(lights).hypotheses(scorer))
    assert best.slots == {"device": "Desk Lamp", "level": 20}


def test_what_cannot_be_heard_is_said(tmp_path):
    extra = "text NOTE\nconcept SAY specialises COMMAND { slot note: NOTE }"
    source = write(tmp_path, "a.ern", LIGHTS + extra)
    result = run("listen", source, "-", stdin=b"")
    assert "with NOTE are not heard: free text needs" in result.stderr
    assert "with DEVICE are not heard" in result.stderr
    assert "no word to listen for" in result.stderr and result.exit_code == 2
    parser = aslgen.load(source).with_words(DEVICE=DEVICES)
    with pytest.warns(aslgen.SourceWarning, match="NOTE") as caught:
        Listener(parser)
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        Spotter(parser.with_goals("DIM"))


def test_a_wrong_argument_is_named(lights):
    for options, message in [
        ({"engine": "vosk"}, "there are: pocketsphinx, whisper"),
        ({"goal": "DIM"}, "with_goals"),
        ({"context": {"area": "Hall"}}, "only with Home Assistant"),
    ]:
        with pytest.raises(ValueError, match=message):
            Listener(lights, **options)
    with pytest.raises(TypeError, match="a file, a parser or a dialogue"):
        Listener(3)


@pytest.fixture(scope="module")
def pronouncer():
    return Pronouncer(None, pocketsphinx.Config()["dict"])


@pytest.mark.parametrize(
    "written, said",
    [
        ("0", "oh"),
        ("105", "a hundred and five"),
        ("105", "one oh five"),
        ("1999", "nineteen ninety nine"),
        ("007", "zero zero seven"),
        ("1,000", "one thousand"),
        ("-3.25", "minus three point two five"),
        ("22nd", "twenty second"),
        ("9:05", "nine oh five"),
        ("21°C", "twenty one degrees celsius"),
        ("R&B", "r and b"),
        ("Café-2", "cafe two"),
        ("EcoBee", "eco bee"),
        ("Thermostat’s", "thermostats"),
    ],
)
def test_unlisted_words_are_read_as_in_english(pronouncer, written, said):
    phones = sum((pronouncer.pronunciations(word)[0] for word in said.split()), ())
    assert phones in pronouncer.pronunciations(written)
