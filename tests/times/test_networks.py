"""From text to dates, through the two time networks."""

import calendar
from collections import Counter
from contextlib import suppress
from datetime import date, datetime, timedelta
from pathlib import Path

import pytest
from german_support import german as shipped
from german_support import samples, table
from num2words import num2words
from support import NETS, ROOT, needs_data, run

from aslgen import resolve_time
from aslgen.network.loading import read_network
from aslgen.source.report import Report

NOW = datetime(2027, 3, 10, 11, 15)
each_network = pytest.mark.parametrize("name", ["english", "zeitangaben"])

# Model-labelled: the same thing has the same slots in both languages.
TRANSLATIONS = {
    "tomorrow at 14:30": "morgen um 14:30",
    "this evening at half past seven": "heute Abend um halb acht",
    "on the third of October 2027": "am 3.10.2027",
    "next Friday": "nächsten Freitag",
    "Monday next week": "nächste Woche Montag",
    "in two hours": "in zwei Stunden",
    "three days ago": "vor drei Tagen",
    "for 90 seconds": "für 90 Sekunden",
    "at least two years": "mindestens zwei Jahre",
    "between eight and ten": "zwischen acht und zehn",
    "the end of next month": "Ende nächsten Monats",
    "the last Friday in May": "am letzten Freitag im Mai",
    "within three days": "innerhalb von drei Tagen",
    "every other week": "jede zweite Woche",
    "by Friday": "bis Freitag",
}
NO_TIMES = {
    "english": "7; 15; 4.22; 9-5; 25:00; 7:60; 13 am; 8am in the evening; Feb 30; 4/31;"
    " 13/13/2027; nine to five; the 32nd; in 5 minutes at 3pm; Friday 9; 3/4-2027",
    "zeitangaben": "15; 25:00; 24:30; 14:60; 31.4.; 32.1.; 3.13.2027; 20:00 morgens",
}
# In 2027; model-labelled.
HOLIDAYS = """
Martin Luther King Day: month=1 day=18
Presidents Day: month=2 day=15
Ash Wednesday: month=2 day=10
Good Friday: month=3 day=26
Mother's Day: month=5 day=9
Ascension Day: month=5 day=6
Whit Monday: month=5 day=17
Memorial Day: month=5 day=31
Father's Day: month=6 day=20
Labor Day: month=9 day=6
Columbus Day: month=10 day=11
Thanksgiving: month=11 day=25
Black Friday: month=11 day=26
"""


def shown(value):
    if isinstance(value, timedelta):
        return str(value)
    ends = value if isinstance(value, tuple) else [value]
    return " / ".join(str(e).removesuffix(":00").removesuffix(" 00:00") for e in ends)


def value_of(name, text, now=NOW):
    return resolve_time(shipped(name).parser.parse(text).slots, now)


@each_network
def test_values(name):
    lines = Path(__file__).with_name(f"{name}.txt").read_text("utf-8").splitlines()
    expected = dict(line.split(" = ") for line in lines[1:])
    assert {text: shown(value_of(name, text)) for text in expected} == expected


@each_network
def test_what_is_no_time(name):
    assert list(filter(shipped(name).parser.accepts, NO_TIMES[name].split(";"))) == []


@pytest.mark.parametrize(("english", "german"), TRANSLATIONS.items())
def test_both_languages_have_the_same_slots(english, german):
    slots = shipped("zeitangaben").parser.parse(german).slots
    assert shipped("english").parser.parse(english).slots == slots


def test_every_day_of_a_leap_year():
    for day in (date(2028, 1, 1) + timedelta(n) for n in range(366)):
        spelled = num2words(day.day, to="ordinal")
        month = calendar.month_name[day.month]
        texts = [f"{day:%m/%d/%Y}", f"{month} {spelled}, 2028", f"{day:%d.%m.%y}"]
        found = [value_of("english", text) for text in [*texts, str(day)]]
        texts = [f"{day:%d.%m.%Y}", f"{day.day}.{day.month}.", str(day)]
        found += [value_of("zeitangaben", t, datetime(2028, 1, 1)) for t in texts]
        assert {moment.date() for moment in found} == {day}


def test_the_clock_all_day():
    for moment in (NOW + timedelta(minutes=n) for n in range(0, 1440, 7)):
        texts = [f"{moment:%H:%M}", f"{moment:%I:%M%p}", f"at {moment:%I.%M %p}"]
        found = [value_of("english", text) for text in texts]
        texts = [f"{moment:%H:%M}", f"{moment.hour}.{moment:%M} Uhr"]
        assert {*found, *(value_of("zeitangaben", text) for text in texts)} == {moment}


def test_holidays_on_a_weekday():
    for text, day in table(HOLIDAYS):
        assert value_of("english", f"{text} 2027") == datetime(2027, **day)


@each_network
def test_every_holiday_has_a_date_with_its_weekday(name):
    classes = read_network(NETS / f"{name}.ern", Report()).classes.values()
    readings = [r for c in classes for listed in c.entries.values() for r in listed]
    holidays = [r for r in readings if "holiday" in r and "day_type" not in r]
    assert len(holidays) > 20
    for reading in holidays:
        slots = {attribute: values[0] for attribute, values in reading.items()}
        day = resolve_time(slots | {"date_relation": "before"}, NOW)
        assert day == resolve_time(slots, NOW)
        assert NOW.date() <= day.date() < date(2028, 3, 20)
        assert slots.get("weekday", day.isoweekday()) == day.isoweekday()


@each_network
def test_samples_resolve_or_are_refused(name):
    resolved = 0
    for words in samples(name, 400, seed=2):
        slots = shipped(name).parser.parse(words).slots
        assert "[" not in str(slots), words
        with suppress(ValueError):
            value = resolve_time(slots, NOW)
            assert not isinstance(value, tuple) or value[0] <= value[1], words
            resolved += 1
    assert resolved > 150


def test_english_has_one_reading():
    result = run("check", NETS / "english.ern", "--limit", 150)
    assert (result.exit_code, result.stderr) == (0, "")


@needs_data
@pytest.mark.parametrize(
    ("language", "name"), [("en", "english"), ("de", "zeitangaben")]
)
def test_the_public_cases(language, name, monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    from benchmarks.times import cases_of, our_answer, verdict

    cases = cases_of(language)
    counts = Counter(verdict(c, our_answer(shipped(name).parser, c)) for c in cases)
    assert counts["right"] >= 0.9 * len(cases)
    assert counts["wrong"] <= 0.02 * len(cases)
