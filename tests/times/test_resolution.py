"""`resolve_time`, against dateutil and against a search minute by minute."""

import random
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest
from dateutil import easter, rrule, tz
from dateutil.relativedelta import relativedelta

from aslgen import resolve_time

NOW = datetime(2027, 3, 10, 11, 15)  # a Wednesday
ZONES = ["Europe/Berlin", "America/New_York", "Australia/Lord_Howe", "America/Santiago"]


def moments(count, seed):
    """Half of them lie at the end of a month."""
    rng = random.Random(seed)
    for _ in range(count):
        now = datetime(2020, 1, 1) + timedelta(minutes=rng.randrange(6_000_000))
        yield rng, now + relativedelta(day=rng.choice([now.day, rng.randint(28, 31)]))


def midnight(moment):
    return moment.replace(hour=0, minute=0)


def near_changes(zone):
    """Every half hour around the zone's changes of offset in a year."""
    start = datetime(2027, 1, 1, tzinfo=timezone.utc)
    for day in range(365):
        a, b = ((start + timedelta(day + n)).astimezone(zone) for n in (0, 1))
        if a.utcoffset() != b.utcoffset():
            for step in range(-24, 72):
                yield (start + timedelta(day, minutes=30 * step)).astimezone(zone)


def test_offsets_move_the_calendar_as_relativedelta_does():
    for rng, now in moments(500, 1):
        units = rng.sample(["year", "month", "week", "day"], rng.randint(1, 3))
        amounts = {unit: rng.randint(-14, 14) for unit in units}
        slots = {f"{unit}_offset": n for unit, n in amounts.items()}
        step = relativedelta(**{f"{unit}s": n for unit, n in amounts.items()})
        assert resolve_time(slots, now) == midnight(now) + step, (slots, now)


def test_what_is_unsaid_is_the_next_that_rrule_finds():
    for rng, now in moments(400, 2):
        day, month, weekday = rng.randint(1, 31), rng.randint(1, 12), rng.randrange(7)
        nth, short = rng.choice([-1, 1, 2, 5]), min(day, 29)
        slots, rule = rng.choice(
            [
                ({"day": day}, {"bymonthday": day}),
                (
                    {"day": short, "month": month},
                    {"bymonthday": short, "bymonth": month},
                ),
                ({"weekday": weekday + 1}, {"byweekday": weekday}),
                (
                    {"weekday": weekday + 1, "nth": nth, "month": month},
                    {"byweekday": rrule.weekday(weekday, nth), "bymonth": month},
                ),
            ]
        )
        hour = rng.choice([None, rng.randrange(24)])
        slots |= {} if hour is None else {"hour": hour, "minute": 0}
        start = midnight(now) if hour is None else now
        found = rrule.rrule(rrule.MONTHLY, start, byhour=hour or 0, byminute=0, **rule)
        assert resolve_time(slots, now) == found[0], (slots, now)


def test_easter():
    for year in range(1583, 4100):
        slots = {"holiday": "Easter", "year": year}
        assert resolve_time(slots, NOW).date() == easter.easter(year)


@pytest.mark.parametrize("name", ZONES)
@pytest.mark.parametrize("library", [ZoneInfo, tz.gettz])
def test_across_summer_time(name, library):
    zone, oracle = library(name), tz.gettz(name)
    nows = list(near_changes(zone))
    assert nows
    for now in nows:
        later = resolve_time({"minute_offset": 150}, now)
        assert (later.timestamp() - now.timestamp(), later.tzinfo) == (9000, zone)
        for hour, minute in [(0, 0), (1, 45), (2, 15), (8, 0), (23, 30)]:
            clock = {"hour": hour, "minute": minute}
            wall = now.replace(tzinfo=oracle, fold=0, **clock)
            tomorrow = tz.resolve_imaginary(wall + timedelta(1))
            found = resolve_time({"day_offset": 1, **clock}, now)
            assert (found.timestamp(), found.tzinfo) == (tomorrow.timestamp(), zone)
            today = [tz.resolve_imaginary(wall), tz.enfold(tz.resolve_imaginary(wall))]
            ahead = [t for t in [*today, tomorrow] if t.timestamp() >= now.timestamp()]
            assert resolve_time(clock, now).timestamp() == ahead[0].timestamp()


@pytest.mark.parametrize(
    ("slots", "length"),
    [
        ({"duration": {"minutes": 90}}, timedelta(hours=1.5)),
        ({"weeks": 1, "days": 2, "seconds": 0.5}, timedelta(9, 0.5)),
        ({"months": 18}, timedelta(540)),
        ({"months": 24}, timedelta(730)),
        ({"years": 0.5}, timedelta(182.5)),
    ],
)
def test_durations(slots, length):
    assert resolve_time(slots, NOW) == length


@pytest.mark.parametrize(
    "slots",
    [
        {},
        {"room": "hall"},
        {"tendency": "early"},
        {"context": "question", "day_offset": 1},
        {"weekday": 1, "repeat": 1},
        {"every": {"days": 1}, "hour": 8},
        {"day_offset": 0, "alternative": {"day_offset": 1}},
        {"day": 29, "month": 2, "year": 2027},
        {"day": 31, "month": 4},
        {"day": 1, "month": 13},
        {"weekday": 8},
        {"hour": 25},
        {"hour": "seven"},
        {"from": "Ulm", "to": "Bonn"},
        {"month": 5, "hour": 8},
        {"month": 5, "weekday": 1},
        {"day_type": "holiday"},
        {"holiday": "Festivus"},
        {"day_offset": 10**9},
        {"year_offset": 9000},
        {"duration": {"years": 10**9}},
        {"from": {"day_offset": 1}, "to": {"day_offset": -1}},
    ],
    ids=str,
)
def test_what_names_no_time(slots):
    with pytest.raises(ValueError, match="slots|no such|not known|year|span|month"):
        resolve_time(slots, NOW)


def test_now_is_the_present_unless_it_is_given():
    assert abs(resolve_time({"context": "now"}) - datetime.now()) < timedelta(minutes=1)
