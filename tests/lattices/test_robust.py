"""Robust parsing: against edit distance, on random networks, and by example."""

import functools
from collections import Counter

import oracle
import pytest
from network_oracle import WORDS, network_text, random_network
from random_lattices import chain, paths, random_lattice, seeds
from support import NETS, parser_for

import aslgen
from aslgen.runtime.lattice import chart as lattice_chart
from aslgen.runtime.lattice.model import Lattice


def edit_cost(heard, sentence, skip, supply):
    @functools.cache
    def common(i, j):
        if i == len(heard) or j == len(sentence):
            return 0
        if heard[i] == sentence[j]:
            return 1 + common(i + 1, j + 1)
        return max(common(i + 1, j), common(i, j + 1))

    kept = common(0, 0)
    return skip * (len(heard) - kept) + supply * (len(sentence) - kept)


def test_the_cost_is_the_least_edit_distance_of_any_path():
    compared = 0
    for rng in seeds(120):
        rules = oracle.random_rules(rng)
        parser = parser_for(oracle.cfg_text(rules))
        lattice = random_lattice(rng, "abcx", nodes=5)
        options = {"robust": True, "skip_cost": 5, "supply_cost": 3}
        for reading in parser.parse_lattice(lattice, **options):
            if len(reading.words) <= 5:
                compared += 1
                least = min(
                    cost + edit_cost(words, sentence, 5, 3)
                    for words, cost in set(paths(lattice))
                    for sentence in oracle.sentences(rules, 5)
                )
                assert reading.cost == pytest.approx(least)
            assert parser.accepts(reading.words)
            assert reading.frame.text == reading.text
    assert compared > 50


def text_slots(frame):
    """The frames whose words are a slot's value."""
    for _, part, _ in frame._risen():
        if hasattr(part, "slots") and "value" not in part.attributes:
            yield from text_slots(part) if part.slots else [part]


def test_random_networks_account_for_every_word_and_invent_no_value():
    seen = Counter()
    for rng in seeds(90):
        try:
            parser = parser_for(network_text(random_network(rng)), ".ern")
        except aslgen.InputError:
            continue
        for _ in range(8):
            heard = rng.choices([*WORDS, "hm"], k=rng.randint(1, 5))
            lattice = Lattice((i, i + 1, w, 0, i, i + 1) for i, w in enumerate(heard))
            readings = parser.parse_lattice(lattice, 3, robust=True)
            if parser.accepts(heard):
                assert (readings[0].cost, readings[0].confidence) == (0, 1)
                assert readings[0].frame == parser.parse(heard)
            for reading in readings:
                seen.update(key for key, value in reading.as_dict().items() if value)
                written = Counter(reading.words + reading.skipped)
                assert written == Counter(heard + reading.supplied)
                if not reading.missing and not reading.disagreeing:
                    assert parser.accepts(reading.words)
                for part in text_slots(reading.frame):
                    if part._spans is None:
                        assert None not in reading.times[part.start : part.end]
    assert all(seen[key] for key in ("skipped", "supplied", "missing", "disagreeing"))


@functools.cache
def net(name):
    return aslgen.load(NETS / f"{name}.ern")


def repairs(reading):
    kinds = ("skipped", "supplied", "missing", "disagreeing")
    return {
        kind: " ".join(getattr(reading, kind))
        for kind in kinds
        if getattr(reading, kind)
    }


@pytest.mark.parametrize(
    ("text", "values", "edits"),
    [
        ("Uh, can I get a latte, please?", "latte", {"skipped": "Uh please"}),
        ("latte milk", "latte, milk", {"supplied": "brew a with"}),
        ("can i get a large", "large", {"missing": "coffeeDrink"}),
        ("brew a ounce latte", "latte", {"skipped": "ounce"}),
        ("brew a iced uh mocha", "iced mocha", {"skipped": "uh"}),
        ("brew a small no large latte", "large, latte", {"skipped": "small no"}),
        ("brew a eight ounce small latte", "small, latte", {"skipped": "eight ounce"}),
        ("brew a iced coffee no mocha", "mocha", {"skipped": "iced coffee no"}),
        ("brew a latte with milk no mocha", "mocha, milk", {"skipped": "latte no"}),
        (
            "brew a small latte medium roast",
            "small, latte",
            {"skipped": "medium roast"},
        ),
    ],
)
def test_coffee(text, values, edits):
    (reading,) = net("coffee").parse_robustly(
        text,
    )
    assert ", ".join(reading.slots.values()) == values
    assert repairs(reading) == edits


@pytest.mark.parametrize(
    ("text", "slots", "edits"),
    [
        ("Ulm", {}, {"supplied": "nach"}),
        ("nach Ulm drei Uhr", {"zeit": 3}, {"supplied": "um"}),
        ("nach Ulm um dreißig", {}, {"skipped": "um dreißig"}),
        ("nach Ulm mit der Zug", {"mittel": "Zug"}, {"disagreeing": "der"}),
        (
            "mit dem schnelle Zug nach Ulm",
            {"mittel": "Zug"},
            {"disagreeing": "schnelle"},
        ),
        ("nach Erlangen nein Ulm", {}, {"skipped": "Erlangen nein"}),
        (
            "nach Bad Hersfeld von Bad Hersfeld nach Ulm",
            {"start": "Bad Hersfeld"},
            {"skipped": "nach Bad Hersfeld"},
        ),
        (
            "nach Ulm um drei für zwei Personen",
            {"zeit": 3},
            {"skipped": "für zwei Personen"},
        ),
    ],
)
def test_reise(text, slots, edits):
    (reading,) = net("reise").parse_robustly(text)
    assert reading.slots == {"ziel": "Ulm", "start": "Erlangen", **slots}
    assert repairs(reading) == edits


def test_a_missing_slot_is_asked_for_and_not_taken_from_another():
    (reading,) = net("reise").parse_robustly("von Ulm um drei")
    assert (reading.slots, reading.missing) == ({"start": "Ulm", "zeit": 3}, ["ziel"])


FLIGHTS = """network flights  goal K
words CITY: Ulm, Bonn, Kiel, "Bad Ems"
concept FROM { slot origin: CITY  modality: "from" origin }
concept TO { slot goal: CITY  modality: "to" goal }
concept K { %s }
"""
SLOTS = "slot origin: CITY  slot goal: CITY  modality: "


@pytest.mark.parametrize(
    "body",
    [
        SLOTS + '"from" origin "to" goal',
        SLOTS + '("from" origin)? & "to" goal',
        "part a: FROM  part b: TO",
    ],
)
@pytest.mark.parametrize(
    ("text", "origin", "goal"),
    [
        ("from Ulm", "Ulm", None),
        ("to Ulm", None, "Ulm"),
        ("to Ulm to Bonn", None, "Bonn"),
        ("from Ulm Bonn", "Ulm", "Bonn"),
        ("from Ulm to Bonn to Kiel", "Ulm", "Kiel"),
        ("from Ulm to Bad Ems to Kiel", "Ulm", "Kiel"),
        ("from Ulm to Bad Ems no I mean Kiel", "Ulm", "Kiel"),
        ("from Ulm to Bonn from Kiel", "Kiel", "Bonn"),
    ],
)
def test_a_value_goes_to_the_slot_that_its_neighbour_names(body, text, origin, goal):
    (reading,) = parser_for(FLIGHTS % body, ".ern").parse_robustly(text)
    assert (reading.slots.get("origin"), reading.slots.get("goal")) == (origin, goal)
    assert ("goal" in reading.missing) == (goal is None)


def test_a_correction_opens_no_optional_slot():
    parser = parser_for(FLIGHTS % (SLOTS + '("from" origin)? & "to" goal'), ".ern")
    assert parser.parse_robustly("to Ulm no Bad Ems")[0].slots == {"goal": "Bad Ems"}


def test_a_unit_names_its_slot():
    source = """network n  goal K  words N: two [value = 2]
        concept K { slot h: N  slot m: N  modality: (h "hours")? m "minutes" }"""
    (reading,) = parser_for(source, ".ern").parse_robustly("two hours")
    assert (reading.slots, reading.missing) == ({"h": 2}, ["m"])


@pytest.mark.parametrize(
    "text",
    [
        "nach Ulm um acht Uhr nein um neun",
        "ich möchte um acht Uhr nach Ulm fahren äh um neun",
    ],
)
def test_a_time_is_corrected(text):
    (reading,) = net("zugauskunft").parse_robustly(text)
    assert reading.slots["abfahrtszeit"] == {"hour": 9, "minute": 0}
    assert not reading.supplied


def test_agreement_may_break_below_a_computed_restriction():
    (reading,) = net("zugauskunft").parse_robustly("wir will nach Ulm fahren")
    assert repairs(reading) == {"disagreeing": "will"}
    source = """network n  goal K
        words A: der [g = m, n = 1], die [g = f, n = 1], das [g = n, n = 2]
        words B: Zug [g = m], Bahn [g = f], Auto [g = n]
        concept K { slot a: A  slot b: B  agree g: a, b
                    attribute twice = a.n * 2  require twice = 2  modality: a b }"""
    parser = parser_for(source, ".ern")
    assert parser.parse_robustly("die Zug")[0].slots == {"a": "die", "b": "Zug"}
    assert "das" not in parser.parse_robustly("das Zug")[0].words


def test_only_a_lattice_is_searched():
    with pytest.raises(TypeError, match="one Lattice.* not a list"):
        net("coffee").parse_lattice([chain("brew a latte")])


VALUES = """network values
goal K
words N: one [value = 1], two [value = 2]
concept MINUS { part n: N  attribute value = 0 - n.value  modality: "minus" n }
concept ON { attribute value = on  modality: "switched" "on" }
concept AT { slot hour: N  modality: "at" hour }
concept K {
  slot number: MINUS  slot state: ON  slot when: AT  part count: N
  slot double = count.value * 2 else 0
  modality: "set" (number? & state? & when?) count
}
"""


@pytest.mark.parametrize(
    ("text", "slots", "missing"),
    [
        ("set one two", {"double": 4}, []),
        ("set switched one", {"double": 2}, []),
        ("set minus one", {"number": -1}, ["double"]),
        ("set at switched on one", {"state": "on", "double": 2}, []),
    ],
)
def test_no_supplied_word_decides_a_value(text, slots, missing):
    parser = parser_for(VALUES, ".ern")
    assert parser.parse_robustly("set minus one two")[0].slots["number"] == -1
    readings = parser.parse_robustly(text, 20)
    assert (slots, missing) in [(r.slots, r.missing) for r in readings[:2]]
    for reading in readings:
        assert reading.supplied == []
        assert isinstance(reading.slots.get("when", {}), dict)
        assert ("double" in reading.slots) != ("double" in reading.missing)


def test_a_disagreeing_word_still_meets_its_restrictions():
    parser = parser_for(
        """network n  goal K
        words A: der [g = m], die [g = f], das [g = n]
        words B: Zug [g = m], Bahn [g = f]
        concept K { slot a: A where word in (der, die)  slot b: B
                    part c: A
                    agree g: a, b  modality: a b ("x" c)? }""",
        ".ern",
    )
    assert parser.parse_robustly("die Zug")[0].slots == {"a": "die", "b": "Zug"}
    assert parser.parse_robustly("das Zug")[0].slots == {"b": "Zug"}


def test_words_under_a_tag_are_not_supplied():
    grammar = "#JSGF V1.0; grammar g; public <s> = turn (on {1} | off {0}) the light;"
    parser = parser_for(grammar, ".gram")
    assert parser.parse_robustly("off light")[0].supplied == ["turn", "the"]
    assert parser.parse_robustly("turn the light") == []


def test_open_classes():
    source = """network n  goal K  open words NAME  open words CODE
        concept K { slot who: NAME  slot code: CODE  modality: "call" who code? }"""
    parser = parser_for(source, ".ern").with_words(
        NAME={"Anna Lee": 1, "Anna": 2}, CODE=int
    )
    lattice = chain("call ANNA <sil> lee 12")
    assert parser.parse_lattice(lattice)[0].slots == {"who": 1, "code": 12}
    assert parser.lattice_forest(lattice).count() == 1
    assert parser.parse_robustly("anna hm lee")[0].slots == {"who": 1}
    assert parser.parse_robustly("call Bob")[0].missing == ["who"]
    stream = parser.lattice_stream()
    for edge in lattice.edges:
        stream.add(*edge)
    assert (stream.next_words(1), stream.next_words(3)) == (["Anna"], ["Lee"])


@pytest.mark.parametrize(
    "text",
    [
        "what is the weather like",
        "can i get a ticket to Boston",
        "i want to speak to a manager",
        "set a timer for twelve minutes",
        "turn on the light",
        "",
    ],
)
def test_unrelated_text_is_rejected(text):
    assert net("coffee").parse_robustly(text, min_confidence=0.5) == []


def test_the_default_costs_follow_the_scale_of_the_scores():
    edges = [(0, 1, "brew", 4), (1, 2, "a", 2), (1, 2, "<sil>", 1), (2, 3, "latte", 9)]
    edges += [(2, 3, "lot", 5), (3, 4, "hm", 3), (3, 4, "<sil>", 50)]
    readings = [
        net("coffee").parse_lattice(
            Lattice((*edge[:3], edge[3] * scale) for edge in edges), robust=True
        )[0]
        for scale in (0.01, 1, 1000)
    ]
    outcomes = {(r.text, *r.skipped, r.confidence) for r in readings}
    assert [outcome[:2] for outcome in outcomes] == [("brew a latte", "hm")]


def test_a_large_search_is_pruned_but_ends_with_a_reading(monkeypatch):
    monkeypatch.setattr(lattice_chart, "EXACT_REPAIR_ENTRIES", 0)
    (reading,) = net("coffee").parse_robustly("a i a hm " * 10 + "small mocha")
    assert reading.slots == {"size": "small", "coffeeDrink": "mocha"}
