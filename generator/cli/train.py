"""`aslgen train`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from ..runtime.text.diagnostics import InputError, input_error
from ..source.output import refuse_to_overwrite
from ..speech import read_dictionary, read_labels, train, write_model
from ..speech.labels import Transcript, is_speech, read_transcripts
from ..speech.training import ITERATIONS, check_utterance
from .common import BAD_INPUT, json_option, print_json, progress_line

_Pair = tuple[list[str], list[str]]


def _pairs(
    files: Sequence[str], transcripts: dict[str, Transcript]
) -> Iterator[_Pair | InputError]:
    """The symbols and words of each file that has both, or what is wrong with it."""
    for file in files:
        transcript = transcripts.get(Path(file).stem) or transcripts.get(
            Path(file).name
        )
        words = transcript.words if transcript else []
        try:
            symbols = read_labels(file).symbols
            if words and any(map(is_speech, symbols)):
                check_utterance(symbols, words)
                yield symbols, words
        except InputError as error:
            yield error
        except ValueError as error:
            yield input_error(file, str(error))


@click.command("train")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--dict", metavar="FILE", required=True, help="Pronunciations, as in CMUdict."
)
@click.option(
    "--transcripts",
    metavar="FILE",
    required=True,
    help="Lines of a FILE's stem, a tab and its words.",
)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    type=click.Path(path_type=Path),
    required=True,
    help="Write the model here.",
)
@click.option(
    "--iterations",
    metavar="N",
    type=click.IntRange(1, 100),
    default=ITERATIONS,
    show_default=True,
    help="Steps in each of the two stages.",
)
@json_option
def command(files: tuple[str, ...], output: Path, **options: Any) -> None:
    """Fit the phone models of `spot` to the files that have a transcript.

    A FILE is an HTK label file, or phone symbols with spaces between them.
    """
    inputs = [*files, options["dict"], options["transcripts"]]
    refuse_to_overwrite([output], map(Path, inputs))
    dictionary = read_dictionary(options["dict"])
    outcomes = list(_pairs(files, read_transcripts(options["transcripts"])))
    pairs = [outcome for outcome in outcomes if not isinstance(outcome, InputError)]
    for outcome in outcomes:
        if isinstance(outcome, InputError):
            click.echo(outcome, err=True)
    if not pairs:
        message = (
            "no file with speech has a transcript; an id is a file's stem, such as"
        )
        raise input_error(options["transcripts"], f"{message} {Path(files[0]).stem}")
    likelihoods: list[float] = []
    with progress_line() as progress:

        def note(likelihood: float) -> None:
            likelihoods.append(likelihood)
            progress(f"step {len(likelihoods)}, log-likelihood {likelihood:,.1f}")

        model = train(
            pairs, dictionary, iterations=options["iterations"], progress=note
        )
    write_model(model, output)
    if options["as_json"]:
        print_json(
            {"model": str(output), "files": len(pairs), "log_likelihoods": likelihoods}
        )
    else:
        click.echo(
            f"wrote {output} from {len(pairs):,} of {len(files):,} files; "
            f"log-likelihood {likelihoods[0]:,.1f} before, {likelihoods[-1]:,.1f} after"
        )
    raise SystemExit(BAD_INPUT if len(pairs) < len(outcomes) else 0)
