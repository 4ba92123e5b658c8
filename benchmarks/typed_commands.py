"""Commands with numbers, text and run-time names: beside Lark, and as they grow."""

from __future__ import annotations

import random
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import lark

import aslgen

from .harness import NETS, Result, duration, race, seconds

# The language of commands.ern, without number words and without checks of ranges.
LARK_GRAMMAR = r"""
start: "dim" "the"? device "to" NUMBER ("%" | "percent") -> dim
     | "heat" "to" NUMBER ("°C" | "degrees")?            -> heat
     | "remind" "me" "to" WORD+ ("in" NUMBER ("min" | "minutes"))? -> remind
     | "show" "route" PREFIX                             -> route
!device: "desk" "lamp" | "ceiling" "light" | "fan"
NUMBER: /-?[0-9]+(\.[0-9]+)?/
PREFIX: /[0-9a-f:.]+\/[0-9]+/
WORD: /\S+/
%ignore " "
"""
DEVICES = ("desk lamp", "ceiling light", "fan")
NOTE_WORDS = [
    "call",
    "e-mail",
    "O'Neil",
    "buy",
    "milk",
    "and",
    "the",
    "Wi-Fi",
    "key",
    "s3cret!",
    "Bob",
    "about",
]
WITHOUT_SPACES = """language zh  goal K  text NOTE  words ROOM: 厨房, 客厅
concept K { slot note: NOTE  slot room: ROOM  modality: "提醒我" note "在" room }"""
WIDE = "language {}  goal K  number N: 0..999999999  concept K {{ slot n: N }}"
REPEATS = 7


def commands(count: int) -> list[str]:
    rng = random.Random(1)
    makers = [
        lambda: f"dim the {rng.choice(DEVICES)} to {rng.randint(0, 100)}%",
        lambda: f"heat to {rng.randint(-20, 80) / 2:g} degrees",
        lambda: f"remind me to {' '.join(rng.sample(NOTE_WORDS, 4))} "
        f"in {rng.randint(1, 300)} minutes",
        lambda: f"show route 10.{rng.randint(0, 255)}.0.0/16",
    ]
    return [rng.choice(makers)() for _ in range(count)]


def slots_of(parser: aslgen.Parser, texts: list[str]) -> list[object]:
    return [parser.parse(text).slots for text in texts]


def written(folder: str, text: str) -> Path:
    path = Path(folder, "net.ern")
    path.write_text(text, encoding="utf-8")
    return path


def growth(work: str, parse: Callable[[int], object]) -> Result:
    small, large = (seconds(lambda n=n: parse(n), 3) for n in (1_000, 10_000))
    return Result(
        work, duration(large), f"a tenth: {duration(small)}", "", large < 20 * small
    )


def run() -> Iterator[Result]:
    source = aslgen.load(NETS / "commands.ern")
    home = source.with_words(DEVICE={name: {"kind": "light"} for name in DEVICES})
    texts, peer = commands(400), lark.Lark(LARK_GRAMMAR, parser="lalr")
    ours = seconds(lambda: slots_of(home, texts), REPEATS)
    theirs = seconds(lambda: [peer.parse(text) for text in texts], REPEATS)
    each = theirs / len(texts)
    yield race("a command to slots, warm", ours / len(texts), "Lark", each, 2)
    fresh = [home.with_words() for _ in range(REPEATS)]
    first = seconds(lambda: slots_of(fresh.pop(), texts), REPEATS) / len(texts)
    yield Result("the same, first pass", duration(first), f"Lark: {duration(each)}")

    kinds = ("light", "lock")
    names = [(f"room {n % 97} lamp {n}", {"kind": kinds[n % 2]}) for n in range(10_000)]
    took = seconds(lambda: source.with_words(DEVICE=names), REPEATS)
    yield Result("`with_words`, 10,000 entries", duration(took), met=took < 0.1)
    said = "dim room 4 lamp 4 to 5%"
    took = seconds(lambda: source.with_words(DEVICE=names).parse(said), REPEATS)
    yield Result("the same, and a first `parse`", duration(took))

    yield growth(
        "text of 10,000 words",
        lambda n: home.parse("remind me to" + " in 5" * (n // 2)),
    )
    with tempfile.TemporaryDirectory() as folder:
        chinese = aslgen.load(written(folder, WITHOUT_SPACES))
        yield growth(
            "10,000 characters without spaces",
            lambda n: chinese.parse("提醒我" + "在厨房买" * (n // 4) + "在客厅"),
        )
        for tag in ("en", "de"):
            path = written(folder, WIDE.format(tag))
            took = seconds(lambda path=path: aslgen.build(path, folder))
            yield Result(f"build `0..999999999`, {tag}", duration(took), met=took < 5)
