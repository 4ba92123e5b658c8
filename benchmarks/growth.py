"""How time and memory grow: each job at its usual size and at ten times that."""

from __future__ import annotations

import random
import string
import tempfile
from collections.abc import Iterator
from pathlib import Path

import aslgen

from .harness import NETS, Result, duration, seconds
from .processes import best_figures, build, figures

CHAIN = """
import time, {name}
words = ["a"] * {length}
def step():
    cursor = {name}.start()
    for word in words:
        assert word in cursor.allowed
        cursor = cursor.advance(word)
def parse():
    return {name}.parse(words).slots
for job in (step, parse, lambda: {name}.forest(words).count()):
    begun = time.perf_counter()
    job()
    print(time.perf_counter() - begun)
"""
WALK = """
import random, nested
def peak():
    return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 1024
before, rng, cursor = peak(), random.Random(0), nested.start()
for step in range(1, 1_000_001):
    if step % 200 == 0 or not cursor.allowed:
        cursor = nested.start()
    cursor = cursor.advance(rng.choice(sorted(cursor.allowed)))
    if step in (100_000, 1_000_000):
        print(peak() - before)
"""
MEMORY_BOUND_MB = 64
# Ten times the input may take this many times as long; quadratic work would take 100.
LINEAR = 20


def word_class(size: int, folder: Path) -> Path:
    """One entry in ten has two or three words, most of them new."""
    rng = random.Random(0)

    def word() -> str:
        return "".join(rng.choices(string.ascii_lowercase, k=8))

    entries = [
        word() if n % 10 else " ".join([rng.choice(["", "bad", "neu"]), word(), word()])
        for n in range(size)
    ]
    (folder / "towns.txt").write_text("\n".join(entries))
    (folder / "towns.ern").write_text(
        'goal TRIP words TOWN from "towns.txt"\n'
        "concept TRIP { slot origin: TOWN slot destination: TOWN\n"
        '  modality: ("from" origin)? & ("to" destination) }'
    )
    return folder / "towns.ern"


def free_order(roles: int, folder: Path) -> Path:
    classes = "".join(f"words W{n}: a{n}, b{n}\n" for n in range(roles))
    slots = "".join(f"slot r{n}: W{n}\n" for n in range(roles))
    order = " & ".join(f"r{n}?" for n in range(roles))
    (folder / "free.ern").write_text(
        f'goal FREE\n{classes}concept FREE {{ {slots} modality: "go" ({order}) }}'
    )
    return folder / "free.ern"


def refuse(source: Path) -> None:
    try:
        aslgen.load(source)
    except aslgen.InputError as error:
        assert "FREE" in error.diagnostics[-1].message
    else:
        raise AssertionError("not refused")


def builds(folder: Path) -> Iterator[Result]:
    for name in ("english.ern", "zeitangaben.ern", "zugauskunft.ern"):
        taken, memory = build(NETS / name, folder)
        used, met = f"{duration(taken)}, {memory:.0f} MB", taken < 5 and memory < 500
        yield Result(f"build {name}", used, "", "5 s, 500 MB", met)
    small, large = (build(word_class(n, folder), folder)[0] for n in (10_000, 100_000))
    times = f"{duration(small)}, {duration(large)}"
    yield Result("build 10,000 and 100,000 entries", times, "", "20 s", large < 20)
    taken, _ = build(free_order(12, folder), folder)
    yield Result(
        "build 12 roles in free order", duration(taken), "", "30 s", taken < 30
    )
    taken = seconds(lambda: refuse(free_order(120, folder)))
    yield Result("refuse 120 roles in free order", duration(taken))


def chains(folder: Path) -> Iterator[Result]:
    for name, order in (("left", "rest? item"), ("right", "item rest?")):
        (folder / f"{name}.ern").write_text(
            "goal L words A: a\n"
            f"concept L {{ slot item: A part rest: L modality: {order} }}"
        )
        build(folder / f"{name}.ern", folder)
        short, long = (
            best_figures(CHAIN.format(name=name, length=n), folder)
            for n in (10_000, 100_000)
        )
        for job, a, b in zip(("steps", "`parse`", "`forest`"), short, long):
            yield Result(
                f"{job}, 10,000 and 100,000 words, {name}-recursive",
                f"{duration(a)}, {duration(b)}",
                "",
                f"{b / a:.0f}× (linear: up to {LINEAR}×)",
                b / a <= LINEAR,
            )


def walk(folder: Path) -> Result:
    pairs = " | ".join(f"'<{n}' S '{n}>' S" for n in range(3))
    (folder / "nested.cfg").write_text(f"S -> {pairs} | 'x' S |")
    build(folder / "nested.cfg", folder)
    early, late = figures(WALK, folder)
    return Result(
        "memory for 100,000 and 1,000,000 random steps",
        f"{early:.0f} MB, {late:.0f} MB",
        "",
        f"{MEMORY_BOUND_MB} MB",
        late <= MEMORY_BOUND_MB,
    )


def run() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        yield from builds(Path(folder))
        yield from chains(Path(folder))
        yield walk(Path(folder))
