"""The Python back end: one module with the API, the tables and the runtime."""

from __future__ import annotations

from collections.abc import Mapping

import black

from ..grammar.model import SlotType
from ..lalr.packing import json_table
from ..runtime.core.tables import Tables
from ..runtime.dialogue.script import reply_tables
from .embedding import Runtime
from .provenance import Provenance
from .templating import render
from .typed_slots import TYPED_SLOTS_PART, typed_dicts

# A longer word list is a text table, which compiles and loads faster than a literal.
_MAX_LITERAL_WORDS = 2_000


def _parts(tables: Tables, lean: bool) -> list[str]:
    """The parts of the runtime that a module's parser is made of."""
    parts = ["meaning/api"]
    if "home" in tables.options:
        return [*parts, "home/api"]
    if reply_tables(tables):
        parts += ["dialogue/api"]
    if tables.options.get("times"):
        parts += ["times/api"]
    if not lean:
        parts += ["lattice/api", "repair/api"]
    return parts


def python_module(
    tables: Tables,
    provenance: Provenance,
    lean: bool = False,
    slot_types: Mapping[str, Mapping[str, SlotType]] | None = None,
) -> str:
    typed = typed_dicts(slot_types or {})
    named = [
        *tables.options["parts"],
        *(reply_tables(tables) or tables).options["parts"],
    ]
    runtime = Runtime(_parts(tables, lean), named + [TYPED_SLOTS_PART] * bool(typed))
    functions = runtime.api_functions
    public = ["WORDS", "yyerlaubte_symbole", "yynerlsym", *runtime.api_classes]
    public += [function.name for function in functions]
    public += [*typed, "slots_as"] if typed else []
    literal = len(tables.words) <= _MAX_LITERAL_WORDS
    head = render(
        "module_api.py.j2",
        header=provenance.lines,
        imports=runtime.import_lines,
        public=sorted(public, key=lambda name: (not name.isupper(), name)),
        functions=functions,
    )
    # Black is slow, so it is not given what is formatted already: the runtime, the
    # tables, the words and most declarations.
    return render(
        "module.py.j2",
        head=_formatted(head),
        typed_dicts=[_formatted(d) if _is_wide(d) else d for d in typed.values()],
        words=tables.words.items() if literal else None,
        word_table=None if literal else json_table(tables.words.items()),
        tables=tables.text,
        runtime=runtime.files,
        bases=runtime.bases,
    )


def _formatted(code: str) -> str:
    return black.format_str(code, mode=black.Mode()).rstrip()


def _is_wide(code: str) -> bool:
    """Whether black might break a line; it counts some characters twice."""
    return (
        not code.isascii() or max(map(len, code.split("\n"))) > black.Mode().line_length
    )
