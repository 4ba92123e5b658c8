"""A repair gives what was meant, or no reading at 0.5 or above."""

import functools
import importlib

import pytest
from random_lattices import chain, seeds
from support import NETS, ROOT, errors_of, parser_for

import aslgen


@functools.cache
def coffee():
    return aslgen.load(NETS / "coffee.ern")


def trusted(parser, text):
    return [r.slots for r in parser.parse_robustly(text, 3, min_confidence=0.5)]


def test_the_labelled_sentences(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    outcomes = importlib.import_module("benchmarks.repairs").outcomes
    found = list(outcomes("tuning.txt", without=("zugauskunft", "english")))
    assert [o.said for o in found if o.verdict == "wrong"] == []
    harmless = [o.verdict for o in found if o.harmless]
    assert harmless.count("right") > 0.95 * len(harmless) > 100


def test_an_unknown_word_is_never_harmless_and_a_filler_always():
    text = "can i get a small dark roast latte with some soy milk and sugar"
    slots = coffee().parse(text).slots
    for rng in seeds(40):
        words = text.split()
        for _ in range(rng.randint(1, 4)):
            words.insert(rng.randint(0, len(words)), rng.choice(["uh", "please", "äh"]))
        assert trusted(coffee(), " ".join(words)) == [slots]
        unknown = "".join(rng.choices("qxzkw", k=4))
        words.insert(rng.randint(0, len(words)), unknown)
        assert trusted(coffee(), " ".join(words)) == []


def test_a_harmless_word_is_cheap_unless_costs_are_given():
    def cost(word, **costs):
        return coffee().parse_robustly(f"{word} brew a latte", **costs)[0].cost

    assert (cost("uh"), cost("never")) == (1, 4)
    assert cost("uh", skip_cost=3) == cost("never", skip_cost=3) == 3


GO = 'network n %s goal K words D: left, right concept K { slot d: D modality: "go" d }'


@pytest.mark.parametrize(
    ("language", "harmless"),
    [
        ("", "please bitte hm"),
        ("language en-GB", "please hm"),
        ("language de", "bitte hm"),
        ("language fr", "merci hm"),
        ("language fi", "hm"),
    ],
)
def test_the_lists_go_by_language(language, harmless):
    parser = parser_for(GO % language, ".ern")
    words = ["please", "bitte", "merci", "hm"]
    assert [w for w in words if trusted(parser, f"go left {w}")] == harmless.split()


def test_a_network_adds_its_own_phrases():
    own = 'language fi skip fillers: kiitos, "hei Robo"\nskip corrections: "ei kun"\n'
    parser = parser_for(GO % own, ".ern")
    assert trusted(parser, "Hei Robo, go left ei kun right kiitos") == [{"d": "right"}]
    assert trusted(parser, "hei go left") == trusted(parser, "go left ei kun") == []


def test_skip_stays_a_name():
    source = """network skip  goal skip  words W: go, skip,
        words V: fillers  concept skip { slot skip: W  modality: skip }"""
    assert parser_for(source, ".ern").parse("skip").slots == {"skip": "skip"}


@pytest.mark.parametrize(
    ("line", "column", "message"),
    [
        ("skip filler: a", 6, "expected 'fillers' or 'corrections', not 'filler'"),
        ('skip fillers: a, "?"', 18, "a phrase to skip needs a word"),
    ],
)
def test_a_bad_skip_statement_is_located(line, column, message):
    assert errors_of(f"{GO % ''}\n{line}", ".ern") == [(2, column, message)]


def test_a_word_of_a_slot_is_not_harmless():
    source = GO.replace("right", "now") % ""
    assert trusted(parser_for(source, ".ern"), "go left now") == []
    assert trusted(parser_for(GO % "", ".ern"), "go left now") == [{"d": "left"}]


def test_supplied_words_choose_no_slot():
    source = """network n  goal K  words CITY: Ulm, Bonn
        concept K { slot a: CITY  slot b: CITY  modality: "from" a & "to" b }"""
    parser = parser_for(source, ".ern")
    assert trusted(parser, "Ulm Bonn") == []
    assert trusted(parser, "Ulm to Bonn") == [{"a": "Ulm", "b": "Bonn"}]


def test_a_lattice_is_doubted_only_for_a_word_that_the_recogniser_is_sure_of():
    def confidence(*others):
        edges = [*chain("brew a large latte without milk", 10).edges, *others]
        lattice = coffee().Lattice(edges)
        return coffee().parse_lattice(lattice, robust=True)[0].confidence

    assert confidence() < 0.5
    assert confidence((3, 4, "lot", 11)) < 0.5
    assert confidence((4, 5, "width", 11)) >= 0.5
