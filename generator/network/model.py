"""The data of a semantic network: word classes, and concepts with roles."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ..numerals.languages import Language
from ..runtime.text.diagnostics import Location
from .forms import Form

# The "word" of `~` in an order: the next one may stand without a space before it.
ATTACH = ""
Value = int | float | str  # or a truth value
# The values that each attribute may take in one reading of a word.
Reading = Mapping[str, tuple[Value, ...]]
# Roles to go down, then an attribute.
Path = tuple[str, ...]
# As `runtime.core.attributes` evaluates it. A path is ("path", role, ..., attribute).
# Before resolution a bare name is ("name", text), and ("own", name) another attribute.
Formula = tuple[Any, ...]


class Name(NamedTuple):
    """A mention of a concept, class, role or attribute."""

    text: str
    location: Location


class Count(NamedTuple):
    low: int
    high: int | None  # None is no limit


class Test(NamedTuple):
    negated: bool
    values: tuple[Value, ...]
    intervals: tuple[tuple[float, float], ...] = ()


class Condition(NamedTuple):
    path: Path
    test: Test
    location: Location


@dataclass(eq=False)
class WordClass:
    name: str
    location: Location
    # By entry, its words joined by single spaces.
    entries: dict[str, list[Reading]] = field(default_factory=dict)
    # For an open class: the attributes of every entry that a program adds.
    open_reading: Reading | None = None
    # For numbers, a pattern or text, which have a `value`.
    form: Form | None = None
    # By entry: where a network first lists it, or names the file that does.
    places: dict[str, Location] = field(default_factory=dict)

    def readings(self) -> Iterator[tuple[str | None, list[Reading]]]:
        """Those of each entry; None stands for the entries that a program adds."""
        yield from self.entries.items()
        if self.open_reading is not None:
            yield None, [self.open_reading]

    @cached_property
    def attributes(self) -> dict[str, None]:
        """The names that its readings use, as keys."""
        names = dict.fromkeys(["value"] if self.form else self.open_reading or ())
        for readings in self.entries.values():
            for reading in readings:
                for name in reading:
                    names[name] = None
        return names


@dataclass(frozen=True, eq=False)
class Role:
    name: str
    kind: Literal["part", "concrete", "slot"]
    targets: tuple[Name, ...]
    location: Location
    count: Count | None = None
    conditions: tuple[Condition, ...] = ()
    default: Value | None = None
    ask: Name | None = None  # the question
    recall: bool = False


@dataclass(frozen=True, eq=False)
class Attribute:
    name: str
    formula: Formula
    location: Location
    reported: bool = False  # as a slot


@dataclass(frozen=True, eq=False)
class Agreement:
    attributes: tuple[Name, ...]
    roles: tuple[Name, ...]


@dataclass(frozen=True)
class Words:
    """Literal words in a modality."""

    words: tuple[str, ...]


@dataclass(frozen=True)
class Group:
    """A bracket is a role, and what stands in that role's first gap.

    What is attached, by `~`, is one operand.
    """

    kind: Literal["sequence", "choice", "any order", "bracket", "attached"]
    operands: tuple[Order, ...]


@dataclass(frozen=True)
class Repeat:
    operand: Order
    count: Count


@dataclass(frozen=True)
class Classic:
    """Roles as listed, each "obligatory", "optional" or "inherent", and a matrix.

    The matrix is square, and one larger if it says which roles may begin and end.
    """

    roles: tuple[tuple[Name, str], ...]
    adjacency: tuple[tuple[int, ...], ...] | None = None


# A name is that of a role.
Order = Name | Words | Group | Repeat | Classic


@dataclass(frozen=True, eq=False)
class Modality:
    order: Order
    location: Location
    coherent: bool | None = None  # None leaves it to the concept


@dataclass(eq=False)
class Concept:
    """In a `Network` it holds all that it inherits, and at least one modality."""

    name: str
    location: Location
    abstract: bool = False
    parent: Name | None = None
    coherent: bool | None = None  # None means yes, unless it inherits a no
    roles: dict[str, Role] = field(default_factory=dict)
    attributes: dict[str, Attribute] = field(default_factory=dict)
    agreements: list[Agreement] = field(default_factory=list)
    requirements: list[Condition] = field(default_factory=list)
    modalities: list[Modality] = field(default_factory=list)
    confirm: Name | None = None  # the question

    def has_gaps(self, modality: Modality) -> bool:
        """Whether the parts of this modality may stand apart."""
        own = modality.coherent
        return (self.coherent if own is None else own) is False


@dataclass(eq=False)
class Network:
    """A checked network, with its included files and inheritance worked in."""

    name: str
    location: Location
    goal: Name | None
    classes: dict[str, WordClass]
    concepts: dict[str, Concept]
    language: Language | None = None
    # The phrases of its `skip` statements, by kind.
    skipped: dict[str, list[str]] = field(default_factory=dict)
    # Likewise those of its `reply` statements.
    replies: dict[str, list[str]] = field(default_factory=dict)
    word_numbers: dict[str, int] = field(default_factory=dict)
    # By class that is open, or has a form.
    open_numbers: dict[str, int] = field(default_factory=dict)
    _fillers: dict[tuple[str, ...], tuple[str, ...]] = field(default_factory=dict)

    @cached_property
    def specialisations(self) -> Mapping[str, list[str]]:
        """The concepts that directly specialise each one."""
        found: dict[str, list[str]] = {name: [] for name in self.concepts}
        for concept in self.concepts.values():
            if concept.parent:
                found[concept.parent.text].append(concept.name)
        return found

    def location_of(self, name: str) -> Location:
        return (self.concepts.get(name) or self.classes[name]).location

    def ancestry(self, name: str) -> list[str]:
        """The name, and those of the concepts that it specialises."""
        names = [name]
        while (concept := self.concepts.get(names[-1])) and concept.parent:
            names.append(concept.parent.text)
        return names

    def fillers(self, targets: tuple[Name, ...]) -> tuple[str, ...]:
        """The classes and concepts that can stand for the targets, preferred first."""
        names = tuple(target.text for target in targets)
        if names not in self._fillers:
            found: dict[str, None] = {}
            pending = list(reversed(names))
            while pending:
                name = pending.pop()
                if name in self.classes or not self.concepts[name].abstract:
                    found[name] = None
                pending += reversed(self.specialisations.get(name, ()))
            self._fillers[names] = tuple(found)
        return self._fillers[names]


def leaves(order: Order) -> Iterator[Name | Words]:
    """The roles and literal words of a modality, as written."""
    if isinstance(order, Group):
        for operand in order.operands:
            yield from leaves(operand)
    elif isinstance(order, Repeat):
        yield from leaves(order.operand)
    elif isinstance(order, Classic):
        yield from (name for name, _ in order.roles)
    else:
        yield order


def operands(formula: Formula) -> Iterator[Formula]:
    """The paths and constants of a formula."""
    if formula[0] in ("path", "const", "name", "own"):
        yield formula
    else:
        yield from operands(formula[1])
        yield from operands(formula[2])
