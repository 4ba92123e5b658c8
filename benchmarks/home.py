"""Home Assistant's sentences beside hassil: building, answers, and speed."""

from __future__ import annotations

import json
import random
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path
from typing import Any

import hassil
import home_assistant_intents

import aslgen

from .harness import DATA, Result, duration, race, seconds

SOURCES = Path(home_assistant_intents.__file__).parent / "data"
CONTEXT = {"area": "Here"}
TIMED = ("en", "fr", "zh-CN")
DAMAGED_PER_LANGUAGE = 15

Words = dict[str, list[Any]]
# A text's intent and slots, or None.
Matcher = Callable[[str], Any]


def homes(language: str) -> list[dict[str, Any]]:
    lines = (DATA / "home" / f"{language}.jsonl").read_text("utf-8").splitlines()
    return list(map(json.loads, lines))


def ours(language: str) -> Callable[[Words], Matcher]:
    parser = aslgen.load(SOURCES / f"{language}.json")

    def matcher(words: Words) -> Matcher:
        home = parser.with_words(**words)

        def match(text: str) -> Any:
            try:
                frame = home.parse(text, context=CONTEXT)
            except aslgen.ParseError:
                return None
            return frame.concept, frame.slots

        return match

    return matcher


def theirs(language: str) -> Callable[[Words], Matcher]:
    source = json.loads((SOURCES / f"{language}.json").read_text("utf-8"))
    intents = hassil.Intents.from_dict(source)

    def matcher(words: Words) -> Matcher:
        lists = {
            name: hassil.TextSlotList.from_tuples(
                [
                    (
                        text,
                        given["value"],
                        {k: given[k] for k in given.keys() - {"value"}},
                    )
                    for text, given in entries
                ],
                allow_template=False,
            )
            for name, entries in words.items()
        }

        def match(text: str) -> Any:
            found = hassil.recognize_best(
                text, intents, lists, intent_context=CONTEXT, best_slot_name="name"
            )
            return found and (
                found.intent.name,
                {slot: entity.value for slot, entity in found.entities.items()},
            )

        return match

    return matcher


def passes(fill: Callable[[Words], Matcher], jobs: list[Any], warm: int) -> list[float]:
    """Seconds a sentence: on a new parser, with the filling of its homes, and then."""
    ready: list[tuple[Matcher, str]] = []

    def again() -> None:
        for match, text in ready:
            match(text)

    def first() -> None:
        for words, texts in jobs:
            ready.extend(product([fill(words)], texts))
        again()

    return [time / len(ready) for time in (seconds(first), seconds(again, warm))]


def races(work: str, language: str, jobs: list[Any]) -> Iterator[Result]:
    first, warm = passes(ours(language), jobs, 5)
    their_first, their_warm = passes(theirs(language), jobs, 1)
    yield race(f"{work}, first pass", first, "hassil", their_first, 10)
    yield race(f"{work}, warm", warm, "hassil", their_warm, 50)


def large_home() -> tuple[Words, list[str]]:
    """The English sentences' own names, and made-up ones up to 1,000."""
    words: Words = {"name": [], "area": [], "floor": []}
    for home, kind in product(homes("en"), words):
        words[kind] += [e for e in home["words"][kind] if e not in words[kind]]
    rooms = [
        "Attic",
        "Cellar",
        "Garage",
        "Garden",
        "Guest",
        "Hall",
        "Kitchen",
        "Office",
        "Porch",
        "Study",
    ]
    things = {"Lamp": "light", "Fan": "fan", "Blind": "cover", "Plug": "switch"}
    for number, room, thing in product(range(1, 26), rooms, things):
        name = f"{room} {thing} {number}"
        words["name"].append([name, {"value": name, "domain": things[thing]}])
    del words["name"][1_000:]
    return words, [case["text"] for home in homes("en") for case in home["cases"]]


def damaged(language: str) -> Iterator[tuple[Words, str]]:
    """Sentences with a word dropped or changed; without spaces, a character."""
    rng = random.Random(language)
    cases = [(h["words"], c["text"]) for h in homes(language) for c in h["cases"]]
    gap = "" if language.startswith(("ja", "th", "zh")) else " "
    split = str.split if gap else list
    vocabulary = [word for _, text in cases for word in split(text)]
    for words, text in rng.choices(cases, k=DAMAGED_PER_LANGUAGE):
        said = split(text)
        at = rng.randrange(len(said))
        said[at : at + 1] = rng.choices(vocabulary, k=rng.randrange(2))
        yield words, gap.join(said)


def share(work: str, same: list[bool], needed: float) -> Result:
    count = f"{sum(same):,} of {len(same):,}"
    return Result(work, count, "", f"{needed:.1%}", sum(same) >= needed * len(same))


def run() -> Iterator[Result]:
    languages = sorted(path.stem for path in SOURCES.glob("*.json"))
    built = {name: seconds(lambda name=name: ours(name)) for name in languages}
    slowest = max(built, key=built.__getitem__)
    yield Result("build English", duration(built["en"]), "", "5 s", built["en"] < 5)
    work = f"build the slowest of {len(built)} languages, {slowest}"
    yield Result(work, duration(built[slowest]), "", "30 s", built[slowest] < 30)
    for language in TIMED:
        jobs = [(h["words"], [c["text"] for c in h["cases"]]) for h in homes(language)]
        yield from races(f"a sentence in {language}", language, jobs)
    yield from races("a sentence in a home of 1,000 names", "en", [large_home()])
    right, same = [], []
    for language in languages:
        fill, peer = ours(language), theirs(language)
        for home in homes(language):
            match = fill(home["words"])
            right += [
                match(c["text"]) == (c["intent"], c["slots"]) for c in home["cases"]
            ]
        same += [fill(w)(text) == peer(w)(text) for w, text in damaged(language)]
    yield share("hassil's intent and slots", right, 0.995)
    yield share("hassil's answer, with a word dropped or changed", same, 0.98)
