"""Classes that are filled at run time, against brute force and against listed ones."""

import copy
import os
import pickle
import random
import re

import pytest
from network_oracle import VALUES, Oracle, TooLarge, network_text, random_network
from network_support import language, parser_of
from support import parser_for

from aslgen import InputError, ParseError

SEEDS = int(os.environ.get("NETWORK_SEEDS", "150"))
LENGTH = 4


def opened(net, rng):
    """The network's text with every class open, declaring all its values or none."""
    declared = ", ".join(f"{n} = {' | '.join(map(str, v))}" for n, v in VALUES.items())
    reading = f" [{declared}]" * (rng.random() < 0.5 or "%" in network_text(net))
    for entries in net.classes.values():
        entries[:] = [
            (text, {**(VALUES if reading else {}), **known(attributes)})
            for text, attributes in entries
        ]
    return re.sub(r"words (\w+):.*", rf"open words \1{reading}", network_text(net))


def known(attributes):
    return {name: values for name, values in attributes.items() if values != ["*"]}


def chains(parser):
    """By chain of up to some words: what may follow."""
    found, cursors = {}, [((), parser.start())]
    for words, cursor in cursors:
        found[words] = cursor.allowed, cursor.complete
        if len(words) < LENGTH:
            cursors += [((*words, w), cursor.advance(w)) for w in cursor.allowed]
    return found


def listed_twin(net):
    """The same network with its entries listed. An empty class can never be spoken."""
    twin = copy.deepcopy(net)
    text = network_text(twin)
    for name in (name for name, entries in net.classes.items() if not entries):
        text = text.replace(f"words {name}: \n", f"abstract concept {name} {{}}\n")
    try:
        return parser_for(text, ".ern")
    except InputError:
        return None


@pytest.mark.parametrize("part", range(3))
def test_filled_classes_are_as_exact_as_listed_ones(part):
    compared = emptied = 0
    for seed in range(part, SEEDS, 3):
        rng = random.Random(seed)
        net = random_network(rng)
        for concept in net.concepts.values():
            concept.coherent = True
        text = opened(net, rng)
        for entries in net.classes.values():
            del entries[rng.choice([0, 1, 4, 4, 4]) :]
        try:
            parser = parser_for(text, ".ern").with_words(**net.classes)
            sentences = Oracle(net, LENGTH).sentences()
        except (InputError, TooLarge):
            continue
        note = f"{seed}\n{text}\n{net.classes}"
        assert language(parser, LENGTH) == set(sentences), note
        found = chains(parser)
        assert all(any(found[words]) for words in found if words), note
        for words in sentences:
            assert parser.parse(words).text == " ".join(words), note
        if twin := listed_twin(net):
            assert found == chains(twin), note
            compared += 1
            emptied += not all(net.classes.values())
    assert compared >= 10 and emptied


HOME = """open words D [kind = light | lock]
    abstract concept K { }
    concept DIM specialises K { slot d: D where kind = light modality: "dim" "the"? d }
    concept LOCK specialises K { slot d: D where kind != light modality: "lock" d }
    concept FIND specialises K { slot d: D modality: "find" d }"""
DEVICES = [("lamp", {"kind": "light"}), ("door", {"kind": "lock"}), "either"]


def test_where_holds_for_entries_of_a_program():
    home = parser_of(HOME).with_words(D=DEVICES)
    assert home.next_words("dim the") == ["either", "lamp"]
    assert home.next_words("lock") == ["door", "either"]
    assert home.next_words("find") == ["door", "either", "lamp"]
    assert not home.accepts("dim door")
    assert home.parse("lock either").roles["d"].attributes == {"kind": "lock"}
    assert all(home.forest(f"find {d}").count() == 1 for d in ("door", "either"))


def test_where_holds_for_a_function():
    kinds = dict(DEVICES[:2])
    home = parser_of(HOME).with_words(D=kinds.get)
    assert [home.accepts(f"dim {d}") for d in ("lamp", "door")] == [True, False]


def test_a_class_filled_with_nothing_leads_nowhere():
    unfilled = parser_of(HOME)
    assert unfilled.next_words("") == ["dim", "find", "lock"]
    doors = unfilled.with_words(D=DEVICES[1:2])
    assert doors.next_words("") == ["find", "lock"]
    assert doors.with_words(D=[]).next_words("") == []
    assert doors.with_words(D=DEVICES).next_words("") == ["dim", "find", "lock"]
    with pytest.raises(ParseError, match="unexpected 'dim' as word 1"):
        doors.parse("dim door")


def test_one_name_with_two_readings():
    home = parser_of(HOME).with_words(
        D=[
            ("hall", {"kind": "light", "value": 1}),
            ["hall", {"kind": "lock", "value": 2}],
        ]
    )
    assert [home.parse(f"{v} hall").slots["d"] for v in ("dim", "lock")] == [1, 2]


def test_truth_values_from_a_program():
    parser = parser_of("open words S concept K { slot s: S }")
    assert (
        parser.with_words(S={"on": True, "off": False}).parse("on").slots["s"] is True
    )
    assert parser.with_words(S=[("on", True)]).parse("on").slots["s"] is True
    assert parser.with_words(S={"on": True}).parse("on").slots == {"s": "on"}


def test_agreement_on_values_that_only_the_program_names():
    pair = parser_of(
        "open words A open words N concept K { part a: A part n: N agree g: a, n }"
    )
    nouns = [("Zug", {"g": "m"}), ("Bahn", {"g": "f"})]
    filled = pair.with_words(A=[("die", {"g": "f"}), ("das", {"g": "n"})], N=nouns)
    assert language(filled) == {("die", "Bahn"), ("Bahn", "die")}
    assert filled.next_words("") == ["Bahn", "die"]
    with pytest.raises(ValueError, match=r"'e' in N has g = 'e'.*open words N \[g ="):
        pair.with_words(N=[(word, {"g": word}) for word in "abcde"])


@pytest.mark.parametrize("filling", ["lamp", 3, [3], [("a", 1, 2)], [(1, {})]])
def test_bad_fillings(filling):
    with pytest.raises(TypeError, match=r"\bD\b"):
        parser_of(HOME).with_words(D=filling)


def test_with_goals():
    home = parser_of(HOME).with_words(D=DEVICES)
    some = pickle.loads(pickle.dumps(home.with_goals("LOCK", "DIM")))
    assert some.next_words("") == ["dim", "lock"]
    assert some.parse("dim lamp") == home.parse("dim lamp")
    assert not some.accepts("find lamp")
    assert some.with_words(D=DEVICES[:1]).next_words("") == ["dim"]
    assert some.with_goals("K").next_words("") == home.next_words("")
    with pytest.raises(ValueError, match="no 'DIMM'; it has: DIM, K, LOCK, FIND"):
        home.with_goals("DIMM")


def test_with_goals_narrows_only_the_whole_sentence():
    parser = parser_of("""abstract concept K { }
        concept A specialises K { modality: "a" }
        concept TWIN specialises K { modality: "a" }
        concept AND specialises K { part l: K part r: K modality: l "and" r }""")
    both = parser.with_goals("AND")
    assert [both.accepts(text) for text in ("a", "a and a and a")] == [False, True]
    assert parser.with_goals("TWIN").parse("a").concept == "TWIN"
    assert parser.with_goals("A").next_words("a") == []


def test_with_goals_on_the_public_rules_of_a_grammar():
    text = "#JSGF V1.0; grammar g; public <go> = go <to>; public <stop> = stop;"
    parser = parser_for(text + " <to> = left | right;", ".gram")
    assert parser.with_goals("go").next_words("") == ["go"]
    assert parser.with_goals("go").parse("go left") == parser.parse("go left")
