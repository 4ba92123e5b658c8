"""The dates of holidays, under the names that the time networks give them."""

from __future__ import annotations

from datetime import date, timedelta

# Month and day. The networks give most fixed holidays their `month` and `day` too.
_FIXED_HOLIDAYS = {"Neujahr": (1, 1), "Weihnachten": (12, 25), "Silvester": (12, 31)}
# Days from Easter. These come with their own `weekday`, as in "vor Karfreitag". Beside
# any other holiday, a `weekday` names another day, as in "am Freitag vor Ostern".
HOLIDAYS_WITH_WEEKDAY = {
    "Rosenmontag": -48,
    "Aschermittwoch": -46,
    "Gründonnerstag": -3,
    "Karfreitag": -2,
    "Karsamstag": -1,
    "Ostersonntag": 0,
    "Ostermontag": 1,
    "Himmelfahrt": 39,
    "Pfingstsonntag": 49,
    "Pfingstmontag": 50,
    "Fronleichnam": 60,
}
_DAYS_FROM_EASTER = {
    **HOLIDAYS_WITH_WEEKDAY,
    "Ostern": 0,
    "Pfingsten": 49,
    "Shrove Tuesday": -47,
    "Ash Wednesday": -46,
    "Palm Sunday": -7,
    "Maundy Thursday": -3,
    "Good Friday": -2,
    "Holy Saturday": -1,
    "Easter": 0,
    "Easter Monday": 1,
    "Ascension Day": 39,
    "Pentecost": 49,
    "Whit Monday": 50,
}
# The month, the earliest day that it can be, and its weekday.
_WEEKDAY_HOLIDAYS = {
    "Martin Luther King Day": (1, 15, 1),
    "Presidents' Day": (2, 15, 1),
    "Mother's Day": (5, 8, 7),
    "Memorial Day": (5, 25, 1),
    "Father's Day": (6, 15, 7),
    "Labor Day": (9, 1, 1),
    "Columbus Day": (10, 8, 1),
    "Thanksgiving": (11, 22, 4),
    "Black Friday": (11, 23, 5),
}


def holiday_in(name: str, year: int) -> date:
    if name in _FIXED_HOLIDAYS:
        return date(year, *_FIXED_HOLIDAYS[name])
    if name in _DAYS_FROM_EASTER:
        return _easter(year) + timedelta(_DAYS_FROM_EASTER[name])
    if name in _WEEKDAY_HOLIDAYS:
        month, earliest, weekday = _WEEKDAY_HOLIDAYS[name]
        return weekday_from(date(year, month, earliest), weekday)
    raise ValueError(f"the date of the holiday {name!r} is not known")


def weekday_from(day: date, weekday: int) -> date:
    """The first day with this weekday, `day` included. Monday is 1."""
    return day + timedelta((weekday - day.isoweekday()) % 7)


def _easter(year: int) -> date:
    """The Sunday after the full moon of spring, by Gauss's rule for that moon."""
    century, cycle = year // 100, year % 19
    solar, lunar = (3 * century + 3) // 4, (8 * century + 13) // 25
    moon = (19 * cycle + 15 + solar - lunar) % 30
    moon -= (moon + cycle // 11) // 29
    return weekday_from(date(year, 3, 22) + timedelta(moon), 7)
