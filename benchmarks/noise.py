"""`listen` in noise: the orders that each engine understands, and those it mistakes."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from aslgen.speech import Listener

from .harness import NETS, Result
from .recordings import CONDITIONS, Order, orders

# By engine and condition: the least share that is right, and the most that is wrong.
TARGETS = {
    "pocketsphinx": [(0.98, 0.02), (0, 0.05), (0, 0.05), (0, 0.1)],
    "whisper": [(0.98, 0.02), (0.85, 0.05), (0.85, 0.05), (0.4, 0.1)],
}


class Tally(NamedTuple):
    total: int
    right: int
    wrong: int  # but accepted
    speed: float  # times real time, on one core


def tally(listener: Listener, spoken: Iterable[Order]) -> Tally:
    total = right = wrong = 0
    length, begun = 0.0, time.process_time()
    for _, (samples, rate), slots in spoken:
        found = [heard.slots for heard in listener.readings(samples, rate)]
        total += 1
        right += found == [slots]
        wrong += found not in ([], [slots])
        length += len(samples) / rate
    return Tally(total, right, wrong, length / (time.process_time() - begun))


def table(engine: str) -> Iterator[Result]:
    listener = Listener(NETS / "coffee.ern", engine=engine)
    for condition, (least, most) in zip(CONDITIONS, TARGETS[engine]):
        total, right, wrong, speed = tally(listener, orders("report", condition))
        yield Result(
            f"{engine}, {condition}: right / wrong but accepted, of {total}",
            f"{right} / {wrong} ({right / total:.0%} / {wrong / total:.0%}),"
            f" {speed:.0f}× real time",
            "",
            f"{least:.0%} / {most:.0%}" if least else f"at most {most:.0%} wrong",
            right >= least * total and wrong <= most * total,
        )


def run() -> Iterator[Result]:
    for engine in TARGETS:
        yield from table(engine)
