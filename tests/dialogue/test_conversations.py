"""What a conversation does, turn by turn."""

import json

import pytest
from dialogue_support import LIGHTS, converse, parser_of
from support import NETS, generate

ROOM, BRIGHT = "Which room?", "How bright in the {}?".format


@pytest.fixture
def talk():
    return parser_of(LIGHTS).dialogue()


@pytest.mark.parametrize("lean", [True, False])
def test_the_design_in_a_generated_module(tmp_path, lean):
    talk = generate(NETS / "lights.ern", tmp_path, lean=lean).dialogue()
    talk.on("DIM", lambda room, level: f"{room} at {level}")
    turn = converse(
        talk,
        ("dim the light", ROOM),
        ("in the kitchen", BRIGHT("kitchen")),
        ("fifty percent", {"room": "kitchen", "level": 50}),
    )
    assert (turn.concept, turn.result) == ("DIM", "kitchen at 50")
    converse(
        talk,
        ("turn it off", {"state": 0, "room": "kitchen"}),
        ("reset everything", "Forget all settings?"),
        ("yes", {}),
        ("reset everything", "Forget all settings?"),
        ("No.", "cancelled"),
        ("purple", "rejected"),
    )


@pytest.mark.parametrize(
    "lines",
    [
        [("Hall!", BRIGHT("hall")), ("5", {"room": "hall", "level": 5})],
        [("the hall, please", BRIGHT("hall"))],
        [("to 20 percent in the hall", {"room": "hall", "level": 20})],
        [("hall and twenty one", {"room": "hall", "level": 21})],
        [("ten percent", ROOM), ("hall", {"room": "hall", "level": 10})],
        [("kitchen", BRIGHT("kitchen")), ("no, in the hall", BRIGHT("hall"))],
        [("kitchen", BRIGHT("kitchen")), ("no, hall, 7", {"room": "hall", "level": 7})],
        [("ten", ROOM), ("no, two", ROOM), ("hall", {"room": "hall", "level": 2})],
        [("kitchen", BRIGHT("kitchen")), ("sorry, I meant the hall", BRIGHT("hall"))],
        [("never mind", "cancelled"), ("hall", "rejected"), ("cancel", "rejected")],
        [("turn the light on", ROOM), ("hall", {"room": "hall", "state": 1})],
        [("ten", ROOM), ("dim the light in the hall", BRIGHT("hall"))],
        [("actually, reset everything", "Forget all settings?"), ("hall", "rejected")],
    ],
)
def test_replies(talk, lines):
    converse(talk, ("dim the light", ROOM), *lines)


@pytest.mark.parametrize(
    "said",
    ["", "yes", "no", "hall kitchen", "one hundred fifty", "don't turn it on", "101"],
)
def test_a_rejection_changes_nothing(talk, said):
    talk.say("dim the light")
    before, turn = talk.save(), talk.say(said)
    assert (turn.status, turn.question, turn.slot) == ("rejected", ROOM, "room")
    assert turn.error.expected and talk.save() == before


def test_only_what_was_done_is_recalled():
    talk = parser_of(LIGHTS).dialogue(history=2)
    converse(
        talk,
        ("dim the light in the hall", BRIGHT("hall")),
        ("cancel", "cancelled"),
        ("turn it on", ROOM),
        ("kitchen", {"state": 1, "room": "kitchen"}),
        ("reset everything", "Forget all settings?"),
        ("yes please", {}),
        ("dim the light", BRIGHT("kitchen")),
    )
    assert talk.cancel().status == "cancelled" and talk.question is None
    converse(talk, ("reset everything", "Forget all settings?"), ("ok", {}))
    assert [turn.concept for turn in talk.history] == ["RESET", "RESET"]
    converse(talk, ("dim the light", ROOM))


def test_a_handler_that_raises_leaves_the_state(talk):
    talk.on("COMMAND", lambda **slots: 1 / slots["level"])
    talk.say("dim the light in the hall")
    before = talk.save()
    for said in ("zero", "dim the light in the kitchen to 0 percent"):
        with pytest.raises(ZeroDivisionError):
            talk.say(said)
        assert talk.save() == before
    assert talk.say("two").result == 0.5


def test_handlers_are_checked(talk):
    with pytest.raises(ValueError, match="did you mean DIM"):
        talk.on("DIMM", print)
    with pytest.raises(ValueError, match="there are: SWITCH, DIM, RESET"):
        talk.on("PERCENT", print)
    with pytest.raises(TypeError, match="function"):
        talk.on("DIM", None)


def test_a_state_goes_on_elsewhere(talk):
    converse(talk, ("turn it on", ROOM), ("hall", {"state": 1, "room": "hall"}))
    talk.say("dim the light")
    other = parser_of(LIGHTS + "\n").dialogue()
    other.restore(json.dumps(json.loads(talk.save())))
    assert (other.question, other.history) == (BRIGHT("hall"), talk.history)
    converse(other, ("no, kitchen", BRIGHT("kitchen")))
    assert talk.question == BRIGHT("hall")


@pytest.mark.parametrize(
    "old, new",
    [("{", ""), ("DIM", "GONE"), (": 1,", ": 2,"), ('"slots": {}', '"slots": 3')]
    + [('"room"]', '"room", 1]'), ("history", "past"), ('"parts"', '"bits"')],
)
def test_a_bad_state_is_refused(talk, old, new):
    talk.say("dim the light")
    state = talk.save()
    with pytest.raises(ValueError, match="saved dialogue"):
        talk.restore(state.replace(old, new))
    assert talk.save() == state


def test_say_takes_words_frames_and_readings(talk):
    lights = parser_of(LIGHTS)
    assert talk.say(lights.parse("Dim the light")).question == ROOM
    edges = [lights.Edge(0, 1, "purple", 1), lights.Edge(0, 1, "hall", 2)]
    readings = talk.parser.parse_lattice(lights.Lattice(edges))
    assert talk.say(readings).question == BRIGHT("hall")
    assert [talk.say(nothing).status for nothing in (None, [])] == ["rejected"] * 2
    assert talk.say(readings * 2 + readings).status == "ask"
    assert talk.say(["no", "kitchen"]).question == BRIGHT("kitchen")
    (reading,) = talk.parser.parse_robustly("um fifty percent")
    assert talk.say(reading._replace(confidence=0.4)).status == "rejected"
    assert talk.say(reading).slots == {"room": "kitchen", "level": 50}
    talk.say("reset everything")
    made_up = reading._replace(words=["do", "it"], supplied=["it"], frame=None)
    assert talk.say(made_up).status == "rejected"
    with pytest.raises(TypeError, match="not int"):
        talk.say([1])


def test_a_repaired_command_is_asked_for_what_it_lacks():
    parser = parser_of("""goal GO words CITY: Ulm, Bonn
    concept GO { slot city: CITY ask "Where?" modality: "i want to go to" city }""")
    (reading,) = parser.parse_robustly("i want to go to")
    assert reading.missing == ["city"]
    lines = (reading._replace(confidence=0.9), "Where?"), ("Ulm", {"city": "Ulm"})
    converse(parser.dialogue(), *lines)


def test_any_source_has_handlers():
    talk = parser_of('goal A concept A { modality: "go" }').dialogue()
    talk.on("A", lambda: "gone")
    assert [talk.say(said).result for said in ("go", "cancel")] == ["gone", None]
