"""nets/zeitangaben.ern. The expected slots are model-labelled."""

import calendar
import itertools
import re

import pytest
from german_support import german, samples, table
from support import NETS, ROOT

from aslgen.extraction.extract import Extraction
from aslgen.network.loading import read_network
from aslgen.source.report import Report

# The examples in the two descriptions of the original networks.
ORIGINAL = """
um zehn Uhr: hour=10 minute=0
um halb drei: hour=2 minute=30
um zehn: hour=10 minute=0
um neun Uhr: hour=9 minute=0
dreizehn Uhr: hour=13 minute=0
morgen vor sieben Uhr abends: day_offset=1 relation=before daytime=evening \
    hour=19 minute=0
heute: day_offset=0
ungefähr um elf Uhr: precision=about hour=11 minute=0
morgen früh: day_offset=1 daytime=morning
morgen nachmittag: day_offset=1 daytime=afternoon
irgendwann heute nachmittag: context=any day_offset=0 daytime=afternoon
in drei Wochen am Donnerstag nachmittag: week_offset=3 weekday=4 daytime=afternoon
besonders kurz: length=short
so kurz: length=short
so kurz wie möglich: length=short
so lang wie möglich: length=long
am zehnten Oktober um drei Uhr: day=10 month=10 hour=3 minute=0
alle dreißig Minuten möglichst früh: every.minutes=30 tendency=early degree=most
in fünf Minuten: minute_offset=5
am dritten Oktober: day=3 month=10
ungefähr um 4 Uhr: precision=about hour=4 minute=0
etwa um 3 Uhr: precision=about hour=3 minute=0
um 13 25: hour=13 minute=25
13 25: hour=13 minute=25
um 15 Uhr 4: hour=15 minute=4
um 15 9: hour=15 minute=9
15 Null 9: hour=15 minute=9
15 Uhr 53: hour=15 minute=53
Um 14 Uhr 8: hour=14 minute=8
ab 29sten: day=29 date_relation=from
seit einer Woche: week_offset=-1 date_relation=since
noch:
erst noch:
schon noch:
wann: context=question
wieviel Uhr: question=time
um wieviel Uhr: question=time
von wieviel Uhr: question=time
für morgen: day_offset=1
für feiertags: day_type=holiday repeat=1
für den nächsten Montag: weekday=1 occurrence=1
am kommenden Wochenende: day_type=weekend occurrence=1
zum Osterwochenende: day_type=weekend holiday=Ostern
in der Früh: daytime=morning
"""

AT_THE_COUNTER = """
um ein Uhr: hour=1 minute=0
um eins: hour=1 minute=0
fünfzehn Uhr null neun: hour=15 minute=9
null Uhr fünf: hour=0 minute=5
viertel vor eins: hour=12 minute=45
dreiviertel acht: hour=7 minute=45
viertel acht: hour=7 minute=15
fünf nach halb drei: hour=2 minute=35
zehn Minuten vor acht Uhr: hour=7 minute=50
kurz vor acht: hour=8 minute=0 relation=before precision=about
spätestens um acht: hour=8 minute=0 relation=until
um Mitternacht: hour=0 minute=0
um acht Uhr abends: hour=20 minute=0 daytime=evening
um halb eins nachts: hour=0 minute=30 daytime=night
um ein Uhr mittags: hour=13 minute=0 daytime=noon
um zwölf Uhr mittags: hour=12 minute=0 daytime=noon
Heute Abend um halb acht.: day_offset=0 daytime=evening hour=19 minute=30
um acht Uhr heute abend: day_offset=0 daytime=evening hour=20 minute=0
am Freitagabend gegen acht: weekday=5 daytime=evening hour=20 minute=0 precision=about
am späten Nachmittag um fünf: daytime=afternoon phase=late hour=17 minute=0
übermorgen früh: day_offset=2 daytime=morning
gestern abend: day_offset=-1 daytime=evening
in der Nacht zum Montag: weekday=7 daytime=night
nächste Woche Montag: week_offset=1 weekday=1
morgen in acht Tagen: day_offset=1 week_offset=1
am Montag, dem 3. Oktober: weekday=1 day=3 month=10
am dritten zehnten: day=3 month=10
bis spätestens Freitag: weekday=5 date_relation=until
an Heiligabend: holiday=Heiligabend day=24 month=12
am Montag nach Ostern: weekday=1 holiday=Ostern date_relation=after
Ende nächster Woche: week_offset=1 part=end
Anfang Mai: month=5 part=begin
zwischen acht und zehn Uhr: hour=8 minute=0 end_hour=10 end_minute=0
zwischen halb acht und acht: hour=7 minute=30 end_hour=8 end_minute=0
abends von acht bis zehn: hour=20 minute=0 end_hour=22 end_minute=0 daytime=evening
von Montag bis Freitag: from.weekday=1 to.weekday=5 to.date_relation=until
zwischen dem dritten und fünften Mai: from.day=3 to.day=5 to.month=5
zwischen heute und dem fünften: from.day_offset=0 to.day=5
zwischen gestern und heute: from.day_offset=-1 to.day_offset=0
an Werktagen: day_type=workday
zwischen Ostern und Pfingsten: from.holiday=Ostern to.holiday=Pfingsten
in anderthalb Stunden: minute_offset=90
in einer halben Stunde: minute_offset=30
eine Stunde später: shift.minutes=60 tendency=later
ab Montag für drei Tage: weekday=1 date_relation=from duration.days=3
täglich um acht: every.days=1 hour=8 minute=0
jeden zweiten Montag: weekday=1 repeat=2
so früh wie möglich: tendency=early degree=most
heute noch: day_offset=0
ab sofort: context=now context_relation=from
gegen achtzehn: hour=18 minute=0 precision=about
um welche Zeit: question=time
zweimal pro Woche: times=2 every.weeks=1
immer montags um acht: weekday=1 repeat=1 hour=8 minute=0
jeden ersten Montag im Monat: nth=1 weekday=1 repeat=1
am letzten Freitag im Mai: nth=-1 weekday=5 month=5
am Samstag und Sonntag: weekday=6 also.weekday=7
heute oder morgen: day_offset=0 alternative.day_offset=1
vorige Woche: week_offset=-1
am Ende des Monats: month_offset=0 part=end
höchstens zwei Stunden: duration.minutes=120 duration.bound=most
eine Stunde und zehn Minuten: duration.minutes=70
innerhalb der nächsten drei Tage: within.days=3
zum Vatertag: weekday=4 holiday=Himmelfahrt
"""

WRONG = """neun um Uhr; möglich so kurz wie; um fünfundzwanzig Uhr; um 25 Uhr;
um dreißig; halb fünfzehn; halb null; zehn Uhr sechzig; vierundzwanzig Uhr zehn;
um eins Uhr; um ein; halb ein; um zwanzig Uhr morgens; um zwei Uhr abends;
am zweiunddreißigsten Mai; am dritte Oktober; ab der dritten Mai; am nächste Montag;
nächsten Woche; am Woche; am nächsten Nacht; in einem Woche; in drei Tage;
in zwei Minute; für drei Tagen; morgen morgen; seit morgen; zwischen zehn und acht Uhr;
zwischen acht bis zehn Uhr; von Montag und Freitag; um acht um neun; heute übermorgen;
stündlich um acht; zwischen heute und fünften Mai; Werktagen; dann Feiertagen;
und gestern; zwischen gestern; heute oder heute; am Ende Mai; morgens um zwanzig"""

BY_CONCEPT = {
    "SY_ZEITKONST": "am Montag",
    "SY_TYP_ANGABE": "morgen um acht",
    "SY_TYP_SPANNE": "alle dreißig Minuten möglichst früh",
    "SY_TYP_DATUM": "am zehnten Oktober um drei Uhr",
    "SY_TYP_DAT": "am Montag dem dritten Oktober",
    "SY_ZEIT_DAT": "am dritten Oktober",
    "SY_ZEIT_DAU": "so lang wie möglich",
    "SY_ZEIT_DTG": "Anfang Mai",
    "SY_ZEIT_ITV": "stündlich",
    "SY_ZEIT_KTX": "ab wann",
    "SY_ZEIT_SES": "erst noch",
    "SY_ZEIT_TAG": "für den nächsten Montag",
    "SY_ZEIT_TDZ": "möglichst früh",
    "SY_ZEIT_TZT": "am Nachmittag",
    "SY_ZEIT_UHR": "vor sieben Uhr abends",
    "SY_SIM_UHR": "um zehn",
    "SY_ZEIT_WOC": "in der nächsten Woche",
    "SY_ZEIT_WUHR": "um wieviel Uhr",
    "SY_ZEIT_ZEH": "in fünf Minuten",
}
CLASSES = "ADJU ADV NOMEN ORDZAHL PRAEP VGLPAR WADV WDET ZAHLWORT"

UNITS = """null eins zwei drei vier fünf sechs sieben acht neun zehn elf zwölf dreizehn
vierzehn fünfzehn sechzehn siebzehn achtzehn neunzehn"""
TENS = "zwanzig dreißig vierzig fünfzig sechzig"
MONTHS = """Januar Februar März April Mai Juni Juli August September Oktober November
Dezember"""


def spelled(number):
    if number < 20:
        return UNITS.split()[number]
    unit = UNITS.split()[number % 10].replace("eins", "ein") + "und"
    return unit * bool(number % 10) + TENS.split()[number // 10 - 2]


@pytest.fixture(scope="module")
def parser():
    return german("zeitangaben").parser


@pytest.mark.parametrize(("text", "slots"), table(ORIGINAL) + table(AT_THE_COUNTER))
def test_slots(parser, text, slots):
    assert parser.parse(text).slots == slots


@pytest.mark.parametrize("text", [text.strip() for text in WRONG.split(";")])
def test_what_is_not_german(parser, text):
    assert not parser.accepts(text)


def clock(parser, text):
    slots = parser.parse(text).slots if parser.accepts(text) else None
    return slots and (slots["hour"], slots["minute"])


def test_every_time_of_the_timetable(parser):
    for hour, minute in itertools.product(range(27), range(61)):
        valid = (hour < 24 and minute < 60) or (hour, minute) == (24, 0)
        name = "ein" if hour == 1 else spelled(hour)
        text = f"um {name} Uhr {spelled(minute) if minute else ''}"
        assert clock(parser, text) == ((hour, minute) if valid else None), text


def test_every_time_of_the_dial(parser):
    offsets = {"halb": -30, "viertel vor": -15, "viertel nach": 15, "zehn nach": 10}
    offsets |= {"dreiviertel": -15, "fünf vor halb": -35, "zwanzig Minuten vor": -20}
    for (words, offset), named in itertools.product(offsets.items(), range(15)):
        hour, minute = divmod((named * 60 + offset) % 720, 60)
        expected = (hour or 12, minute) if 1 <= named <= 12 else None
        assert clock(parser, f"um {words} {spelled(named)}") == expected


def test_every_date_of_a_leap_year(parser):
    stems = {1: "ers", 3: "drit", 7: "sieb", 8: "ach"}
    months = enumerate(MONTHS.split(), 1)
    for (month, name), day in itertools.product(months, range(1, 33)):
        stem = stems.get(day) or spelled(day) + "s" * (day >= 20)
        for text in (f"am {stem}ten {name}", f"der {day}. {month}."):
            if day <= calendar.monthrange(2028, month)[1]:
                assert parser.parse(text).slots == {"day": day, "month": month}
            else:
                assert not parser.accepts(text)


@pytest.mark.parametrize(("goal", "text"), BY_CONCEPT.items())
def test_each_original_concept_is_a_goal(goal, text):
    frame = german("zeitangaben", goal).parser.parse(text)
    assert frame.concept == goal or goal == "SY_ZEITKONST"


@pytest.mark.parametrize("goal", ["SY_ZEIT_DAU", "SY_ZEIT_UHR", "SY_ZEITKETTE"])
def test_the_manual_has_the_current_sizes(goal):
    grammar = german("zeitangaben", goal).grammar
    row = re.search(rf"`{goal}`.*", (ROOT / "docs" / "networks.md").read_text("utf-8"))
    sizes = map(len, (grammar.rules, grammar.nonterminals, grammar.terminals))
    assert re.findall(r"/ ([\d,]+)", row[0]) == [f"{size:,}" for size in sizes]


def test_the_original_classes_and_word_numbers(parser):
    report = Report()
    network = read_network(NETS / "zeitangaben.ern", report)
    for name in CLASSES.split():
        assert Extraction(network, f"SY_{name}", report).grammar().rules
    assert len(parser.WORDS) >= 167
    assert parser.yyparse([370, 4169, 368, 286]) == 0
    assert (parser.WORDS["Uhr"], parser.WORDS["noch"]) == (124, 375)


BREACHES = re.compile(
    r"\b(am|im|vom|zum|dem|den|des|diese[mns]|jede[mns]|eine[mn]) (\w+en )?"
    r"(Woche|Nacht|Stunde|Minute)\b"
    r"|\b(der|die|dieser?|jede|einer?) (?!Woche )(\w+en? )?"
    r"(Montag|Tag|Monat|Jahr|Wochenende)\b"
    r"|\b(am|im|vom|zum|dem|den) (nächst|kommend|letzt|dritt|zehnt)e[mrs]?\b"
    r"|\b(in|vor|seit) \w+ (Tage|Monate)\b|\bfür \w+ (Tagen|Monaten)\b|\beins Uhr"
)


def test_samples_agree_and_have_usable_values(parser):
    ranges = {"hour": range(25), "minute": range(60), "day": range(1, 32)}
    ranges |= {"month": range(1, 13), "weekday": range(1, 8), "end_hour": range(25)}
    for words in samples("zeitangaben", 600, seed=1):
        assert not BREACHES.search(" ".join(words)), words
        slots = parser.parse(words).slots
        assert not any(isinstance(value, list) for value in slots.values()), words
        assert all(slots[name] in ranges[name] for name in slots.keys() & ranges), words
