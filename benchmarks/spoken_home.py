"""Whisper on recorded commands, with Home Assistant's English sentences."""

from __future__ import annotations

import json
import time
from collections.abc import Iterator

import aslgen
from aslgen.speech import Listener, read_wav

from .harness import DATA, Result
from .home import CONTEXT, SOURCES

AUDIO = DATA / "home" / "audio"


def run() -> Iterator[Result]:
    words = json.loads((AUDIO / "words.json").read_text())
    labels = json.loads((AUDIO / "labels.json").read_text())
    home = aslgen.load(SOURCES / "en.json").with_words(**words)
    listener = Listener(home, engine="whisper", context=CONTEXT)
    commands = sum(map(bool, labels.values()))
    right, length, accepted, begun = 0, 0.0, [], time.process_time()
    for name, label in labels.items():
        samples, rate = read_wav(AUDIO / name)
        found = listener.readings(samples, rate)
        length += len(samples) / rate
        if label:
            meanings = [(heard.concept, heard.slots) for heard in found]
            right += meanings == [(label["intent"], label["slots"])]
        elif found:
            accepted.append(f'"{" ".join(found[0].words)}"')
    speed = length / (time.process_time() - begun)
    yield Result(
        "commands understood",
        f"{right} of {commands}",
        target="93%",
        met=right >= 0.93 * commands,
    )
    yield Result(
        "accepted, though labelled as no command",
        " ".join([f"{len(accepted)} of {len(labels) - commands}", *accepted]),
        target="none",
        met=not accepted,
    )
    yield Result("times real time, on one core", f"{speed:.1f}×", "", "1×", speed > 1)
