"""Restrictions, agreement, formulas and open classes."""

import pytest
from network_support import parser_of, sentences, warnings_of
from support import compile_text

from aslgen.extraction.extract import Extraction
from aslgen.network.loading import read_network
from aslgen.source.report import Report

NUMBERS = """words N: one [value = 1], two [value = 2], ten [value = 10], some,
    any [value = *], few [value = 2 | 3], half [value = 0.5], minus [value = -1] """


@pytest.mark.parametrize(
    ("restriction", "expected"),
    [
        ("value = 2", "two any few"),
        ("value in 3..10", "ten any few"),
        ("value in (-1, 0..1)", "one any half minus"),
        ("value not in (1, 2, 3)", "ten any half minus"),
        ("value != 2 and value in 2..3", "any few"),
        ("value in 1..2 and value not in (1, 2)", ""),
        ("word in (some, one) and word != one", "some"),
    ],
)
def test_restrictions_flow_down(restriction, expected):
    network = f"""{NUMBERS} words X: x [value = 1.5]
        concept LOW {{ part n: N | X attribute value = n.value
                       attribute word = n.word }}
        concept HIGH {{ part l: LOW attribute value = l.value attribute word = l.word }}
        concept K {{ part h: HIGH where {restriction} }}"""
    assert sentences(network) - {"x"} == set(expected.split())


def test_a_restriction_does_not_demand_an_optional_role():
    network = """words P: to, from words C: Ulm
        concept PLACE { part p: P part c: C attribute by = p.word else none
                        modality: p? c }
        concept K { part place: PLACE where %s = to }"""
    assert sentences(network % "p.word") == {"Ulm", "to Ulm"}
    assert sentences(network % "by") == {"to Ulm"}


GERMAN = """
    words DET: der [case = nom, gender = m], der [case = dat, gender = f],
               die [case = nom | acc, gender = f], ein [case = *, gender = m]
    words NOUN: Zug [case = nom | acc, gender = m], Bahn [case = *, gender = f], Ding
    concept NP { part det: DET part noun: NOUN agree case, gender: det, noun
                 attribute case = noun.case modality: det noun }
    """


def test_readings_stay_correlated_and_add_no_trees():
    network = GERMAN + "concept K { part np: NP %s }"
    assert sentences(network % "where case = dat") == {"der Bahn"}
    assert sentences(network % "where case = acc") == {"die Bahn", "ein Zug"}
    parser = parser_of(network % "")
    assert {parser.forest(s).count() for s in sentences(network % "")} == {1}


def test_a_frame_reports_the_reading_that_the_context_selects():
    parser = parser_of(
        GERMAN + "words P: für [case = acc]"
        "concept K { part p: P part np: NP agree case: p, np modality: p? np }"
    )
    for text, case in [("die Bahn", "nom"), ("für die Bahn", "acc")]:
        phrase = parser.parse(text).roles["np"]
        frames = phrase, *phrase.roles.values()
        assert [frame.attributes["case"] for frame in frames] == [case] * 3


CLOCK = """
    words N: eins [value = 1], drei [value = 3], fünf [value = 5], zwölf [value = 12]
    words WAY: vor [sign = -1], nach [sign = 1]
    words PART: viertel [value = 15]
    words HALF: halb [value = 30]
    concept TIME {
      part by: N | PART  part way: WAY  part half: HALF  part n: N
      attribute total = n.value*60 - (half.value else 0) + (way.sign * by.value else 0)
      slot hour = (total / 60 - 1) % 12 + 1
      slot minute = self.total % 60
      attribute style = if minute = 0 then full else broken
      modality: (by way)? half? n
    }
    """


@pytest.mark.parametrize(
    ("text", "hour", "minute"),
    [
        ("drei", 3, 0),
        ("halb drei", 2, 30),
        ("halb eins", 12, 30),
        ("viertel vor eins", 12, 45),
        ("fünf nach halb drei", 2, 35),
    ],
)
def test_arithmetic(text, hour, minute):
    frame = parser_of(CLOCK, "TIME").parse(text)
    assert frame.slots == {"hour": hour, "minute": minute}
    assert frame.attributes["style"] == ("broken" if minute else "full")


def test_restrictions_on_computed_attributes_are_exact():
    parser = parser_of(CLOCK, "TIME")
    every = sentences(CLOCK + "concept K { part t: TIME }")
    slots = {text: parser.parse(text).slots for text in every}
    expected = {t for t, s in slots.items() if s["hour"] == 2 and s["minute"] > 40}
    where = "hour = 2 and minute in 41..59"
    assert sentences(CLOCK + f"concept K {{ part t: TIME where {where} }}") == expected
    own = f"concept K specialises TIME {{ require {where} }}"
    assert sentences(CLOCK + own) == expected != set()


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("n.value-1", 1),
        ("10-n.value", 8),
        ("n.value-n.value", 0),
        ("-n.value % 12", 10),
        ("7 / n.value", 3),
        ("1 / (n.value - 2) else 9", 9),
        ("n.word + 1 else 9", 9),
        ("if n.value >= 3 then big else if n.word = two then pair else 0", "pair"),
        ("de-DE", "de-DE"),
        ('"two words"', "two words"),
    ],
)
def test_formulas(formula, value):
    network = f"{NUMBERS} concept K {{ part n: N slot x = {formula} }}"
    assert parser_of(network).parse("two").slots == {"x": value}


OPEN = """open words NAME [case = dat]  words NAME: Mama [value = 1, case = dat]
    words P: mit [case = dat], für [case = acc]
    concept K { part p: P slot who: NAME agree case: p, who modality: p who }"""


def test_open_classes():
    empty = parser_of(OPEN)
    filled = empty.with_words(NAME={"Anna Lena": 7, "Bo": {"age": 3}})
    assert empty.next_words("mit") == ["Mama"]
    assert filled.next_words("mit") == ["Anna", "Bo", "Mama"]
    assert filled.next_words("") == ["mit"]
    values = [
        filled.parse(f"mit {n}").slots["who"] for n in ("Anna Lena", "Bo", "Mama")
    ]
    assert values == [7, "Bo", 1]
    assert filled.parse("mit Bo").roles["who"].attributes == {"case": "dat", "age": 3}
    assert empty.with_words(NAME=int).parse("mit 12").slots == {"who": 12}


def test_arithmetic_on_an_open_class():
    parser = parser_of("open words N concept K { part n: N slot twice = 2 * n.value }")
    assert parser.with_words(N=int).parse("21").slots == {"twice": 42}


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ("part n: N where word in (one, tow)", "word = tow; did you mean two?"),
        ("part n: N agree vlaue: n", "N has no attribute vlaue; did you mean value?"),
    ],
)
def test_warnings(members, message):
    (warning,) = warnings_of(f"{NUMBERS} open words O concept K {{ {members} }}")
    assert message in warning


def test_independent_agreements_do_not_multiply():
    words = ", ".join(f"w{i} [x = {i}]" for i in range(6))
    pairs = "".join(f"part a{i}: W part b{i}: W agree x: a{i}, b{i} " for i in range(9))
    order = " ".join(f"a{i} b{i}" for i in range(9))
    network = f"words W: {words} concept K {{ {pairs} modality: {order} }}"
    assert len(compile_text(network, ".ern", "K").grammar.rules) < 100


def test_agreement_does_not_try_every_pair(monkeypatch):
    monkeypatch.setattr("aslgen.extraction.expansion.MAX_COMBINATIONS", 5_000)
    words = ", ".join(f"w{i} [x = {i}]" for i in range(200))
    members = "part a: W part b: W agree x: a, b modality: a b"
    parser = parser_of(f"words W: {words}, any concept K {{ {members} }}")
    assert parser.next_words("w7") == ["any", "w7"]


def test_admitted_words(tmp_path):
    path, report = tmp_path / "net.ern", Report()
    path.write_text(GERMAN + "concept K { part np: NP where case = acc }")
    admitted = Extraction(read_network(path, report), "K", report).admitted_words()
    assert admitted == {("NP", "det"): ["die", "ein"], ("NP", "noun"): ["Bahn", "Zug"]}
