"""nets/zugauskunft.ern. The expected slots are model-labelled."""

import itertools
from pathlib import Path

import pytest
from german_support import german, samples, table

from aslgen.runtime.lattice.model import Edge, Lattice

ENQUIRIES = """
ich möchte morgen früh in Einsiedel ankommen: reisender=ich ankunftsort=Einsiedel \
    ankunftszeit.day_offset=1 ankunftszeit.daytime=morning
ich möchte morgen nachmittag nach Dortmund fahren: reisender=ich ankunftsort=Dortmund \
    abfahrtszeit.day_offset=1 abfahrtszeit.daytime=afternoon
Ich möchte nach Hamburg: reisender=ich ankunftsort=Hamburg
ich möchte eine Direktverbindung nach Bonn: reisender=ich ankunftsort=Bonn \
    anliegen=Direktverbindung
ich möchte einen Zug nach Dortmund nehmen: reisender=ich ankunftsort=Dortmund \
    verkehrsmittel=Zug
ich möcht' morgen von Nürnberg nach Ulm fahren und möcht' um 4 Uhr in Ulm sein: \
    reisender=ich abfahrtsort=Nürnberg ankunftsort=Ulm abfahrtszeit.day_offset=1 \
    ankunftszeit.hour=4 ankunftszeit.minute=0 ankunftszeit_in=Ulm
Guten Tag, wann geht der letzte Zug nach Berlin?: question=time auswahl=last \
    verkehrsmittel=Zug ankunftsort=Berlin
ich möchte morgen nach Donauwörth um acht fahren: reisender=ich ankunftsort=Donauwörth \
    abfahrtszeit.day_offset=1 abfahrtszeit.hour=8 abfahrtszeit.minute=0
heute müssen wir in Bad Hersfeld sein: reisender=wir ankunftsort=Bad_Hersfeld \
    ankunftszeit.day_offset=0
wann kommt der Zug aus Köln in Ulm an: question=time verkehrsmittel=Zug \
    abfahrtsort=Köln ankunftsort=Ulm
wie komme ich mit der Bahn über Frankfurt nach Erlangen: reisender=ich \
    verkehrsmittel=Bahn ueber=Frankfurt ankunftsort=Erlangen
gibt es für Montag einen ICE nach Ulm: verkehrsmittel=ICE ankunftsort=Ulm \
    abfahrtszeit.weekday=1
von Bonn möchte ich morgen nach Ulm fahren: reisender=ich abfahrtsort=Bonn \
    ankunftsort=Ulm abfahrtszeit.day_offset=1
morgen abend möchte ich um acht in Ulm sein: reisender=ich ankunftsort=Ulm \
    ankunftszeit.day_offset=1 ankunftszeit.daytime=evening ankunftszeit.hour=20 \
    ankunftszeit.minute=0
ich möchte heute früh nach Ulm um acht fahren: reisender=ich ankunftsort=Ulm \
    abfahrtszeit.day_offset=0 abfahrtszeit.daytime=morning abfahrtszeit.hour=8 \
    abfahrtszeit.minute=0
ich möchte von Bonn abfahren und morgen in Ulm sein: reisender=ich abfahrtsort=Bonn \
    ankunftsort=Ulm ankunftszeit.day_offset=1
ich würde täglich gern nach Ulm fahren: reisender=ich ankunftsort=Ulm \
    abfahrtszeit.every.days=1
können Sie mir sagen, wann ein Zug nach Ulm fährt: question=time verkehrsmittel=Zug \
    ankunftsort=Ulm
von Bonn nach Ulm bitte: abfahrtsort=Bonn ankunftsort=Ulm
Bielefeld Hamburg: abfahrtsort=Bielefeld ankunftsort=Hamburg
Bonn - Ulm über Mainz am 3.10. um 9.15 Uhr: abfahrtsort=Bonn ankunftsort=Ulm \
    ueber=Mainz abfahrtszeit.day=3 abfahrtszeit.month=10 abfahrtszeit.hour=9 \
    abfahrtszeit.minute=15
nach Hamburg Hbf: ankunftsort=Hamburg
nach Ulm, Ankunft gegen acht: ankunftsort=Ulm ankunftszeit.hour=8 \
    ankunftszeit.minute=0 ankunftszeit.precision=about
Ankunft in Ulm morgen: ankunftsort=Ulm ankunftszeit.day_offset=1
hin und zurück nach Ulm: ankunftsort=Ulm rueckfahrt=1
nach Ulm und zurück: ankunftsort=Ulm rueckfahrt=1
nach Ulm und zurück am Sonntag: ankunftsort=Ulm rueckfahrtszeit.weekday=7
nach Ulm ohne Umsteigen: ankunftsort=Ulm umstiege=0
zweiter Klasse nach Ulm: ankunftsort=Ulm klasse=2
ich möchte morgen 1. Klasse nach Ulm mit BahnCard 50 um acht fahren: reisender=ich \
    ankunftsort=Ulm klasse=1 bahncard=50 abfahrtszeit.day_offset=1 \
    abfahrtszeit.hour=8 abfahrtszeit.minute=0
nach Ulm, 2 Erwachsene und 1 Kind, mit Fahrrad: ankunftsort=Ulm personen=2 kinder=1 \
    mitnahme=Fahrrad
wie lange dauert die Fahrt nach Ulm: ankunftsort=Ulm anliegen=Fahrt question=duration
was kosten zwei Tickets nach Ulm: ankunftsort=Ulm anliegen=Tickets anzahl=2 \
    question=price
muss ich nach Ulm umsteigen: ankunftsort=Ulm question=changes
Montag der erste Zug nach Ulm: ankunftsort=Ulm verkehrsmittel=Zug auswahl=first \
    abfahrtszeit.weekday=1
Bonn Ulm nur Nahverkehr: abfahrtsort=Bonn ankunftsort=Ulm verkehrsmittel=Nahverkehr
"""

WRONG = """ich möchte einen Zug nach Dortmund ankommen; ich möchte nach Ulm ankommen;
ich möchte in Ulm fahren; ich möchte morgen fahren; ich möchte von Ulm fahren;
ich nach Ulm möchte fahren; ich fahren nach Ulm möchte; wir möchte nach Ulm;
ich möchte nach Ulm nach Bonn fahren; ich möchte gestern nach Ulm fahren;
ich komme in Ulm; ich möchte der Zug nach Ulm nehmen; wann fahren der Zug nach Ulm;
ich möchte mit den Zug nach Ulm fahren; ich brauche einen Verbindung nach Ulm"""


@pytest.fixture(scope="module")
def parser():
    return german("zugauskunft").parser


@pytest.mark.parametrize(("text", "slots"), table(ENQUIRIES))
def test_slots(parser, text, slots):
    assert parser.parse(text).slots == slots


@pytest.mark.parametrize("text", [text.strip() for text in WRONG.split(";")])
def test_what_is_not_german(parser, text):
    assert not parser.accepts(text)


@pytest.mark.parametrize(
    ("goal", "verb", "time"),
    [("nach Ulm", "fahren", "abfahrtszeit"), ("in Ulm", "ankommen", "ankunftszeit")],
)
def test_the_verb_decides_the_time_in_every_order(parser, goal, verb, time):
    for parts in itertools.permutations([goal, "von Bonn", "um halb drei"]):
        assert parser.parse(f"ich möchte {' '.join(parts)} {verb}").slots == {
            "reisender": "ich",
            "ankunftsort": "Ulm",
            "abfahrtsort": "Bonn",
            time: {"hour": 2, "minute": 30},
        }


def test_enquiries_as_people_type_them(parser):
    lines = Path(__file__).with_name("enquiries.txt").read_text("utf-8").splitlines()
    refused = [text for text in lines[1:] if not parser.accepts(text)]
    assert refused == ["kann ich mein Fahrrad nach Lindau mitnehmen"]


def test_the_frame_has_all_levels_and_one_verb_group(parser):
    frames = [parser.parse("ich möchte morgen nachmittag nach Dortmund fahren")]
    for frame in frames:
        frames += frame.roles.values()
    texts = {(frame.concept, frame.text) for frame in frames}
    levels = {
        "ich": "P_REISENDER S_AGENT SY_NG SY_PRON",
        "morgen nachmittag": "P_ABFAHRTSZEIT S_TIME Z_ZEITANGABE Z_ABSCHNITT",
        "nach Dortmund": "P_ANKUNFTSORT S_GOAL SY_PNG",
        "Dortmund": "SY_NG SY_NPR",
        "möchte fahren": "S_VR_FAHREN SY_VG",
        frames[0].text: "P_FAHRPLAUSK P_VR_FAHREN",
    }
    assert {(c, text) for text in levels for c in levels[text].split()} <= texts


def test_of_two_paths_through_a_word_graph_only_one_is_german(parser):
    """The wrong path is made the cheaper one here."""
    edges = [Edge(0, 1, "ich", 1), Edge(1, 2, "moechte", 1), Edge(9, 10, "ankommen", 1)]
    for nodes, words, cost in [
        ((2, 3, 4, 5, 9), "morgen frueh in Einsiedel", 9),
        ((2, 6, 7, 8, 9), "einen Zug nach Dortmund", 1),
    ]:
        links = zip(nodes, nodes[1:], words.split())
        edges += [Edge(*link, cost) for link in links]
    readings = parser.parse_lattice(Lattice(edges), nbest=10)
    assert [r.text for r in readings] == [
        "ich möchte morgen früh in Einsiedel ankommen"
    ]


def test_every_sample_has_one_destination(parser):
    for words in samples("zugauskunft", 200, seed=1):
        slots = parser.parse(words).slots
        assert isinstance(slots["ankunftsort"], str)
        assert not any(isinstance(value, list) for value in slots.values()), words
