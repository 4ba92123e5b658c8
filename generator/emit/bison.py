"""The Bison back end: the rules for Bison, and our tables with a recogniser in C."""

from __future__ import annotations

import re
from importlib.resources import files

from ..lalr.automaton import Automaton
from ..lalr.items import Items
from ..runtime.core.graphs import components
from ..runtime.core.tables import Tables
from ..runtime.text.diagnostics import input_error
from .bison_rules import BisonRules
from .c_classes import c_classes
from .c_tables import c_array, c_tables
from .provenance import Provenance
from .templating import render

DEFAULT_PREFIX = "yy"
_C_PARTS = ("support", "stacks", "reductions", "steps", "next_words", "yyparse")
# The external names, without their prefix, that Bison does not rename for the C code.
_EXPORTS = (
    *("parse_mod", "erlaubte_symbole", "nerlsym", "nstates"),
    *("words", "word_numbers", "nwords", "word_number", "class_name"),
)
# These would give ferror, perror, strerror, getchar, putchar, or our static names.
_TAKEN_PREFIXES = ("f", "p", "str", "get", "put", "yya_", "yya_bison_")


def check_prefix(prefix: str) -> None:
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", prefix):
        raise input_error("--prefix", f"{prefix!r} is not a C identifier")
    if prefix in _TAKEN_PREFIXES or re.search(r"\b[bm]4_", prefix):
        raise input_error("--prefix", f"{prefix!r} gives names that are taken")


def bison_file(
    automaton: Automaton,
    tables: Tables,
    provenance: Provenance,
    prefix: str = DEFAULT_PREFIX,
    deterministic: bool = False,
) -> str:
    rules = BisonRules(automaton.items)
    folder = files("aslgen.templates")
    return render(
        "parser.y.j2",
        header=provenance.lines,
        prefix=prefix,
        exports=_EXPORTS,
        conflicts=automaton.conflicts,
        deterministic=deterministic,
        glr=any(automaton.conflicts) and not deterministic,
        try_bison=_bison_is_sound(automaton),
        rules=rules.text(),
        codes=c_array([0, *rules.codes.values()]),
        c=c_tables(tables),
        classes=c_classes(automaton.items.grammar, prefix),
        code=[(folder / f"c_{part}.c").read_text("utf-8") for part in _C_PARTS],
    )


def _bison_is_sound(automaton: Automaton) -> bool:
    """Whether Bison's parser always ends, and accepts only sentences."""
    items = automaton.items
    if not all(terminal.spoken for terminal in items.grammar.terminals):
        return False
    return not (automaton.resolved and any(automaton.conflicts) or _can_idle(items))


def _can_idle(items: Items) -> bool:
    """Whether a cycle or hidden left recursion allows endless reductions."""
    corners: dict[int, list[int]] = {}
    units: dict[int, list[int]] = {}
    hidden = []
    for rule in items.useful:
        lhs, rhs = items.lhs[rule], items.rhs[rule]
        solid = [symbol for symbol in rhs if symbol not in items.nullable]
        if len(solid) < 2:
            units.setdefault(lhs, []).extend(solid or rhs)
        visible = rhs[: rhs.index(solid[0]) + 1] if solid else rhs
        corners.setdefault(lhs, []).extend(visible)
        hidden += [(lhs, symbol) for symbol in visible[1:]]
    cycles = [(lhs, symbol) for lhs in units for symbol in units[lhs]]
    return _any_on_cycle(hidden, corners) or _any_on_cycle(cycles, units)


def _any_on_cycle(edges: list[tuple[int, int]], graph: dict[int, list[int]]) -> bool:
    found = components(graph, lambda vertex: graph.get(vertex, ()))
    component = {vertex: members[0] for members in found for vertex in members}
    return any(component[source] == component[target] for source, target in edges)
