"""Times, dates and durations of Recognizers-Text's test suite, beside dateparser.

A case is right, wrong, or without an answer. dateparser is told the language and to
prefer the future. It has no durations, so its distance from `now` counts as one.
"""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from functools import partial
from typing import Any, NamedTuple

import aslgen

from .harness import DATA, NETS, Result, race, seconds

NETWORKS = {"en": "english.ern", "de": "zeitangaben.ern"}


class Case(NamedTuple):
    text: str
    now: datetime
    kind: str
    value: str


def cases_of(language: str) -> list[Case]:
    lines = (DATA / "times" / f"{language}.jsonl").read_text("utf-8").splitlines()
    rows = map(json.loads, lines)
    return [Case(**{**row, "now": datetime.fromisoformat(row["now"])}) for row in rows]


def verdict(case: Case, answer: Any) -> str:
    if answer is None:
        return "none"
    if isinstance(answer, timedelta) and case.kind == "duration":
        right = answer == timedelta(seconds=float(case.value))
    elif isinstance(answer, datetime):
        parts = {"time": answer.time(), "date": answer.date(), "datetime": answer}
        right = str(parts.get(case.kind)) == case.value
    else:
        right = False
    return "right" if right else "wrong"


def our_answer(parser: aslgen.Parser, case: Case) -> Any:
    try:
        return aslgen.resolve_time(parser.parse(case.text).slots, case.now)
    except (aslgen.ParseError, ValueError):
        return None


def _dateparser(language: str, cases: list[Case]) -> Callable[[Case], Any]:
    """With a parser made beforehand for each `now`, which is its fastest way."""
    from dateparser.date import DateDataParser

    parsers = {
        case.now: DateDataParser(
            [language],
            settings={"RELATIVE_BASE": case.now, "PREFER_DATES_FROM": "future"},
        )
        for case in cases
    }

    def answer(case: Case) -> Any:
        found = parsers[case.now].get_date_data(case.text).date_obj
        found = found and found.replace(tzinfo=None)
        return abs(found - case.now) if found and case.kind == "duration" else found

    return answer


def _shares(counts: Counter[str]) -> str:
    total = sum(counts.values())
    return f"{counts['right'] / total:.1%} right, {counts['wrong'] / total:.1%} wrong"


def _compare(language: str) -> Iterator[Result]:
    cases = cases_of(language)
    ours = partial(our_answer, aslgen.load(NETS / NETWORKS[language]))
    both = ours, _dateparser(language, cases)

    def timed(answer: Callable[[Case], Any], repeats: int) -> float:
        return seconds(lambda: list(map(answer, cases)), repeats) / len(cases)

    cold, their_cold = (timed(answer, 1) for answer in both)
    warm, their_warm = (timed(answer, 5) for answer in both)
    own, peer = (Counter(verdict(c, answer(c)) for c in cases) for answer in both)
    yield Result(
        f"{len(cases)} cases, {language}",
        _shares(own),
        f"dateparser: {_shares(peer)}",
        "80% right, 5% wrong",
        own["right"] >= 0.8 * len(cases) and own["wrong"] <= 0.05 * len(cases),
    )
    first = race(f"a case, first pass, {language}", cold, "dateparser", their_cold, 1)
    yield first._replace(target=f"{their_cold / cold:.3g}×", met=None)
    yield race(f"a case, warm, {language}", warm, "dateparser", their_warm, 10)


def run() -> Iterator[Result]:
    for language in NETWORKS:
        yield from _compare(language)
