"""`aslgen listen`."""

from __future__ import annotations

import io
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, cast

import click

from ..speech import Heard, Listener, read_dictionary, read_wav
from ..speech.engine import DEFAULT_ENGINE, ENGINES, MIN_CONFIDENCE
from ..speech.sources import Named
from ..speech.wav import MAX_RATE, MIN_RATE, read_stream
from .batch import Batch, showing_warnings
from .common import (
    context_option,
    goal_option,
    json_option,
    load_parser,
    progress_line,
    source_argument,
    words_option,
)
from .readings import Amount
from .standard_input import STDIN

_USUAL_RATE = 16_000
_KEYS = "words", "concept", "slots", "confidence", "start", "end"


def _facts(reading: dict[str, Any]) -> str:
    return "confidence {confidence:.2f}, {start:.2f} to {end:.2f} s".format(**reading)


def _reading(heard: Heard) -> dict[str, Any]:
    return {key: getattr(heard, key) for key in _KEYS}


def _file_readings(
    listener: Listener, file: str, activity: str, begun: float
) -> Iterator[dict[str, Any]]:
    with progress_line(begun) as progress:
        progress(activity)
        found = listener.readings(*read_wav(file))
    yield from map(_reading, found)


def _report_stream(listener: Listener, rate: int, batch: Batch) -> None:
    silent = True
    try:
        rate, blocks = read_stream(
            cast(io.BufferedIOBase, sys.stdin.buffer), rate, STDIN
        )
        for heard in listener.stream(blocks, rate):
            silent = False
            batch.report("-", [_reading(heard)] if heard else [])
    except ValueError as error:
        batch.fail("-", error)
        return
    if silent:
        batch.report("-", [])


@click.command("listen")
@source_argument
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--engine",
    type=click.Choice(list(ENGINES)),
    default=DEFAULT_ENGINE,
    show_default=True,
    help="The recogniser.",
)
@click.option("--model", metavar="NAME_OR_FOLDER", help="Another model for the engine.")
@click.option("--dict", metavar="FILE", help="More pronunciations, as in CMUdict.")
@click.option(
    "--rate",
    metavar="HZ",
    type=click.IntRange(MIN_RATE, MAX_RATE),
    default=_USUAL_RATE,
    show_default=True,
    help="The rate of raw audio.",
)
@click.option(
    "--min-confidence",
    type=Amount(),
    default=MIN_CONFIDENCE,
    show_default=True,
    help="Reject readings below this.",
)
@goal_option
@words_option
@context_option
@json_option
def command(source: Path, files: tuple[str, ...], **options: Any) -> None:
    """Recognise spoken sentences, and give their slots.

    A FILE is WAV, FLAC, Ogg, MP3 or AIFF, and gives a reading for each sentence in it.
    `-` is standard input, as WAV or as raw mono of 16 bits, signed and little-endian;
    it gives a reading after each utterance.
    """
    dictionary = None if options["dict"] is None else read_dictionary(options["dict"])
    parser = load_parser(
        source, options["goal"], options["words_file"], options["context"]
    )
    with showing_warnings():
        listener = Listener(
            Named(parser, str(source)),
            engine=options["engine"],
            model=options["model"],
            dictionary=dictionary,
            min_confidence=options["min_confidence"],
        )
    batch = Batch(options["as_json"], _facts)
    begun = time.monotonic()
    for number, file in enumerate(files, 1):
        if file == "-":
            _report_stream(listener, options["rate"], batch)
        else:
            activity = f"listening to file {number} of {len(files)}"
            batch.report(file, _file_readings(listener, file, activity, begun))
    raise SystemExit(batch.status)
