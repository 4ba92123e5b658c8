"""Spotting in cross-validation, and listening beside PocketSphinx on JSGF."""

from __future__ import annotations

import json
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pocketsphinx

import aslgen
from aslgen import speech
from aslgen.speech.labels import read_transcripts
from aslgen.speech.sphinx import SETTINGS

from .harness import DATA, NETS, Result, duration

COFFEE = DATA / "coffee"
SOURCE = NETS / "coffee.ern"
JSGF = Path(__file__).with_name("coffee.gram")
UNRELATED = Path("/usr/share/pocketsphinx/test/data")
FOLDS = 10

Slots = dict[str, Any]
Recogniser = Callable[[speech.Audio], "Slots | None"]


def _share(count: int, total: int) -> str:
    return f"{count} of {total} ({count / total:.1%})"


def _spotting(labels: dict[str, Slots]) -> Iterator[Result]:
    dictionary = speech.read_dictionary(COFFEE / "words.dict")
    transcripts = read_transcripts(COFFEE / "transcripts.tsv")
    paths = sorted((COFFEE / "phones").iterdir())
    phones = {path.stem: speech.read_labels(path).symbols for path in paths}
    spotter = speech.Spotter(SOURCE)
    right, times = 0, []
    for fold in range(FOLDS):
        unseen = list(phones)[fold::FOLDS]
        pairs = [
            (phones[n], t.words) for n, t in transcripts.items() if n not in unseen
        ]
        model = speech.train(pairs, dictionary)
        for name in unseen:
            begun = time.process_time()
            scorer = speech.PhoneScorer(phones[name], dictionary, model)
            best = next(spotter.hypotheses(scorer, whole=True), None)
            times.append(time.process_time() - begun)
            right += best is not None and best.slots == labels[name]
    work = f"spot --whole, {FOLDS}-fold cross-validation: understood"
    yield Result(work, _share(right, len(paths)), "", "55%", right >= 0.55 * len(paths))
    median = statistics.median(times)
    work = "spot --whole: median time"
    yield Result(work, duration(median), "", "under 150 ms", median < 0.15)


def _ours() -> Recogniser:
    listener = speech.Listener(SOURCE)

    def recognise(audio: speech.Audio) -> Slots | None:
        heard = listener.listen(*audio)
        return heard.slots if heard else None

    return recognise


def _on_jsgf(settings: dict[str, Any]) -> Recogniser:
    """PocketSphinx alone. Its string counts where the parser accepts it."""
    decoder = pocketsphinx.Decoder(lm=None, loglevel="FATAL", **settings)
    decoder.add_jsgf_string("coffee", JSGF.read_text())
    decoder.activate_search("coffee")
    parser = aslgen.load(SOURCE)

    def recognise(audio: speech.Audio) -> Slots | None:
        decoder.start_utt()
        decoder.process_raw(
            (audio.samples * 32768).astype("<i2").tobytes(), False, True
        )
        decoder.end_utt()
        text = getattr(decoder.hyp(), "hypstr", "")
        return parser.parse(text).slots if parser.accepts(text) else None

    return recognise


def _unrelated() -> list[speech.Audio]:
    found = [speech.read_wav(path) for path in sorted(UNRELATED.rglob("*.wav"))]
    for path in sorted(UNRELATED.rglob("*.raw")):
        samples = np.fromfile(path, "<i2").astype(np.float32) / 32768
        found.append(speech.Audio(samples, 16_000))
    return found


def _listening(labels: dict[str, Slots]) -> Iterator[Result]:
    paths = sorted((COFFEE / "audio").iterdir())
    orders = {path.stem: speech.read_wav(path) for path in paths}
    length = sum(len(samples) / rate for samples, rate in orders.values())
    unrelated = _unrelated()

    def measure(recognise: Recogniser) -> tuple[int, float, int]:
        begun = time.process_time()
        right = sum(recognise(orders[name]) == labels[name] for name in orders)
        speed = length / (time.process_time() - begun)
        return right, speed, sum(recognise(audio) is not None for audio in unrelated)

    right, speed, accepted = measure(_ours())
    # Scoring every sound serves only our confidence, and would just slow the peer.
    tuned = {**SETTINGS, "compallsen": False}
    for how, settings in (("at its defaults", {}), ("with our settings", tuned)):
        peer = f"PocketSphinx on JSGF {how}"
        their_right, their_speed, their_accepted = measure(_on_jsgf(settings))
        yield Result(
            "listen: understood, of the recordings that its settings were chosen on",
            _share(right, len(orders)),
            f"{peer}: {_share(their_right, len(orders))}",
            "90%",
            right >= 0.9 * len(orders),
        )
        yield Result(
            "listen: times real time",
            f"{speed:.0f}×",
            f"{peer}: {their_speed:.0f}×",
            "10×",
            speed >= 10,
        )
        if unrelated:
            yield Result(
                "listen: unrelated recordings accepted",
                f"{accepted} of {len(unrelated)}",
                f"{peer}: {their_accepted} of {len(unrelated)}",
            )


def run() -> Iterator[Result]:
    labels = json.loads((COFFEE / "labels.json").read_text())
    yield from _spotting(labels)
    yield from _listening(labels)
