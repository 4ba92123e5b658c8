"""The days that slots name.

The largest thing that is said has a cycle: a month or a holiday comes once a year, a
day's number once a month, a weekday once a week. Slots pick at most one run of days
from each cycle. A year or an offset says which cycle is meant, and an occurrence counts
cycles from today. Otherwise all are candidates, and the caller takes the first to fit.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from itertools import islice
from typing import Any, NamedTuple

from .holidays import HOLIDAYS_WITH_WEEKDAY, holiday_in, weekday_from

TimeFields = Mapping[str, Any]
# By cycle: the slots that say which one is meant.
_CYCLE_ANCHORS = {
    "year": ("year", "year_offset"),
    "month": ("month_offset",),
    "week": ("week_offset", "day_offset"),
    "day": ("day_offset", "week_offset", "month_offset", "year_offset"),
}
DATE_SLOTS = frozenset(
    {"year", "month", "day", "weekday", "holiday", "day_type", *_CYCLE_ANCHORS["day"]}
)
# A Friday the 13th can be 14 months away, and a 29 February 8 years.
_MAX_CYCLES = 120


class DayRun(NamedTuple):
    first: date
    length: int = 1

    @property
    def end(self) -> date:
        """The day after the last."""
        return self.first + timedelta(self.length)


def calendar_after(day: date, months: int, days: int = 0) -> date:
    """Months first, stopping at the end of one that is too short, and then days."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    last = _month_run(year, month + 1).length
    return date(year, month + 1, min(day.day, last)) + timedelta(days)


def calendar_amount(amounts: TimeFields, suffix: str, sign: int = 1) -> tuple[int, Any]:
    """Whole months, and days, from slots such as `weeks` or `week_offset`."""
    years, months, weeks, days = (
        sign * amounts.get(unit + suffix, 0)
        for unit in ("year", "month", "week", "day")
    )
    months += 12 * years
    return int(months), (months - int(months)) * 30 + weeks * 7 + days


class NamedDays:
    """`fixed` says whether the slots leave no choice."""

    def __init__(self, slots: TimeFields, today: date) -> None:
        self._slots, self._today = slots, today
        self._cycle = _cycle_of(slots)
        self._anchored = any(name in slots for name in _CYCLE_ANCHORS[self._cycle])
        self._count = slots.get("weekday_offset", slots.get("occurrence"))
        # "This morning" is today's, but "this Friday" is one to come.
        counted = self._count is not None if self._cycle == "day" else self._count
        self.fixed = self._anchored or bool(counted)

    def runs(self, since: date, direction: int = 1) -> Iterator[DayRun]:
        """The one that is fixed, else those from `since` on, or back from it."""
        if not self.fixed:
            runs = self._runs_from(since, direction)
        else:
            runs = filter(None, [self._fixed_run()])
        if "distance" not in self._slots or "holiday" in self._slots:
            return runs
        return (_beside(run.first, self._slots) for run in runs)

    def _fixed_run(self) -> DayRun | None:
        slots, today, count = self._slots, self._today, self._count
        if self._anchored:
            months, days = calendar_amount(slots, "_offset")
            months += 12 * (slots.get("year", today.year) - today.year)
            return self._pick(calendar_after(today, months, int(days)))
        if not count:
            return self._pick(today)
        if (
            self._cycle == "week"
            and count > 0
            and {"weekday", "occurrence"} <= {*slots}
        ):
            return self._pick(today + timedelta(weeks=count))
        runs = self._runs_from(today, 1 if count > 0 else -1)
        others = (run for run in runs if not run.first <= today < run.end)
        return next(islice(others, abs(count) - 1, None), None)

    def _runs_from(self, since: date, direction: int) -> Iterator[DayRun]:
        slots = self._slots
        months = {"year": 12, "month": 1}.get(self._cycle, 0)
        days = {"week": 7, "day": 1}.get(self._cycle, 0)
        # A weekday tells that this month's "Saturday the 23rd" is meant, even if past.
        checked = self._cycle == "month" and "weekday" in slots and "day" in slots
        # A day beside a holiday can lie in another year.
        for cycle in range(-direction, _MAX_CYCLES * direction, direction):
            run = self._pick(calendar_after(since, cycle * months, cycle * days))
            if run is None:
                continue
            reached = run.end > since if direction > 0 else run.first <= since
            if reached or (checked and cycle == 0 and since == self._today):
                yield run

    def _pick(self, day: date) -> DayRun | None:
        """What the slots name in the cycle that holds this day."""
        slots = self._slots
        if "holiday" in slots:
            if "day" in slots:
                return _beside(date(day.year, slots["month"], slots["day"]), slots)
            return _beside(holiday_in(slots["holiday"], day.year), slots)
        if self._cycle == "day":
            rests = slots.get("day_type") == "workday" and day.isoweekday() > 5
            return None if rests else DayRun(day)
        if self._cycle == "week":
            return _in_week(day, slots)
        if self._cycle == "month" or "month" in slots:
            return _in_month(_month_run(day.year, slots.get("month", day.month)), slots)
        first, end = {"begin": (0, 4), "middle": (4, 8), "end": (8, 12)}.get(
            slots.get("part", ""), (0, 12)
        )
        start, stop = (calendar_after(date(day.year, 1, 1), n) for n in (first, end))
        return DayRun(start, (stop - start).days)


def _cycle_of(slots: TimeFields) -> str:
    kind = slots.get("day_type")
    if kind == "holiday" or (
        kind == "workday" and not {"occurrence", "nth"} & {*slots}
    ):
        raise ValueError(f"the slots do not say which {kind} is meant")
    if slots.get("weekday", 1) not in range(1, 8):
        raise ValueError(f"there is no such weekday as {slots['weekday']!r}")
    if {"year", "month", "holiday"} & {*slots}:
        return "year"
    if "day" in slots or "nth" in slots:
        return "month"
    if "part" in slots:
        return next((c for c in ("year", "week") if f"{c}_offset" in slots), "month")
    return "week" if "weekday" in slots or kind == "weekend" else "day"


def _month_run(year: int, month: int) -> DayRun:
    first = date(year, month, 1)
    return DayRun(first, ((first + timedelta(31)).replace(day=1) - first).days)


def _in_week(day: date, slots: TimeFields) -> DayRun | None:
    monday = day - timedelta(day.weekday())
    if "weekday" in slots:
        named = monday + timedelta(slots["weekday"] - 1)
        return None if "day_offset" in slots and named != day else DayRun(named)
    first, length = {"begin": (0, 2), "middle": (2, 2), "end": (4, 3)}.get(
        slots.get("part", ""), (5, 2)
    )
    return DayRun(monday + timedelta(first), length)


def _in_month(month: DayRun, slots: TimeFields) -> DayRun | None:
    kind, weekday = slots.get("day_type", ""), slots.get("weekday", 0)
    if "day" in slots:
        day = month.first + timedelta(slots["day"] - 1)
        fits = "month" in slots or weekday in (0, day.isoweekday())
        return DayRun(day) if fits and month.first <= day < month.end else None
    if "nth" in slots:
        kinds = {"weekend": (6,), "workday": range(1, 6), "any": range(1, 8)}
        days = [month.first + timedelta(n) for n in range(month.length)]
        days = [day for day in days if day.isoweekday() in kinds.get(kind, (weekday,))]
        nth = slots["nth"]
        if not 0 < abs(nth) <= len(days):
            return None
        return DayRun(days[nth - (nth > 0)], 2 if kind == "weekend" else 1)
    if weekday or kind:
        raise ValueError("the slots do not say which day of the month is meant")
    first, end = {"begin": (0, 10), "middle": (10, 20), "end": (20, month.length)}.get(
        slots.get("part", ""), (0, month.length)
    )
    return DayRun(month.first + timedelta(first), end - first)


def _beside(day: date, slots: TimeFields) -> DayRun:
    """The day itself, or that which `date_relation` places before or after it."""
    sign = {"before": -1, "after": 1}.get(slots.get("date_relation", ""), 0)
    if "distance" in slots:
        return DayRun(day + timedelta(sign * slots["distance"]))
    if slots.get("day_type") == "weekend":
        start = {-1: -8, 0: -2, 1: 1}[sign]
        return DayRun(weekday_from(day + timedelta(start), 6), 2)
    weekday = slots.get("weekday")
    if sign and weekday and slots["holiday"] not in HOLIDAYS_WITH_WEEKDAY:
        return DayRun(weekday_from(day + timedelta(1 if sign > 0 else -7), weekday))
    return DayRun(day)
