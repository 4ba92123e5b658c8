"""Whether slots name a point, a duration or a span, and which."""

from __future__ import annotations

from datetime import datetime, timedelta

from .days import DATE_SLOTS, NamedDays, TimeFields
from .moments import CLOCK_SLOTS, TimeStretch, moved_by, named_stretch
from .zones import time_between

_POINT_SLOTS = DATE_SLOTS | CLOCK_SLOTS | {"minute_offset", "second_offset"}
_UNIT_SECONDS = {"seconds": 1, "minutes": 60, "days": 86_400, "weeks": 7 * 86_400}
_UNIT_SECONDS |= {"months": 30 * 86_400, "years": 365 * 86_400}
_UNRESOLVED_SLOTS = {
    "every": "a time that recurs",
    "repeat": "a time that recurs",
    "also": "two times",
    "alternative": "two times",
    "question": "a question",
}
_CONTEXT_DAYS = {"day_before": -1, "same_day": 0, "day_after": 1}


def resolved_time(
    slots: TimeFields, now: datetime | None
) -> datetime | timedelta | tuple[datetime, datetime]:
    now = now or datetime.now()
    try:
        if _POINT_SLOTS.isdisjoint(slots) and "context" not in slots:
            amounts = slots.get("duration", slots)
            if not _UNIT_SECONDS.keys().isdisjoint(amounts):
                return _time_length(amounts)
        start, end = _whole_stretch(_one_time(slots), now)
    except OverflowError:
        raise ValueError("the time lies outside the years 1 to 9999") from None
    except (TypeError, AttributeError, KeyError) as error:
        raise ValueError("the slots are not those of a time network") from error
    return start if end is None else (start, end)


def _time_length(amounts: TimeFields) -> timedelta:
    units = {unit: amounts.get(unit, 0) for unit in _UNIT_SECONDS}
    if units["months"] % 12 == 0:
        units["years"] += units.pop("months") // 12
    return timedelta(seconds=sum(n * _UNIT_SECONDS[unit] for unit, n in units.items()))


def _one_time(slots: TimeFields) -> TimeFields:
    """The slots, with a day that rests on the context as an offset."""
    for name, meaning in _UNRESOLVED_SLOTS.items():
        if name in slots:
            raise ValueError(f"the slots name {meaning}")
    if slots.get("context") == "question":
        raise ValueError("the slots name a question")
    if slots.get("context") in _CONTEXT_DAYS:
        return {"day_offset": _CONTEXT_DAYS[slots["context"]], **slots}
    return slots


def _whole_stretch(slots: TimeFields, now: datetime) -> TimeStretch:
    if "from" in slots and "to" in slots:
        if not CLOCK_SLOTS.isdisjoint(slots):
            raise ValueError("the slots name a time that recurs")
        year = {"year": slots["year"]} if "year" in slots else {}
        return _from_to(_one_time(year | slots["from"]), _one_time(slots["to"]), now)
    if "within" in slots:
        sign = -1 if slots.get("occurrence") == -1 else 1
        return TimeStretch(*(now, moved_by(now, slots["within"], "s", sign))[::sign])
    start, end = _one_stretch(slots, now, now)
    if "shift" in slots:
        sign = -1 if slots.get("tendency") == "earlier" else 1
        return TimeStretch(moved_by(start, slots["shift"], "s", sign))
    if "duration" in slots:
        return TimeStretch(start, moved_by(start, slots["duration"], "s"))
    return TimeStretch(start, end)


def _one_stretch(slots: TimeFields, now: datetime, since: datetime) -> TimeStretch:
    if not _POINT_SLOTS.isdisjoint(slots):
        return named_stretch(slots, now, since)
    if slots.get("context") == "now" or "shift" in slots:
        return TimeStretch(now)
    raise ValueError("the slots name no point in time, duration or span")


def _from_to(first: TimeFields, last: TimeFields, now: datetime) -> TimeStretch:
    """The end that says more is placed first, and the other as near to it as fits."""
    if _leans_on(first, last, now):
        to = _one_stretch(last, now, now)
        start = named_stretch(first, now, to.start, -1).start
    else:
        start = _one_stretch(first, now, now).start
        to = _one_stretch(last, now, start)
        if to == TimeStretch(start):  # "from Monday to Monday"
            to = _one_stretch(last, now, moved_by(start, {"days": 1}, "s"))
    end = to.end or to.start
    if time_between(start, end) < timedelta(0):
        raise ValueError("the span ends before it begins")
    return TimeStretch(start, end)


def _leans_on(first: TimeFields, last: TimeFields, now: datetime) -> bool:
    """Whether the start takes its week, month or year from the end."""
    if DATE_SLOTS.isdisjoint(first) or NamedDays(first, now.date()).fixed:
        return False
    if "month" in first or "holiday" in first:
        return "year" in last or "year_offset" in last
    if "day" in first:
        return "month" in last or "month_offset" in last
    return "week_offset" in last
