"""Names, numbers and long lines, as the target formats want them."""

from __future__ import annotations

import unicodedata
from decimal import Decimal

from ..grammar.model import Grammar

_WIDTH = 88
# In JSGF a weight of 0 would take the alternative out of the language.
_WEIGHTS = 1e-12, 1e12


def identifier(name: str) -> str:
    """Letters, digits and underscores, beginning with a letter."""
    name = "_".join(
        "".join(c if c.isalpha() or c.isdecimal() else " " for c in name).split()
    )
    return name if name[:1].isalpha() else f"r{name}"


def ascii_identifier(name: str) -> str:
    """An identifier in lower-case ASCII."""
    decomposed = unicodedata.normalize("NFKD", name.casefold())
    return identifier(decomposed.encode("ascii", "ignore").decode().lower())


def notice(grammar: Grammar) -> str:
    return f"The language of {identifier(grammar.name)}, exported by aslgen."


def weight_text(weight: float) -> str:
    """A positive decimal without an exponent."""
    bounded = min(max(weight, _WEIGHTS[0]), _WEIGHTS[1])
    return f"{Decimal(f'{bounded:.12g}'):f}"


def quoted(word: str) -> str:
    return '"' + word.replace("\\", "\\\\").replace('"', '\\"') + '"'


def alternatives_text(head: str, alternatives: list[str], line_break: str) -> str:
    """The alternatives on the head's line if they fit, else one on each line."""
    line = f"{head} {' | '.join(alternatives)}"
    if len(line) > _WIDTH:
        line = f"{head} {line_break.join(alternatives)}"
    return "\n".join(part.rstrip() for part in line.split("\n"))
