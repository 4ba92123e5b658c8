"""`aslgen grammar`."""

from __future__ import annotations

from pathlib import Path

import click

from ..bison.conflicts import SHOWN_CONFLICTS, conflict_lines
from ..bison.state_report import state_blocks
from ..grammar.goals import Goal
from ..grammar.printing import grammar_lines
from ..lalr.automaton import Automaton
from .common import compiling, goal_option, json_option, print_json, source_argument


@click.command("grammar")
@source_argument
@click.option(
    "--stats", is_flag=True, help="Count rules, symbols, states and conflicts."
)
@click.option(
    "--conflicts", is_flag=True, help="Explain the conflicts, each with examples."
)
@click.option(
    "--limit",
    metavar="N",
    type=click.IntRange(1, 10**9),
    default=SHOWN_CONFLICTS,
    show_default=True,
    help="Explain at most so many conflicts.",
)
@click.option("--states", is_flag=True, help="Print the states, as Bison's -v does.")
@goal_option
@json_option
def command(
    source: Path,
    stats: bool,
    conflicts: bool,
    limit: int,
    states: bool,
    goal: Goal,
    as_json: bool,
) -> None:
    """Print the context-free grammar."""
    if as_json and (conflicts or states):
        raise click.UsageError("--json gives the figures of --stats only")
    plain = not (stats or conflicts or states or as_json)
    with compiling(source, goal) as compilation:
        grammar = compilation.grammar
        automaton = None if plain else compilation.automaton
    if automaton is None:
        click.echo("\n".join(grammar_lines(grammar)))
        return
    if as_json:
        print_json(_figures(automaton))
    elif stats:
        for name, figure in _figures(automaton).items():
            click.echo(f"{name:<14}{figure:>8}")
    for block in state_blocks(automaton) if states else ():
        click.echo(block)
    for line in conflict_lines(automaton, limit) if conflicts else ():
        click.echo(line)


def _figures(automaton: Automaton) -> dict[str, int]:
    grammar = automaton.items.grammar
    return {
        "rules": len(grammar.rules),
        "nonterminals": len(grammar.nonterminals),
        "terminals": sum(terminal.spoken for terminal in grammar.terminals),
        "states": len(automaton.states),
        **automaton.conflicts._asdict(),
    }
