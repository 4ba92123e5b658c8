"""The networks that ship, as `include "aslgen:NAME.ern"` takes them in.

They are read after all of the includer's own files. So it is known which names are
taken, and a shipped concept or class of such a name is renamed wherever it stands.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from ..source.report import Report, did_you_mean
from .model import Concept, Name, Network
from .statements import Directive, Statement, WordStatement

SCHEME = "aslgen:"
FOLDER = Path(str(files("aslgen.nets")))


def shipped_file(file: Name, report: Report) -> Path | None:
    """The network that an include with the scheme names."""
    known = {SCHEME + path.name: path for path in sorted(FOLDER.glob("*.ern"))}
    if file.text not in known:
        hint = did_you_mean(file.text, known) or f"; there are {', '.join(known)}"
        report.error(file.location, f"no network {file.text} ships with aslgen{hint}")
    return known.get(file.text)


def shipped_name(path: Path) -> str | None:
    """A name for a shipped file that is the same wherever aslgen is installed."""
    inside = path.is_relative_to(FOLDER)
    return SCHEME + path.relative_to(FOLDER).as_posix() if inside else None


def names_times(network: Network) -> bool:
    """Whether it has the slots of a time network, as a changed copy of one does too."""
    slots = {
        name
        for concept in network.concepts.values()
        for name, attribute in concept.attributes.items()
        if attribute.reported
    }
    return slots >= {"hour", "day_offset", "minute_offset"}


class Namespace:
    """The names of one shipped network: TIME stays, or becomes `english_TIME`."""

    def __init__(self, prefix: str, taken: Iterable[str]) -> None:
        self._prefix = prefix
        self._taken = frozenset(taken)
        self._names: dict[str, str] = {}

    def share(self, other: Namespace) -> None:
        """Use the names of a network that this one includes, and that is there."""
        self._names.update(other._names)

    def apply(self, statement: Statement) -> Statement:
        """The statement under these names. It leaves fixed numbers to the includer."""
        if isinstance(statement, Directive) and statement.keyword == "goal":
            return statement._replace(argument=self._mention(statement.argument))
        if isinstance(statement, WordStatement):
            entries = [entry._replace(number=None) for entry in statement.entries]
            name = self._mention(statement.name)
            return statement._replace(name=name, entries=entries)
        if isinstance(statement, Concept):
            statement.name = self._name(statement.name)
            if statement.parent:
                statement.parent = self._mention(statement.parent)
            for role in list(statement.roles.values()):
                targets = tuple(map(self._mention, role.targets))
                statement.roles[role.name] = replace(role, targets=targets)
        return statement

    def _mention(self, name: Name) -> Name:
        return name._replace(text=self._name(name.text))

    def _name(self, text: str) -> str:
        if text not in self._names:
            free = text
            while free in self._taken:
                free = f"{self._prefix}_{free}"
            self._names[text] = free
        return self._names[text]
