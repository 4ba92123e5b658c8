"""ATIS and CommandTalk, beside Bison, NLTK and llguidance."""

from __future__ import annotations

import contextlib
import json
import os
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import nltk

from aslgen.driver.compilation import Compilation
from aslgen.runtime.text.decoding import read_text

from .guidance import Guide
from .harness import DATA, Result, duration, race, seconds
from .processes import IMPORT, best_figures, build, figures

GUIDED_SECONDS = 20
COUNT = """
import json, sys, time, {name}
cases = json.load(sys.stdin)
begun = time.perf_counter()
exact = sum({name}.forest(words).count() == count for count, words in cases)
print(time.perf_counter() - begun, exact)
"""
STEP = """
import json, sys, time, {name}
seen = set()
for words in json.load(sys.stdin):
    cursor = {name}.start()
    for word in words:
        begun = time.perf_counter()
        assert word in cursor.allowed
        cursor = cursor.advance(word)
        if cursor not in seen:
            print(time.perf_counter() - begun)
        seen.add(cursor)
"""


def published(name: str) -> list[tuple[int, list[str]]]:
    lines = read_text(DATA / "grammars" / f"{name}_sentences.txt").splitlines()
    pairs = [line.split(":", 1) for line in lines if line[:1].isdigit()]
    return [(int(count), sentence.split()) for count, sentence in pairs]


def nltk_charts(grammar: nltk.CFG, sentences: list[list[str]]) -> None:
    parser = nltk.LeftCornerChartParser(grammar)
    for words in sentences:
        with contextlib.suppress(ValueError):  # A word outside the grammar.
            parser.chart_parse(words)


def guided_step(source: Path, sentences: list[list[str]]) -> str:
    guide = Guide(Compilation(source).grammar)
    matcher, times = guide.matcher, []
    for tokens in map(guide.tokens, sentences):
        if sum(times) > GUIDED_SECONDS:
            break
        matcher.reset()
        for token in tokens:
            begun = time.perf_counter()
            matcher.unsafe_compute_mask_ptr(guide.mask.ctypes.data, guide.mask.nbytes)
            if not matcher.consume_token(token):
                return f"llguidance fails: {matcher.get_error().splitlines()[0][:60]}"
            times.append(time.perf_counter() - begun)
    return f"llguidance: {duration(statistics.median(times))} ({len(times):,} steps)"


def bison_seconds(file: str, folder: Path) -> tuple[float, float]:
    """All that Bison takes, and the part of it that goes to packing its tables."""
    begun = time.perf_counter()
    done = subprocess.run(
        ["bison", "--trace=time", file],
        cwd=folder,
        env={**os.environ, "LC_ALL": "C"},
        capture_output=True,
        text=True,
        check=True,
    )
    taken = time.perf_counter() - begun
    # The last of a row's three times is that of the clock.
    (packing,) = re.findall(
        r"parser action tables.* ([\d.]+) \(.*?$", done.stderr, re.M
    )
    return taken, float(packing)


def measure_grammar(name: str, factor: int, folder: Path) -> Iterator[Result]:
    source = DATA / "grammars" / f"{name}.cfg"
    ours, memory = build(source, folder)
    theirs, packing = bison_seconds(f"{name}.y", folder)
    yield race(f"{name}: `build`", ours, "Bison", theirs, 1)
    rest = theirs - packing
    peer = f"Bison without packing its tables: {duration(rest)}"
    yield Result(f"{name}: `build`", duration(ours), peer, f"{rest / ours:.3g}×")
    yield Result(f"{name}: its memory", f"{memory:.0f} MB", "", "2 GB", memory <= 2000)
    for suffix in (".py", ".y"):
        size = (folder / name).with_suffix(suffix).stat().st_size / 1e6
        yield Result(f"{name}{suffix}", f"{size:.1f} MB", "", "20 MB", size < 20)

    (ours,) = best_figures(IMPORT.format(name=name), folder)
    text = read_text(source)
    theirs = seconds(lambda: nltk.CFG.fromstring(text), 2)
    yield race(f"{name}: import, first `next_words`", ours, "NLTK reading", theirs, 1)

    cases = published(name)
    ours, exact = figures(COUNT.format(name=name), folder, json.dumps(cases))
    grammar = nltk.CFG.fromstring(text)
    theirs = seconds(lambda: nltk_charts(grammar, [words for _, words in cases]))
    yield race(f"{name}: forests and counts, cold", ours, "NLTK charts", theirs, factor)
    yield Result(
        f"{name}: exact counts",
        f"{exact:.0f}",
        "",
        str(len(cases)),
        exact == len(cases),
    )

    sentences = [words for count, words in cases if count]
    times = figures(STEP.format(name=name), folder, json.dumps(sentences))
    median, peer = statistics.median(times), guided_step(source, sentences)
    yield Result(
        f"{name}: a cold step, median", duration(median), peer, "5 ms", median < 5e-3
    )


def run() -> Iterator[Result]:
    for name, factor in (("atis", 2), ("commandtalk", 10)):
        with tempfile.TemporaryDirectory() as folder:
            yield from measure_grammar(name, factor, Path(folder))
