"""The data of a context-free grammar."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple, Union

from ..runtime.text.diagnostics import Location

# Bison keeps 256 and 257 for itself, and the numbers below them for characters.
FIRST_WORD_NUMBER = 258


class Precedence(NamedTuple):
    """A yacc precedence declaration. A higher level binds tighter."""

    level: int
    associativity: Literal["left", "right", "nonassoc", "precedence"]


class Word(NamedTuple):
    spelling: str
    number: int


@dataclass(frozen=True, eq=False)
class Terminal:
    """A token, compared by identity.

    It stands for one word, or for several that were folded because they are
    interchangeable; `number` is then that of the first. A terminal without words is
    an open class, filled when the program runs, or never spoken (yacc's `error`).
    """

    number: int
    words: tuple[Word, ...]
    open_class: str | None = None
    precedence: Precedence | None = None
    source_name: str | None = None  # as a yacc source writes it: NUM, '+'
    # What a class's terminal takes, as the JSON that `runtime.text.classes` reads. Its
    # "kind" is "words", "number", "pattern" or "text". None is all of an open class.
    form: Mapping[str, Any] | None = None

    @classmethod
    def of(cls, spelling: str, number: int) -> Terminal:
        return cls(number, (Word(spelling, number),))

    @property
    def name(self) -> str:
        """The token's name in the paper's form."""
        return f".{self.number}"

    @property
    def kind(self) -> str | None:
        """That of its class's form; None if it is not of a class."""
        return self.open_class and (self.form or {}).get("kind", "words")

    @property
    def spoken(self) -> bool:
        return bool(self.words) or self.open_class is not None


# A nonterminal is its name.
Symbol = Union[str, Terminal]


@dataclass(frozen=True)
class Rule:
    lhs: str
    rhs: tuple[Symbol, ...]
    # What frames make of the rule, as nested tuples, strings, numbers and None. In a
    # plain grammar that is a tuple of tags; in a network, extraction decides.
    meaning: Hashable = None
    precedence: Precedence | None = None
    weight: float | None = None  # relative to the other rules of `lhs`
    location: Location | None = field(default=None, compare=False)


class Replies(NamedTuple):
    """What may be said in a dialogue, and the rows of JSON that direct it."""

    grammar: Grammar
    concepts: Sequence[Any]


class SlotType(NamedTuple):
    """A union of Python's types, or else the slots of a concept, or else anything."""

    builtins: tuple[str, ...] = ()
    concept: str | None = None
    is_list: bool = False
    always: bool = False  # whether every frame has the slot


@dataclass(frozen=True, eq=False)
class Grammar:
    """A grammar without Bison's additions (`$accept`, `$end`).

    Order matters: states are numbered by the order of `terminals` and `nonterminals`,
    and of two trees the one with the earlier rule is preferred. Symbols and rules that
    no sentence uses may be present. The tables call `rules[i]` rule `i + 1`.
    """

    name: str
    start: str
    terminals: tuple[Terminal, ...]
    nonterminals: tuple[str, ...]
    rules: tuple[Rule, ...]
    location: Location  # where to report a problem with the grammar as a whole
    # Plain grammars: the concept that a nonterminal's frame reports, where that is not
    # its name. "" marks a helper, whose children belong to the frame above.
    concepts: Mapping[str, str] = field(default_factory=dict)
    # Networks: rows of JSON data, from which the runtime builds frames.
    meaning: Sequence[Any] = ()
    # What `with_goals` picks from: (its names, nonterminal, row of its shape or None).
    goals: Sequence[tuple[Sequence[str], str, int | None]] = ()
    # The nonterminal of `~`, which is empty and lets the next word stand attached.
    attach: str | None = None
    # JSON for `Tables.options`, such as the "language".
    options: Mapping[str, Any] = field(default_factory=dict)
    # Classes of the runtime that replace its own, such as "text/classes.ClassLexicon".
    parts: tuple[str, ...] = ()
    replies: Replies | None = None
    # By concept and slot: what a generated module declares its value to be.
    slot_types: Mapping[str, Mapping[str, SlotType]] = field(default_factory=dict)

    @cached_property
    def rules_of(self) -> Mapping[str, list[Rule]]:
        """Each nonterminal's rules, in order."""
        found: dict[str, list[Rule]] = {name: [] for name in self.nonterminals}
        for rule in self.rules:
            found[rule.lhs].append(rule)
        return found
