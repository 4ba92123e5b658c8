"""A regular expression as Python's own parser reads it, and some of its matches."""

from __future__ import annotations

import random
import re
import string
import sys
from functools import cache, lru_cache
from importlib import import_module
from typing import Any

PARSER = import_module("re._parser" if sys.version_info >= (3, 11) else "sre_parse")
# The kinds of item that take one character.
ATOMS = ("LITERAL", "NOT_LITERAL", "ANY", "IN")
_CATEGORIES = {"DIGIT": "d", "SPACE": "s", "WORD": "w"}
_ALPHABETS = int(re.ASCII | re.UNICODE)
_TRIALS = 60
_LONGEST_MATCH = 1_000


def atom_source(kind: str, value: Any) -> str:
    """A parsed character or class of them, as an expression again."""
    if kind == "IN":
        return f"[{''.join(atom_source(item.name, inner) for item, inner in value)}]"
    if kind == "CATEGORY":
        letter = _CATEGORIES[value.name.rpartition("_")[2]]
        return "\\" + (letter.upper() if "NOT" in value.name else letter)
    if kind == "RANGE":
        return "-".join(atom_source("LITERAL", end) for end in value)
    if kind == "NOT_LITERAL":
        return f"[^{atom_source('LITERAL', value)}]"
    return {"ANY": ".", "NEGATE": "^"}.get(kind) or f"\\U{value:08x}"


def group_flags(flags: int, added: int, removed: int) -> int:
    """Those within a group such as `(?i-s:…)`."""
    flags &= ~_ALPHABETS if added & _ALPHABETS else ~0
    return flags & ~removed | added


@lru_cache(maxsize=1_000)
def atom_ranges(source: str, flags: int) -> list[range]:
    """The code points that an atom matches. `re` decides, as it does in the scanner."""
    runs = re.finditer(f"(?:{source})+", _all_characters(), flags)
    return [range(*run.span()) for run in runs]


@cache
def _all_characters() -> str:
    return "".join(map(chr, range(sys.maxunicode + 1)))


def some_matches(pattern: str, most: int) -> list[str]:
    """The same each time; perhaps none, if the pattern looks around."""
    tree, rng = PARSER.parse(pattern), random.Random(0)
    drawn = (_drawn(tree, tree.state.flags, rng, {}) for _ in range(_TRIALS))
    words = (text for text in drawn if text == text.strip() and text.isprintable())
    return list(dict.fromkeys(w for w in words if re.fullmatch(pattern, w)))[:most]


def _drawn(items: Any, flags: int, rng: random.Random, groups: dict[int, str]) -> str:
    text = ""
    for operation, value in items:
        kind = operation.name
        if kind == "LITERAL":
            text += chr(value)
        elif kind in ATOMS:
            text += rng.choice(_plainest(atom_source(kind, value), flags))
        elif kind == "BRANCH":
            text += _drawn(rng.choice(value[1]), flags, rng, groups)
        elif kind == "SUBPATTERN":
            inner = group_flags(flags, *value[1:3])
            groups[value[0]] = _drawn(value[3], inner, rng, groups)
            text += groups[value[0]]
        elif kind == "ATOMIC_GROUP":
            text += _drawn(value, flags, rng, groups)
        elif kind == "GROUPREF":
            text += groups.get(value, "")
        elif kind.endswith("REPEAT"):
            least, most, body = value
            for _ in range(min(rng.randint(least, least + 3), most, _LONGEST_MATCH)):
                text += _drawn(body, flags, rng, groups)
                if len(text) > _LONGEST_MATCH:
                    break
    return text


@lru_cache(maxsize=1_000)
def _plainest(source: str, flags: int) -> list[str]:
    """Some characters that an atom matches; ASCII letters and digits if it has any."""
    plain = re.findall(source, string.ascii_lowercase + string.digits, flags)
    return plain or [chr(run[0]) for run in atom_ranges(source, flags)[:9]] or [""]
