"""What JSGF and SRGS have in common: rules whose right sides are nested expansions."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass, field
from typing import NamedTuple, Union

from ..network.forms import Form, TextForm
from ..runtime.text.diagnostics import Location
from ..source.limits import MAX_REPEAT
from ..source.report import Report, Source

_NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_RANGE = re.compile(r"([0-9]+)\s*(-\s*([0-9]*))?")


@dataclass(frozen=True)
class Token:
    word: str


@dataclass(frozen=True)
class Tag:
    text: str
    location: Location = field(default=Location(""), compare=False)


@dataclass(frozen=True)
class Unlisted:
    """One number, match or word of text; without a form, an entry of an open class."""

    name: str
    form: Form | None = None


@dataclass(frozen=True)
class Reference:
    name: str  # empty for the root of `grammar`
    grammar: str = ""  # a JSGF grammar's name or an SRGS address, if not this one
    location: Location = field(default=Location(""), compare=False)
    media_type: str = ""


@dataclass(frozen=True)
class Sequence:
    items: tuple[Expansion, ...]


@dataclass(frozen=True)
class Choice:
    items: tuple[Expansion, ...]
    weights: tuple[float, ...] = ()  # one for each item, or none


@dataclass(frozen=True)
class Repeat:
    item: Expansion
    least: int
    most: int | None
    probability: float | None = None  # of going on, where there is a choice


Expansion = Union[Token, Tag, Unlisted, Reference, Sequence, Choice, Repeat]
NULL = Sequence(())
VOID = Choice(())
GARBAGE = Repeat(Unlisted("GARBAGE", TextForm()), 0, None)


class Definition(NamedTuple):
    expansion: Expansion
    public: bool
    location: Location


@dataclass(eq=False)
class Document:
    """One grammar file."""

    source: Source
    jsgf: bool = False
    name: str = ""
    root: Reference | None = None
    xml: bool = False
    dtmf: bool = False
    language: str = ""
    base: str = ""
    meta_base: str = ""  # counts only without the other
    tag_format: Tag | None = None
    header_tags: list[Tag] = field(default_factory=list)
    tags: list[Tag] = field(default_factory=list)  # those in its rules
    imports: list[Reference] = field(default_factory=list)
    definitions: dict[str, Definition] = field(default_factory=dict)

    def tag(self, text: str, where: Location) -> Tag:
        self.tags.append(Tag(text.strip(), where))
        return self.tags[-1]

    def define(self, name: str, definition: Definition, report: Report) -> None:
        if name in ("NULL", "VOID") or (name == "GARBAGE" and not self.jsgf):
            report.error(definition.location, f"{name} is a special rule's name")
        elif name in self.definitions:
            line = self.definitions[name].location.line
            report.error(
                definition.location, f"{name} is already defined in line {line}"
            )
        else:
            self.definitions[name] = definition


def parts_of(expansion: Expansion) -> tuple[Expansion, ...]:
    return expansion.items if isinstance(expansion, Sequence) else (expansion,)


def sequence(items: list[Expansion]) -> Expansion:
    """The items in a row, without needless nesting."""
    flat = [part for item in items for part in parts_of(item)]
    return flat[0] if len(flat) == 1 else Sequence(tuple(flat))


def choice(items: list[Expansion], weights: list[float | None]) -> Expansion:
    """One of the items. Where only some have a weight, the others weigh 1."""
    if len(items) == 1:
        return items[0]
    if all(weight is None for weight in weights):
        return Choice(tuple(items))
    return Choice(tuple(items), tuple(1.0 if w is None else w for w in weights))


def tokens(text: str) -> Expansion:
    """A token that holds spaces is several words."""
    return sequence([Token(w) for w in unicodedata.normalize("NFC", text).split()])


def special_rule(name: str, where: Location, report: Report) -> Expansion:
    known: dict[str, Expansion] = {"NULL": NULL, "VOID": VOID, "GARBAGE": GARBAGE}
    if name not in known:
        report.error(where, f"the special rules are {', '.join(known)}, not {name!r}")
    return known.get(name, NULL)


def read_weight(text: str, where: Location, report: Report) -> float:
    if _NUMBER.fullmatch(text.strip()) and math.isfinite(float(text)):
        return float(text)
    report.error(where, f"expected a number such as 2 or 0.5, not {text[:40]!r}")
    return 1.0


def read_repeat(
    item: Expansion, counts: str, chance: str | None, where: Location, report: Report
) -> Expansion:
    """SRGS's `n`, `m-n` or `m-`, with the probability of repeating."""
    match = _RANGE.fullmatch(counts.strip())
    probability = None if chance is None else read_weight(chance, where, report)
    if not match:
        report.error(where, f"a repeat reads 3, 0-3 or 1-, not {counts[:40]!r}")
    elif max(float(match[1]), float(match[3] or 0)) > MAX_REPEAT:
        report.error(where, f"this repeat passes the limit of {MAX_REPEAT:,}")
    elif match[3] and float(match[3]) < float(match[1]):
        report.error(where, "this repeat's maximum is below its minimum")
    elif probability is not None and probability > 1:
        report.error(where, "a repeat's probability lies between 0 and 1")
    else:
        most = match[3] if match[2] else match[1]
        least = int(float(match[1]))
        return Repeat(item, least, int(float(most)) if most else None, probability)
    return item
