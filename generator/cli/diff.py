"""`aslgen diff`."""

from __future__ import annotations

from itertools import islice
from pathlib import Path

import click

from ..bison.conflicts import sentence_text
from ..bison.running import find_bison
from ..bison.separation import SHOWN_SENTENCES, Separation, lost_sentences
from ..bison.wording import conflict_counts
from ..driver.comparing import against_bison, against_other
from ..grammar.goals import Goal
from .common import (
    REJECTED,
    compiling,
    goal_option,
    json_option,
    print_json,
    source_argument,
)

_SHOWN_DIFFERENCES = 1_000


@click.command("diff")
@source_argument
@click.argument("other", type=click.Path(path_type=Path), required=False)
@goal_option
@json_option
def command(source: Path, other: Path | None, goal: Goal, as_json: bool) -> None:
    """Compare the tables with Bison's, or the sentences with those of OTHER."""
    if other is None:
        identical = _with_bison(source, goal, as_json)
    else:
        identical = _with_other(source, other, goal, as_json)
    if not identical:
        raise SystemExit(REJECTED)


def _with_bison(source: Path, goal: Goal, as_json: bool) -> bool:
    find_bison()
    with compiling(source, goal) as compilation:
        automaton = compilation.automaton
        found = against_bison(compilation)
        faults = list(islice(found, _SHOWN_DIFFERENCES))
        if more := sum(1 for _ in found):
            faults.append(f"and {more:,} more differences")
        compilation.progress("searching for lost sentences")
        lost = lost_sentences(automaton, lambda: compilation.tables)
    for fault in faults:
        click.echo(fault, err=as_json)
    states = len(automaton.states)
    if as_json:
        print_json({"identical": not faults, "states": states, "lost": _texts(lost)})
        return not faults
    verdict = "Different from" if faults else "Identical to"
    click.echo(
        f"{verdict} Bison's automaton: {states:,} states;"
        f" conflicts: {conflict_counts(automaton.conflicts)}"
    )
    _show("Lost by Bison's default conflict resolution", lost)
    return not faults


def _with_other(source: Path, other: Path, goal: Goal, as_json: bool) -> bool:
    with compiling(source, goal) as first, compiling(other, goal) as second:
        ours, theirs = against_other(first, second)
    identical = not ours.sentences and not theirs.sentences
    proven = not identical or (ours.searched is None and theirs.searched is None)
    if as_json:
        print_json(
            {
                "identical": identical,
                "proven": proven,
                "only_source": _texts(ours),
                "only_other": _texts(theirs),
            }
        )
    elif identical and proven:
        click.echo("Both accept the same sentences.")
    else:
        _show(f"Only in {source}", ours)
        _show(f"Only in {other}", theirs)
    return identical


def _texts(separation: Separation) -> list[str]:
    return [" ".join(sentence) for sentence in separation.sentences]


def _show(title: str, separation: Separation) -> None:
    sentences, searched = separation
    if not sentences:
        doubt = f" of up to {searched} words, nor among the longer ones tried"
        doubt = doubt if searched else " among those tried"
        click.echo(f"{title}: no sentence{'' if searched is None else doubt}")
        return
    click.echo(f"{title}:")
    for sentence in sentences:
        click.echo(f"    {sentence_text(sentence) or '(the empty sentence)'}")
    if searched is not None or len(sentences) == SHOWN_SENTENCES:
        click.echo("    (there may be more)")
