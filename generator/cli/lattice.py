"""`aslgen lattice`."""

from __future__ import annotations

import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import click

from ..runtime.api import Parser
from ..runtime.lattice.chart import SearchLimitError
from ..runtime.lattice.files import read_symbol_file
from ..runtime.lattice.model import Lattice
from ..runtime.lattice.nbest_lists import SCORE_SIGNS
from ..runtime.lattice.reading import Reading
from ..runtime.lattice.search import MAX_READINGS
from ..runtime.lattice.verbmobil import MAX_OVERLAP
from ..runtime.text.diagnostics import InputError, input_error
from .common import (
    BAD_INPUT,
    REJECTED,
    goal_option,
    json_option,
    json_text,
    load_parser,
    progress_line,
    source_argument,
    words_option,
)
from .readings import Amount, reading_lines, repair_options, repair_settings


class _Outcome(NamedTuple):
    """What one lattice or one bad file prints, and the exit code that it asks for."""

    output: str
    error: str
    status: int


@dataclass
class _Job:
    """All that a worker needs to search files."""

    parser: Parser
    reading: dict[str, Any]  # options of `read_lattices`
    searching: dict[str, Any]  # options of `parse_lattice`
    concept: str | None
    as_json: bool

    def search_file(self, file: str) -> list[_Outcome]:
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", UserWarning)
                lattices = self.parser.read_lattices(file, **self.reading)
        except InputError as error:
            return [self._failure({"file": file}, error)]
        return [_Outcome("", f"warning: {w.message}", 0) for w in caught] + [
            self._search(file, lattice, number, len(lattices) > 1)
            for number, lattice in enumerate(lattices, 1)
        ]

    def _readings(self, lattice: Lattice) -> list[Reading]:
        if self.concept is None:
            return self.parser.parse_lattice(lattice, **self.searching)
        return self.parser.spot_concept(lattice, self.concept, self.searching["nbest"])

    def _search(
        self, file: str, lattice: Lattice, number: int, several: bool
    ) -> _Outcome:
        which = {"file": file, "lattice": number, "name": lattice.name}
        title = f"{file} #{number} {lattice.name}".rstrip() if several else file
        try:
            readings = self._readings(lattice)
        except SearchLimitError as error:
            return self._failure(which, input_error(title, str(error)))
        if self.as_json:
            output = json_text({**which, "readings": [r.as_dict() for r in readings]})
        elif readings:
            lines = (line for reading in readings for line in reading_lines(reading))
            output = "\n  ".join([f"{title}:", *lines])
        else:
            output = f"{title}: no reading"
        return _Outcome(output, "", 0 if readings else REJECTED)

    def _failure(self, which: dict[str, Any], error: InputError) -> _Outcome:
        message = error.diagnostics[0].message
        output = json_text({**which, "readings": [], "error": message})
        return _Outcome(output if self.as_json else "", str(error), BAD_INPUT)


_worker_job: _Job


def _start_worker(job: _Job) -> None:
    global _worker_job
    _worker_job = job
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # End at once, with no traceback.


def _work(file: str) -> list[_Outcome]:
    return _worker_job.search_file(file)


def _in_order(job: _Job, files: Sequence[str], jobs: int) -> Iterator[list[_Outcome]]:
    if min(jobs, len(files)) == 1:
        yield from map(job.search_file, files)
        return
    workers = min(jobs, len(files))
    pool = ProcessPoolExecutor(workers, initializer=_start_worker, initargs=(job,))
    try:
        yield from pool.map(_work, files)
    except BrokenProcessPool:
        raise OSError("a worker was killed, perhaps for lack of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _print_all(job: _Job, files: Sequence[str], jobs: int) -> int:
    status = 0
    with progress_line() as progress:
        for done, outcomes in enumerate(_in_order(job, files, jobs), 1):
            if sys.stderr.isatty():
                click.echo("\r\x1b[K", err=True, nl=False)
            for outcome in outcomes:
                status = max(status, outcome.status)
                if outcome.error:
                    click.echo(outcome.error, err=True)
                if outcome.output:
                    click.echo(outcome.output)
            progress(f"{done:,} of {len(files):,} files")
    return status


@click.command("lattice")
@source_argument
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--nbest",
    metavar="N",
    type=click.IntRange(1, MAX_READINGS),
    default=1,
    help="Give up to N distinct sentences.",
)
@repair_options
@click.option("--concept", metavar="NAME", help="Spot this concept anywhere instead.")
@click.option("--bigram", metavar="FILE", help="Add the costs of an ARPA model.")
@click.option("--bigram-weight", type=Amount(), help="Scale those costs.  [default: 1]")
@click.option(
    "--beam", type=Amount(), help="Put aside what costs this much more than the best."
)
@click.option("--symbols", metavar="FILE", help="OpenFst's or Kaldi's symbol table.")
@click.option(
    "--acoustic-scale", type=Amount(), help="Scale HTK's and Kaldi's acoustic scores."
)
@click.option(
    "--scores",
    type=click.Choice(list(SCORE_SIGNS)),
    help="Which scores of an n-best list are better.",
)
@click.option(
    "--overlap",
    metavar="FRAMES",
    type=click.IntRange(0, MAX_OVERLAP),
    help="Join Verbmobil words that abut or share this many frames.",
)
@click.option(
    "-j",
    "--jobs",
    metavar="N",
    type=click.IntRange(1, 1024),
    default=1,
    help="Search N files at a time.",
)
@words_option
@goal_option
@json_option
def command(source: Path, files: tuple[str, ...], **options: Any) -> None:
    """Find the best grammatical readings of word lattices and n-best lists.

    A FILE holds Verbmobil graphs, HTK lattices, OpenFst or Kaldi text, or a scored
    n-best list as lines or JSON, and may be gzipped.
    """
    searching = repair_settings(options)
    concept, weight = options["concept"], options["bigram_weight"]
    if weight is not None and not options["bigram"]:
        raise click.UsageError("--bigram-weight needs --bigram")
    if concept and (options["robust"] or options["bigram"] or options["beam"]):
        raise click.UsageError("--concept goes without --robust, --bigram and --beam")
    parser = load_parser(source, options["goal"], options["words_file"])
    if concept is not None:
        try:
            parser.spot_concept(Lattice([]), concept)
        except ValueError as error:
            raise input_error(str(source), str(error)) from None
    searching.update(nbest=options["nbest"], beam=options["beam"])
    if options["bigram"]:
        weight = 1.0 if weight is None else weight
        searching["bigram"] = parser.read_bigram(options["bigram"], weight)
    reading = {key: options[key] for key in ("overlap", "acoustic_scale", "scores")}
    if options["symbols"]:
        reading["symbols"] = read_symbol_file(options["symbols"])
    job = _Job(parser, reading, searching, concept, options["as_json"])
    raise SystemExit(_print_all(job, files, options["jobs"]))
