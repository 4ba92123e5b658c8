"""`aslgen sentences`."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from decimal import Decimal
from itertools import islice
from pathlib import Path

import click

from ..grammar.goals import Goal
from ..grammar.printing import case_text
from ..language.counting import count_sentences
from ..language.listing import MAX_SENTENCE_LENGTH, Sentence, list_sentences
from ..language.sampling import sample_sentences
from ..language.stand_ins import (
    class_terminals,
    has_text,
    listable_entries,
    spelt_out,
    stand_in,
    with_stand_ins,
)
from .common import (
    compiling,
    filled_parser,
    goal_option,
    json_option,
    json_text,
    source_argument,
    words_option,
)

_NUMBER = click.IntRange(0, sys.maxsize)
# A reader such as `head` should not wait for a full buffer.
_UNBUFFERED_LINES = 1_000


@click.command("sentences")
@source_argument
@click.option("--count", is_flag=True, help="Print only how many there are.")
@click.option("--sample", type=_NUMBER, metavar="N", help="Draw N at random.")
@click.option("--seed", type=int, default=0, metavar="N", help="Draw another sample.")
@click.option("--limit", type=_NUMBER, metavar="N", help="Stop after N sentences.")
@click.option(
    "--max-length",
    type=click.IntRange(0, MAX_SENTENCE_LENGTH),
    metavar="N",
    help="Take only sentences of up to N words.",
)
@words_option
@goal_option
@json_option
def command(
    source: Path,
    count: bool,
    sample: int | None,
    seed: int,
    limit: int | None,
    max_length: int | None,
    words_file: Path | None,
    goal: Goal,
    as_json: bool,
) -> None:
    """List, count or sample the distinct sentences, shortest first."""
    if count and (sample is not None or limit is not None):
        raise click.UsageError("--count goes with neither --sample nor --limit")
    with compiling(source, goal) as compilation:
        parser = filled_parser(compilation, words_file)
        entries = listable_entries(compilation.language, parser)
        language = spelt_out(compilation.language, entries)
        grammar = with_stand_ins(language, {})
        if count:
            compilation.progress("counting sentences")
            endless = max_length is None and has_text(language)
            total = None if endless else count_sentences(grammar, max_length)
    for terminal in class_terminals(language) if not count or total else ():
        if terminal.kind != "words":
            note = f"{stand_in(terminal)} stands for {case_text(terminal)}"
            click.echo(note, err=True)
    if count:
        _print_count(total, as_json)
    elif sample is None:
        _print(islice(list_sentences(grammar, max_length), limit), as_json)
    else:
        _print(sample_sentences(grammar, sample, seed, max_length)[:limit], as_json)


def _print_count(total: int | None, as_json: bool) -> None:
    if total is None:
        click.echo('{"count": null, "infinite": true}' if as_json else "infinite")
        return
    digits = f"{Decimal(total):f}"  # `str` refuses integers of many digits.
    click.echo(f'{{"count": {digits}, "infinite": false}}' if as_json else digits)


def _print(sentences: Iterable[Sentence], as_json: bool) -> None:
    for number, words in enumerate(sentences):
        line = " ".join(words)
        if as_json:
            line = json_text({"sentence": line, "words": words})
        sys.stdout.write(line + "\n")
        if number <= _UNBUFFERED_LINES:
            sys.stdout.flush()
