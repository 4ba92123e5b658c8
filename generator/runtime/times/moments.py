"""The moment, or the stretch of time, that a day and a time of day name together."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import NamedTuple

from .days import DayRun, NamedDays, TimeFields, calendar_after, calendar_amount
from .zones import on_the_clock, time_after, time_between

CLOCK_SLOTS = frozenset({"hour", "daytime"})
# From hour to hour. Noon is a point.
_DAYTIME_HOURS = {
    "morning": (6, 12),
    "forenoon": (9, 12),
    "noon": (12, 12),
    "afternoon": (12, 18),
    "evening": (18, 22),
    "night": (20, 30),
    "day": (8, 18),
}


class TimeStretch(NamedTuple):
    start: datetime
    end: datetime | None = None  # None for a point


def moved_by(
    start: datetime, amounts: TimeFields, suffix: str, sign: int = 1
) -> datetime:
    """Whole days and months move the calendar, and all else is time that elapses."""
    months, days = calendar_amount(amounts, suffix, sign)
    if months or int(days):
        day = calendar_after(start.date(), months, int(days))
        start = on_the_clock(datetime.combine(day, start.time()), start)
    seconds = amounts.get("minute" + suffix, 0) * 60 + amounts.get("second" + suffix, 0)
    return time_after(start, timedelta(days - int(days), sign * seconds))


def named_stretch(
    slots: TimeFields, now: datetime, since: datetime, direction: int = 1
) -> TimeStretch:
    """What is unsaid is the first that fits from `since` on, or back from it."""
    _, days_away = calendar_amount(slots, "_offset")
    if "minute_offset" in slots or "second_offset" in slots or days_away % 1:
        if not CLOCK_SLOTS.isdisjoint(slots):
            raise ValueError("the slots name a time of day twice")
        return TimeStretch(moved_by(now, slots, "_offset"))
    days = NamedDays(slots, now.date())
    runs = days.runs(since.date(), direction)
    for stretch in _stretches(slots, runs, now):
        if days.fixed or direction < 0 or _is_open(stretch, slots, since):
            return stretch
    raise ValueError("there is no such date")


def _is_open(stretch: TimeStretch, slots: TimeFields, since: datetime) -> bool:
    """A clock time passes when it begins, and a part of the day when it ends."""
    if CLOCK_SLOTS.isdisjoint(slots) or stretch.start.date() < since.date():
        return True
    if "hour" in slots or stretch.end is None:
        return time_between(since, stretch.start) >= timedelta(0)
    return time_between(since, stretch.end) > timedelta(0)


def _stretches(
    slots: TimeFields, runs: Iterator[DayRun], now: datetime
) -> Iterator[TimeStretch]:
    def moment(day: date, after: timedelta = timedelta(0)) -> datetime:
        return on_the_clock(datetime(day.year, day.month, day.day) + after, now)

    for run in runs:
        if CLOCK_SLOTS.isdisjoint(slots):
            yield TimeStretch(
                moment(run.first), moment(run.end) if run.length > 1 else None
            )
            continue
        if run.length > 1:
            raise ValueError("the slots name a time of day, but more than one day")
        start, end = _clock_times(slots) if "hour" in slots else _daytime(slots)
        day = run.first
        if "hour" in slots and _ends_the_day(slots, moment(day, start), now):
            day = run.end
        yield TimeStretch(moment(day, start), moment(day, end) if end > start else None)


def _ends_the_day(slots: TimeFields, moment: datetime, now: datetime) -> bool:
    """Whether a small hour is that of the night after the named day."""
    if slots["hour"] >= 12 or "day" in slots:
        return False
    at_night = slots.get("daytime") in ("evening", "night")
    if slots.get("day_offset") == 0 or slots.get("occurrence") == 0:
        midnight = slots["hour"] == 0 and not slots.get("minute")
        if moment.date() == now.date() and "weekday" not in slots:
            return (at_night or midnight) and time_between(now, moment) < timedelta(0)
    return at_night and not {"day_offset", "weekday", "holiday"}.isdisjoint(slots)


def _clock_times(slots: TimeFields) -> tuple[timedelta, timedelta]:
    """The start and the end, from midnight. A point ends where it starts."""
    start = _clock_time(slots["hour"], slots.get("minute", 0), slots.get("second", 0))
    if "end_hour" not in slots:
        return start, start
    end = _clock_time(slots["end_hour"], slots.get("end_minute", 0), 0)
    end += timedelta(slots.get("end_day_offset", 0))
    # "From nine to five" stays on the dial, and "22 to 6" goes on to the next day.
    on_dial = slots["hour"] <= 12 and 0 < slots["end_hour"] <= 12
    while end <= start:
        end += timedelta(hours=12 if on_dial else 24)
    return start, end


def _clock_time(hour: int, minute: int, second: float) -> timedelta:
    if not (0 <= hour <= 24 and 0 <= minute < 60 and 0 <= second < 60):
        raise ValueError(f"there is no such time as {hour}:{minute:02}:{second:02}")
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _daytime(slots: TimeFields) -> tuple[timedelta, timedelta]:
    if slots["daytime"] not in _DAYTIME_HOURS:
        raise ValueError(f"there is no such part of the day as {slots['daytime']!r}")
    start, end = (timedelta(hours=hour) for hour in _DAYTIME_HOURS[slots["daytime"]])
    middle = (start + end) / 2
    halves = {"early": (start, middle), "late": (middle, end)}
    return halves.get(slots.get("phase", ""), (start, end))
