"""Dialogue together with the rest of the language."""

import pytest
from dialogue_support import LIGHTS, converse, parser_of
from german_support import german
from support import compile_text, errors_of, run, write

HOME = """language en goal C
open words DEVICE [kind = light | lock]
words VERB: open [kind = lock], brighten [kind = light]
number N: 1..100
text NOTE
abstract concept C {}
concept DIM specialises C {
  slot device: DEVICE where kind = light recall ask "What?"
  modality: "dim" ("the" device | "it")
}
concept USE specialises C {
  part verb: VERB
  slot device: DEVICE recall ask "What?"
  agree kind: verb, device
  modality: verb ("the" device | "it")
}
concept REMIND specialises C {
  slot note: NOTE ask "Of what?"
  slot minutes: N ask "When to {note}?"
  slot seconds = minutes.value * 60
  modality: "remind me" ("to" note)? ("in" minutes ~"min")?
}
concept AGAIN specialises C { slot note: NOTE recall modality: "repeat" ("to" note)? }
concept FADE specialises C {
  slot level: N ask "How far?"
  slot minutes: N ask "How long?"
  confirm "To {level} in {minutes}?"
  modality: "fade" ("to" level "percent")? ("in" minutes ~"min")?
}
"""


@pytest.fixture
def home():
    devices = {"Desk Lamp": {"kind": "light"}, "door": {"kind": "lock"}}
    return parser_of(HOME).with_words(DEVICE=devices).dialogue()


def test_restrictions_hold_for_answers_and_for_recall(home):
    converse(home, ("open the door", {"device": "door"}), ("dim it", "What?"))
    assert home.parser.next_words("the") == ["Desk"]
    converse(home, ("door", "rejected"), ("desk lamp", {"device": "Desk Lamp"}))


def test_agreement_holds_for_answers_and_for_recall(home):
    converse(
        home,
        ("brighten it", "What?"),
        ("the door", "rejected"),
        ("the desk lamp", {"device": "Desk Lamp"}),
        ("brighten it", {"device": "Desk Lamp"}),
        ("open it", "What?"),
    )


def test_text_is_kept_as_typed_and_computed_slots_follow(home):
    note = "to  e-mail O'Neil: s3cret!"
    converse(
        home,
        ("remind me", "Of what?"),
        (f"to {note}", f"When to {note}?"),
        ("soon", "rejected"),
        ("5min", {"note": note, "minutes": 5, "seconds": 300}),
        ("repeat", {"note": note}),
    )


@pytest.mark.parametrize(
    "said, outcome",
    [
        ("No milk!", "When to No milk!?"),
        ("five", "When to five?"),
        ("in 5 min", "Of what?"),
        ("to go in 2 min", {"note": "go", "minutes": 2, "seconds": 120}),
        ("cancel", "cancelled"),
        ("open the door", {"device": "door"}),
        ("to open the door", "When to open the door?"),
    ],
)
def test_free_text_comes_last(home, said, outcome):
    converse(home, ("remind me", "Of what?"), (said, outcome))


def test_two_numbers(home):
    converse(
        home,
        ("fade", "How far?"),
        ("one hundred fifty min", "rejected"),
        ("twenty one", "How long?"),
        ("no, thirty", "How long?"),
        ("five", "To 30 in 5?"),
        ("no, six", "To 30 in 6?"),
        ("9 min 40 percent", "To 40 in 9?"),
        ("yes", {"level": 40, "minutes": 9}),
    )


def test_some_goals_keep_their_dialogue():
    talk = parser_of(LIGHTS).with_goals("DIM").dialogue()
    converse(talk, ("dim the light", "Which room?"), ("turn it on", "rejected"))
    assert "turn" not in talk.parser.next_words("actually")


CAFE = """language en goal POLITE
words SIZE: small [value = 1], large [value = 2]
words EXTRA: sugar, milk
words DRINK: latte, mocha
words DET: a, the
concept POLITE { part order: ORDER | WIPE  modality: "please"? order }
concept CUP { slot size: SIZE modality: "in" size }
concept ORDER {
  slot drinks: DRINK {1,2} ask "What?"
  part det: DET
  part cup: CUP
  slot size: SIZE ask "Which size {extra} for {{{drinks}}}?"
  slot extra: EXTRA
  confirm "A {size} one?"
  modality: "brew" (det drinks)? cup? ("with" extra)?
}
concept WIPE { modality: "wipe" confirm "Sure?" }
"""


def test_parts_ask_and_slots_rise_and_repeat():
    talk = parser_of(CAFE).dialogue()
    talk.on("ORDER", lambda drinks, **rest: drinks.pop())
    turn = converse(
        talk,
        ("wipe", "Sure?"),
        ("please brew", "What?"),
        ("latte mocha latte", "rejected"),
        ("a latte and the mocha", "Which size for {latte, mocha}?"),
        ("no sugar", "rejected"),
        ("in large with milk", "A large one?"),
        ("no sugar", "rejected"),
        ("no, with sugar", "A large one?"),
        ("yes", {"drinks": ["latte", "mocha"], "size": 2, "extra": "sugar"}),
    )
    assert (turn.concept, turn.result) == ("POLITE", "mocha")
    converse(talk, ("brew a latte in small", "A small one?"))


TRIP = """goal T words CITY: Ulm, Bonn, Kiel
concept T {
  slot start: CITY ask "From?"  slot end: CITY ask "To?"  confirm "{start}-{end}?"
  modality: "go" (("from" start)? & ("to" end)?)
}"""


@pytest.mark.parametrize(
    "lines",
    [
        [("Ulm", "To?"), ("Bonn", "Ulm-Bonn?"), ("no Kiel", "Ulm-Kiel?")],
        [("Ulm Bonn", "Ulm-Bonn?"), ("nein from Kiel", "Kiel-Bonn?")],
        [("to Ulm", "From?"), ("no Kiel", "From?"), ("Bonn", "Bonn-Kiel?")],
    ],
)
def test_a_bare_value_goes_where_it_is_expected(lines):
    converse(parser_of(TRIP).dialogue(), ("go", "From?"), *lines)


@pytest.mark.parametrize(
    "head, yes, no, cancel, foreign",
    [
        ("language de-AT", "Ja, bitte", "nein", "vergiss es", "yes"),
        ("language fr", "d’accord", "non merci", "annuler", "ja"),
        ("language zh", "好的", "不要", "取消", "yes"),
        ("", "ja", "no", "abbrechen", "oui"),
        ('language en reply yes: aye, "aye aye"', "aye aye", "no", "stop", "ja"),
    ],
)
def test_words_go_by_language(head, yes, no, cancel, foreign):
    source = f'{head} goal A concept A {{ confirm "?" modality: "x" }}'
    talk = parser_of(source).dialogue()
    outcomes = {yes: {}, no: "cancelled", cancel: "cancelled", foreign: "rejected"}
    for line in outcomes.items():
        converse(talk, ("x", "?"), line)


@pytest.mark.parametrize(
    "text, message",
    [
        ('concept K { slot a: W slot room: W ask "In ^{rom}?" }', "did you mean room"),
        ('concept K { part p: W confirm "^{p}" }', "p is a part"),
        ('concept K { slot a: W ask "^{a.x}" }', "no slot a.x"),
        ('concept K { slot a: W ask "x ^{" }', "write {{"),
        ('concept K { slot a: W ask "^{a}" }', "no value yet"),
        ('concept K { slot a: W ask ^" " }', "no question"),
        ('concept K { slot a: W default 1 ask ^"?" }', "never asked"),
        ("concept K { part ^a: W recall }", "write slot a"),
        ('concept K { slot ^a: W ask "?" ask "!" }', "more than one ask"),
        ('concept K { slot a: W confirm "?" confirm ^"!" }', "already has"),
        ("concept K { slot a: W ask ^}", "words in quotes"),
        ("reply ^maybe: hm concept K { slot a: W }", "'yes', 'no' or 'cancel'"),
    ],
)
def test_errors(text, message):
    ((*place, found),) = errors_of(
        "goal K words W: w\n" + text.replace("^", ""), ".ern"
    )
    assert place == [2, text.index("^") + 1] and message in found


@pytest.mark.parametrize(
    "text, message",
    [
        (
            'concept K { slot s: S } concept S { slot a: W ask "?" }',
            "S.a is never asked",
        ),
        ('language hu concept K { slot a: W confirm "?" }', "reply yes: WORD"),
    ],
)
def test_warnings(text, message):
    (warning,) = compile_text(f"goal K words W: w {text}", ".ern").report.warnings
    assert message in warning.message


def test_the_new_keywords_are_still_names():
    parser = parser_of("""goal reply words ask: ask, recall, confirm, reply
    words recall: x
    concept reply { slot ask: ask default ask  slot recall: recall  part confirm: ask
      modality: ask recall
        confirm "it" }""")
    assert parser.parse("reply x confirm it").slots == {"ask": "reply", "recall": "x"}


def test_what_only_answers_is_not_unused(tmp_path):
    source = """goal K words W: w words SIZE: big words SPARE: x
    concept S { part size: SIZE }
    concept K { slot w: W  slot s: S ask "How?"  modality: w }"""
    findings = run("check", write(tmp_path, "k.ern", source)).output
    assert "SPARE" in findings and findings.count("warning") == 1


def test_a_question_has_the_decimal_mark_of_its_language():
    source = (
        'language de goal K number N: 0..9.0 concept K { slot n: N confirm "{n}?" }'
    )
    converse(parser_of(source).dialogue(), ("drei Komma fünf", "3,5?"))


def test_the_train_network_asks_where_from():
    talk, question = (
        german("zugauskunft").parser.dialogue(),
        "Von wo möchten Sie nach {} fahren?",
    )
    converse(
        talk,
        ("nach Hamburg", question.format("Hamburg")),
        ("nein, nach Ulm", question.format("Ulm")),
        ("Bielefeld", {"ankunftsort": "Ulm", "abfahrtsort": "Bielefeld"}),
        ("nach Bonn", question.format("Bonn")),
    )
    slots = talk.say("morgen ab Köln").slots
    assert (slots["abfahrtsort"], slots["abfahrtszeit"]) == ("Köln", {"day_offset": 1})


def test_times_from_the_library():
    source = """language en goal K include "aslgen:english.ern" number N: 1..12
    concept K { slot day: DATE ask "Day?" slot time: TIME ask "Time?" slot n: N ask "N?"
      modality: "book a table" (day? & time? & ("for" n)?) }"""
    slots = {"day": {"day_offset": 1}, "time": {"hour": 20, "minute": 0}, "n": 2}
    talk = parser_of(source).dialogue()
    converse(talk, ("book a table", "Day?"), ("tomorrow at 20:00 for two", slots))
