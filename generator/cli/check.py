"""`aslgen check`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from ..driver.checking import RoleWords, check, role_words
from ..grammar.goals import Goal
from ..lint.ambiguity import MAX_FINDINGS, Budget, Extent
from ..lint.findings import Finding
from ..runtime.text.diagnostics import Diagnostic
from .common import (
    REJECTED,
    compiling,
    goal_option,
    json_option,
    print_json,
    source_argument,
)


@click.command("check")
@source_argument
@click.option("--words", is_flag=True, help="List the words that each role admits.")
@click.option(
    "--limit",
    metavar="N",
    type=click.IntRange(10, 10**7),
    default=Budget().sentences,
    show_default=True,
    help="Try at most so many sentences for ambiguity.",
)
@click.option(
    "--seconds",
    metavar="S",
    type=click.IntRange(1, 10**6),
    default=Budget().seconds,
    show_default=True,
    help="Stop trying them after so much CPU time.",
)
@goal_option
@json_option
def command(
    source: Path, words: bool, limit: int, seconds: int, goal: Goal, as_json: bool
) -> None:
    """Find unreachable concepts, unused roles and words, and ambiguous sentences."""
    if words:
        with compiling(source, goal) as compilation:
            admitted = role_words(compilation)
        _print_words(source, admitted, as_json)
        return
    with compiling(source, goal) as compilation:
        findings, extent = check(compilation, Budget(limit, seconds))
    if as_json:
        listed = list(map(_as_dict, findings))
        search = {key: value for key, value in extent._asdict().items() if value != []}
        print_json({"file": str(source), "findings": listed, "search": search})
    else:
        for finding in findings:
            click.echo(Diagnostic(finding.location, finding.message, "warning"))
            for note in finding.notes:
                click.echo(f"  {note}")
        count = _counted(len(findings), "finding") if findings else "No findings"
        if "home" in compilation.grammar.options:
            done = (
                "Stopped by --seconds." if extent.stopped else "Compared all intents."
            )
        else:
            done = _extent_text(extent, findings)
        click.echo(f"{count}. {done}")
        if extent.overlapping:
            names = ", ".join(extent.overlapping)
            click.echo(
                f"That is no proof, as entries of {names} could overlap other words."
            )
    if findings:
        raise SystemExit(REJECTED)


def _as_dict(finding: Finding) -> dict[str, Any]:
    file, line, column, _ = finding.location
    place = {"file": file, "line": line, "column": column}
    return {
        "kind": finding.kind,
        **place,
        "message": finding.message,
        **finding.details,
    }


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _extent_text(extent: Extent, findings: list[Finding]) -> str:
    if extent.proven:
        return "No sentence has a second reading."
    length = extent.length
    lengths = "" if length is None else f" of up to {_counted(length, 'word')}"
    text = (
        f"Tried {_counted(extent.sentences, 'sentence')} for ambiguity, among them one "
        f"of every pattern{lengths}"
    )
    if sum(finding.kind == "ambiguous" for finding in findings) == MAX_FINDINGS:
        return f"{text}; stopped after {MAX_FINDINGS} ambiguities."
    return f"{text}; stopped by --seconds." if extent.stopped else f"{text}."


def _print_words(source: Path, admitted: RoleWords, as_json: bool) -> None:
    named = {".".join(filter(None, role)): words for role, words in admitted.items()}
    if as_json:
        print_json({"file": str(source), "words": named})
        return
    for name, words in named.items():
        click.echo(f"{name}: {', '.join(words)}")
