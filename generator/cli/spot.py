"""`aslgen spot`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import click

from ..speech import PhoneScorer, Spotter, read_dictionary, read_labels, read_model
from ..speech.phone_hmm import require_phones
from ..speech.phone_model import untrained_model
from ..speech.sources import Named
from .batch import Batch, showing_warnings
from .common import goal_option, json_option, load_parser, source_argument, words_option

MAX_HYPOTHESES = 1_000


def _facts(reading: dict[str, Any]) -> str:
    facts = (
        f"cost {reading['cost']:.2f}, segments {reading['start']} to {reading['end']}"
    )
    if "start_time" in reading:
        facts += f", {reading['start_time']:.2f} to {reading['end_time']:.2f} s"
    return facts


@click.command("spot")
@source_argument
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--dict", metavar="FILE", required=True, help="Pronunciations, as in CMUdict."
)
@click.option("--model", metavar="FILE", help="Phone models from `aslgen train`.")
@click.option("--whole", is_flag=True, help="Cover all the speech with one sentence.")
@click.option(
    "--nbest",
    metavar="N",
    type=click.IntRange(1, MAX_HYPOTHESES),
    default=1,
    help="Give up to N hypotheses.",
)
@goal_option
@words_option
@json_option
def command(source: Path, files: tuple[str, ...], **options: Any) -> None:
    """Find sentences in classified phones, best first.

    A FILE is an HTK label file, or phone symbols with spaces between them.
    """
    dictionary = read_dictionary(options["dict"])
    path = options["model"]
    model = untrained_model(dictionary) if path is None else read_model(path)
    parser = load_parser(source, options["goal"], options["words_file"])
    with showing_warnings():
        spotter = Spotter(Named(parser, str(source)))
    require_phones(dictionary, model, spotter._words)

    def readings(file: str) -> Iterator[dict[str, Any]]:
        symbols, times = read_labels(file)
        scorer = PhoneScorer(symbols, dictionary, model)
        hypotheses = spotter.hypotheses(scorer, whole=options["whole"])
        for hypothesis in islice(hypotheses, options["nbest"]):
            reading = hypothesis._asdict()
            del reading["frame"]
            if times:
                reading["start_time"] = times[hypothesis.start][0]
                reading["end_time"] = times[hypothesis.end - 1][1]
            yield reading

    batch = Batch(options["as_json"], _facts)
    for file in files:
        batch.report(file, readings(file))
    raise SystemExit(batch.status)
