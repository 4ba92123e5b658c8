"""A `TypedDict` for each concept's slots, whatever the two are called."""

from __future__ import annotations

import keyword
import re
import unicodedata
from collections.abc import Iterable, Mapping

from ..grammar.model import SlotType
from .python_text import python_string

# The runtime's file that they need, and its public function.
TYPED_SLOTS_PART = "meaning/typed_slots.slots_as"


def typed_dicts(concepts: Mapping[str, Mapping[str, SlotType]]) -> dict[str, str]:
    """Each declaration by the name that it declares."""
    names = _class_names(concepts)
    declarations = {}
    for concept, slots in concepts.items():
        name = names[concept]
        types = {slot: _annotation(kind, names) for slot, kind in slots.items()}
        total = "" if all(kind.always for kind in slots.values()) else ", total=False"
        if all(map(_is_field, slots)):
            fields = [f"\n    {slot}: {text}" for slot, text in types.items()]
            body = "".join(fields) or "\n    pass"
            declarations[name] = f"class {name}(TypedDict{total}):{body}"
        else:
            items = ", ".join(f'{python_string(s)}: "{t}"' for s, t in types.items())
            declarations[name] = f'{name} = TypedDict("{name}", {{{items}}}{total})'
    return declarations


def _class_names(concepts: Iterable[str]) -> dict[str, str]:
    """`SET_TIMER` gives `SetTimerSlots`; a second concept that would, `...Slots2`."""
    names: dict[str, str] = {}
    counts: dict[str, int] = {}
    for concept in concepts:
        pieces = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", concept))
        text = "".join(
            p.title() if p.isupper() else p[0].upper() + p[1:] for p in pieces
        )
        text = "".join(c for c in text if f"A{c}".isidentifier())
        text = unicodedata.normalize("NFKC", f"{text}Slots")
        text = text if text.isidentifier() else f"Concept{text}"
        counts[text] = counts.get(text, 0) + 1
        names[concept] = text if counts[text] == 1 else f"{text}{counts[text]}"
    return names


def _is_field(slot: str) -> bool:
    """Whether Python keeps the name as it is, in the body of a class."""
    is_stable = unicodedata.is_normalized("NFKC", slot) and not slot.startswith("__")
    return slot.isidentifier() and is_stable and not keyword.iskeyword(slot)


def _annotation(kind: SlotType, names: Mapping[str, str]) -> str:
    text = names.get(kind.concept or "") or " | ".join(kind.builtins) or "Any"
    return f"list[{text}]" if kind.is_list else text
