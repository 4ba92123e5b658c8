"""Wall-clock time and elapsed time in the zone of a given moment.

Python adds and compares aware times of one zone by their wall clocks, which is wrong
across a change of offset. All here goes through UTC, and asks of a zone only what
`astimezone` does, so it holds for zoneinfo, dateutil and pytz alike.
"""

from __future__ import annotations

from datetime import datetime, timedelta, timezone


def time_between(start: datetime, end: datetime) -> timedelta:
    if start.utcoffset() is None:
        return end - start
    return end.astimezone(timezone.utc) - start.astimezone(timezone.utc)


def time_after(start: datetime, elapsed: timedelta) -> datetime:
    if start.utcoffset() is None:
        return start + elapsed
    return (start.astimezone(timezone.utc) + elapsed).astimezone(start.tzinfo)


def on_the_clock(wall: datetime, now: datetime) -> datetime:
    """The moment at which clocks in the zone of `now` show this time.

    A time that they skip moves on by the gap. Of one that they show twice it is the
    first, unless `now` lies between the two.
    """
    if now.utcoffset() is None:
        return wall
    utc = wall.replace(tzinfo=timezone.utc)
    # The readings under the offsets of the day before and of the day after.
    first, second = (
        (utc - _zone_offset(utc + timedelta(days), now)).astimezone(now.tzinfo)
        for days in (-1, 1)
    )
    if second.replace(tzinfo=None) != wall:
        return first
    passed = time_between(now, first) < timedelta(0) <= time_between(now, second)
    return second if passed or first.replace(tzinfo=None) != wall else first


def _zone_offset(moment: datetime, now: datetime) -> timedelta:
    return moment.astimezone(now.tzinfo).utcoffset() or timedelta(0)
