"""The Python back end: one module with the API, the tables and the runtime."""

from __future__ import annotations

import black

from ..lalr.packing import json_table
from ..runtime.core.tables import Tables
from .embedding import Runtime
from .provenance import Provenance
from .templating import render

# A longer word list is a text table, which compiles and loads faster than a literal.
_MAX_LITERAL_WORDS = 2_000


def _parts(tables: Tables, lean: bool) -> list[str]:
    """The parts of the runtime that a module's parser is made of."""
    parts = ["meaning/api"]
    if "home" in tables.options:
        return [*parts, "home/api"]
    if not lean:
        parts += ["lattice/api", "repair/api"]
    return parts


def python_module(tables: Tables, provenance: Provenance, lean: bool = False) -> str:
    runtime = Runtime(_parts(tables, lean), tables.options["parts"])
    functions = runtime.api_functions
    public = ["WORDS", "yyerlaubte_symbole", "yynerlsym", *runtime.api_classes]
    public += [function.name for function in functions]
    literal = len(tables.words) <= _MAX_LITERAL_WORDS
    head = render(
        "module_api.py.j2",
        header=provenance.lines,
        imports=runtime.import_lines,
        public=sorted(public, key=lambda name: (not name.isupper(), name)),
        functions=functions,
        words=[(repr(w), n) for w, n in tables.words.items()] if literal else None,
    )
    # The runtime is formatted already, and black leaves the tables' text alone.
    return render(
        "module.py.j2",
        head=black.format_str(head, mode=black.Mode()).rstrip(),
        word_table=None if literal else json_table(tables.words.items()),
        tables=tables.text,
        runtime=runtime.files,
        bases=runtime.bases,
    )
