"""Every search with numbers, text, patterns, word parts and run-time names."""

import functools
import json

import pytest
from random_lattices import chain, cheapest, paths, random_lattice, seeds
from support import NETS, ROOT, parser_for

import aslgen

DEVICES = json.loads((NETS / "assistant.json").read_text("utf-8"))["DEVICE"]


@functools.cache
def commands():
    names = [*DEVICES, ("Hall - Left", {"kind": "light"})]
    return aslgen.load(NETS / "commands.ern").with_words(DEVICE=names)


def streamed(parser, lattice):
    stream = parser.lattice_stream()
    for edge in lattice.edges:
        stream.add(*edge)
    return stream


TEXTS = [
    "heat to 21°C",
    "Heat to -3.5 degrees.",
    "heat to twenty-one point five",
    "dim bobs lamp to 50%!",
    "dim the wake up to fifty percent",
    "dim hall left to 5 %",
    "show route ::/0",
    "remind me to e-mail O'Neil: s3cret! in 5min",
    "remind me to say no in 1,000 minutes",
]


@pytest.mark.parametrize("text", TEXTS)
def test_a_chain_reads_as_the_text_does(text):
    parser, lattice = commands(), chain(text)
    slots = parser.parse(text).slots
    assert parser.parse_lattice(lattice)[0].slots == slots
    assert parser.parse_lattice(lattice, robust=True)[0].slots == slots
    assert parser.lattice_forest(lattice).count() > 0
    concept = parser.parse(text).concept
    assert parser.spot_concept(chain(f"so {text}"), concept)[0].slots == slots
    if "wake up" not in text:  # A stream takes each edge for a word.
        best = streamed(parser, lattice).best(len(lattice.edges), complete=True)
        assert best.slots == slots


@pytest.mark.parametrize("text", [*TEXTS, 'remind me to say  "cafe\u0301"'])
@pytest.mark.parametrize("before", ["", "Uh,  ", "\ufeffcould you "])
def test_a_repaired_text_keeps_its_values_and_offsets(text, before):
    frame = commands().parse(text)
    (reading,) = commands().parse_robustly(before + text, min_confidence=0.5)
    assert reading.slots == frame.slots
    for role, part in frame.roles.items():
        start, end = reading.frame.roles[role].span
        assert (start - len(before), end - len(before)) == part.span


@pytest.mark.parametrize(
    "text",
    [
        "dim the front door to 50%",
        "heat to 41°C",
        "heat to 21°F",
        "heat to - 5 please",
        "purple monkey dishwasher",
        "tell me to go",
        "never remind me to go",
    ],
)
def test_what_the_classes_do_not_take_is_not_trusted(text):
    assert commands().parse_robustly(text, 3, min_confidence=0.5) == []


def test_free_text_takes_no_other_command():
    (reading,) = commands().parse_robustly("well dim fan desk lamp x y z to 5% x y z")
    assert reading.frame.concept == "DIM"


def test_goals_and_empty_classes_restrict_every_search():
    dim, heat = chain("dim desk lamp to 5%"), chain("heat to 5")
    unfilled = commands().with_words(DEVICE=[])
    for parser in (commands().with_goals("HEAT", "ROUTE"), unfilled):
        assert parser.parse_lattice(dim) == []
        assert not parser.lattice_forest(dim)
        assert streamed(parser, heat).next_words(0) == parser.next_words("")
        assert parser.parse_lattice(heat)[0].frame.concept == "HEAT"
        assert parser.parse_robustly("uh heat 5°C")[0].slots == {"degrees": 5}
        readings = parser.parse_robustly("dim desk lamp to 5%", 5)
        assert "DIM" not in {reading.frame.concept for reading in readings}


def test_compounds_elision_and_a_language_without_spaces():
    flat = aslgen.load(ROOT / "benchmarks" / "spoken" / "wohnung.ern")
    french = """network f  language fr  goal K  words R: entrée
        concept K { slot r: R  modality: "ouvre" "l'" ~r }"""
    chinese = """network z  language zh  goal K  words R: 厨房  skip fillers: 请, 谢谢
        concept K { slot r: R  modality: "打开" r "的"? "灯" }"""
    for parser, text, padded in [
        (flat, "mach das Flurlicht an", "äh mach mal Flurlicht an"),
        (
            flat,
            "stell die Heizung auf einundzwanzig Grad",
            "Heizung einundzwanzig Grad",
        ),
        (parser_for(french, ".ern"), "ouvre l\u2019entrée", "euh ouvre l'entrée merci"),
        (parser_for(chinese, ".ern"), "打开 厨房的灯", "请打开厨房的灯谢谢"),
    ]:
        slots = parser.parse(text).slots
        assert parser.parse_lattice(chain(text))[0].slots == slots
        assert parser.parse_robustly(padded, min_confidence=0.5)[0].slots == slots
    assert not parser.parse_robustly("不要打开厨房的灯", min_confidence=0.5)


MIXED = """network n  language en  goal K
open words D [kind = x | y]  number N: 1..21  pattern P: "p[0-9]"  text T
abstract concept K {}
concept A specialises K { slot d: D where kind = x  slot n: N  modality: d (n ~"%"?)? }
concept B specialises K { slot p: P  slot t: T  modality: p t? }
"""


def test_the_searches_agree_with_the_parser_on_every_path():
    whole = parser_for(MIXED, ".ern")
    names = [("a", {"kind": "x"}), ("a b", {"kind": "x"}), ("b", {"kind": "y"})]
    filled = whole.with_words(D=names)
    found = 0
    for rng in seeds(150):
        parser = rng.choice([filled, filled.with_goals("A"), whole.with_words(D=[])])
        words = ["a", "a", "b", "twenty", "one", "7", "22", "%", "p1"]
        lattice = random_lattice(rng, words, nodes=4)
        expected = cheapest(p for p in paths(lattice) if parser.accepts(p[0]))
        readings = parser.parse_lattice(lattice, 100)
        assert {tuple(r.words): r.cost for r in readings} == pytest.approx(expected)
        assert bool(parser.lattice_forest(lattice)) == bool(expected)
        found += bool(expected)
        for path, _ in paths(lattice)[:2]:
            following = streamed(parser, chain(" ".join(path))).next_words(len(path))
            assert following == parser.next_words(path)
    assert found > 20
