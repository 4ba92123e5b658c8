"""The C constants for the terminals of classes, which have numbers but no words."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from ..grammar.model import Grammar, Terminal
from ..grammar.names import distinct_names
from ..grammar.printing import case_text, symbol_text
from ..language.stand_ins import class_terminals, in_digits, number_ranges
from .c_text import c_letters

_LONGEST_NAME = 60


class CClass(NamedTuple):
    constant: str
    number: int
    description: str


def c_classes(grammar: Grammar, prefix: str) -> list[CClass]:
    """A class with several terminals has the case of each in its name."""
    terminals = class_terminals(grammar)
    sizes = Counter(terminal.open_class for terminal in terminals)

    def constant(terminal: Terminal) -> str:
        case = _case(terminal) if sizes[terminal.open_class] > 1 else ""
        name = f"{prefix.upper()}CLASS_{terminal.open_class}_{case}"
        return re.sub("_+", "_", c_letters(name)[:_LONGEST_NAME]).rstrip("_")

    names = distinct_names(terminals, constant)
    return [CClass(names[t], t.number, symbol_text(t)) for t in terminals]


def _case(terminal: Terminal) -> str:
    if ranges := number_ranges(terminal):
        ends = (in_digits(terminal, value) for value in (ranges[0][0], ranges[-1][-1]))
        return " to ".join(ends).replace("-", "minus ")
    return case_text(terminal).replace("!=", "not")
