"""Robust parsing of sentences with harmless extras, and with words that matter.

The sentences are in `spoken/`. Those of `held_out.txt` were written after the rules.
"""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import aslgen

from .harness import ROOT, Result

SPOKEN = ROOT / "benchmarks" / "spoken"


class Outcome(NamedTuple):
    said: str
    harmless: bool
    verdict: str  # right, rejected or wrong


def outcomes(name: str, without: tuple[str, ...] = ()) -> Iterator[Outcome]:
    """A reading counts from 0.5 on, and is right if concept and slots are as meant.

    `without` names networks to leave out.
    """
    for line in (SPOKEN / name).read_text("utf-8").splitlines():
        if line.startswith("["):
            source, *fillings = line.strip("[]").split()
            if not (wanted := Path(source).stem not in without):
                continue
            parser = aslgen.load(ROOT / source)
            for path in fillings:
                parser = parser.with_words(**json.loads((ROOT / path).read_bytes()))
        elif line.startswith(("+", "-")) and wanted:
            said, _, meant = line[2:].partition(" | ")
            label = parser.parse(meant) if meant else None
            verdict = "rejected"
            for reading in parser.parse_robustly(said, min_confidence=0.5):
                found = reading.frame.concept, reading.slots
                right = label is not None and found == (label.concept, label.slots)
                verdict = "right" if right else "wrong"
            yield Outcome(said, line[0] == "+", verdict)


def run() -> Iterator[Result]:
    for name, title in (("tuning.txt", "tuned on"), ("held_out.txt", "held out")):
        counts = Counter(outcome[1:] for outcome in outcomes(name))
        for harmless, kind in ((True, "harmless extras"), (False, "words that matter")):
            verdicts = ("right", "rejected", "wrong")
            figures = ", ".join(f"{counts[harmless, v]} {v}" for v in verdicts)
            yield Result(f"{kind}, {title}", figures)
