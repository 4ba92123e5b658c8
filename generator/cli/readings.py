"""What the commands that give readings share: the repair options, and the listing."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import click

from ..runtime.lattice.reading import Reading
from .common import json_text

_REPAIR_OPTIONS = {
    "skip_cost": "What skipping a word costs.  [default: scaled to the input]",
    "supply_cost": "What supplying a word costs.  [default: scaled to the input]",
    "min_confidence": "Reject readings below this; 0.5 rejects unrelated speech.",
}


class Amount(click.ParamType[float]):
    """A number that is neither negative nor out of all bounds."""

    name = "number"

    def convert(self, value: Any, param: Any, ctx: Any) -> float:
        number: float = click.FLOAT.convert(value, param, ctx)
        if not 0 <= number < 1e9:
            self.fail(f"{value} is not from 0 to 1e9.", param, ctx)
        return number


def repair_options(command: Callable[..., None]) -> Callable[..., None]:
    for name, text in reversed(_REPAIR_OPTIONS.items()):
        flag = "--" + name.replace("_", "-")
        command = click.option(flag, type=Amount(), help=text)(command)
    text = "Skip words, supply those that carry no value, and report missing slots."
    return click.option("--robust", is_flag=True, help=text)(command)


def repair_settings(options: dict[str, Any]) -> dict[str, Any]:
    """The repair options that were given, as keyword arguments."""
    given = {name: options[name] for name in _REPAIR_OPTIONS}
    given = {name: value for name, value in given.items() if value is not None}
    if given and not options["robust"]:
        flag = next(iter(given)).replace("_", "-")
        raise click.UsageError(f"--{flag} needs --robust")
    return {"robust": True, **given} if options["robust"] else {}


def repair_lines(reading: Reading) -> Iterator[str]:
    for kind in ("skipped", "supplied", "missing", "disagreeing"):
        if getattr(reading, kind):
            yield f"{kind}: {json_text(getattr(reading, kind))}"


def reading_lines(reading: Reading) -> Iterator[str]:
    facts = [f"cost {reading.cost:.10g}", f"confidence {reading.confidence:.2f}"]
    if reading.start is not None:
        facts.append(f"{reading.start:.2f} to {reading.end:.2f} s")
    yield f"{json_text(reading.text)} ({', '.join(facts)})"
    if reading.slots:
        yield f"  slots: {json_text(reading.slots)}"
    yield from (f"  {line}" for line in repair_lines(reading))
