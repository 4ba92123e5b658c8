"""From a source file in any format to its grammar."""

from __future__ import annotations

import os
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from ..grammar.analysis import deriving
from ..grammar.goals import Goal, any_of, goal_names
from ..grammar.model import Grammar
from ..runtime.text.diagnostics import input_error
from ..source.report import Report

StrPath = str | os.PathLike[str]
Reader = Callable[[Path, Any, Report], Grammar]

# By suffix: the reader's module and function. Only the one in use is imported.
_READERS = {
    ".ern": ("..extraction.extract", "read_ern"),
    ".cfg": ("..readers.cfg", "read_cfg"),
    ".y": ("..readers.yacc", "read_yacc"),
    ".yy": ("..readers.yacc", "read_yacc"),
    ".gram": ("..readers.speech_grammar", "read_speech_grammar"),
    ".jsgf": ("..readers.speech_grammar", "read_speech_grammar"),
    ".abnf": ("..readers.speech_grammar", "read_speech_grammar"),
    ".grxml": ("..readers.speech_grammar", "read_speech_grammar"),
    ".srgs": ("..readers.speech_grammar", "read_speech_grammar"),
    ".xml": ("..readers.speech_grammar", "read_speech_grammar"),
    ".ini": ("..readers.rhasspy", "read_rhasspy"),
    ".yaml": ("..home.reader", "read_home"),
    ".yml": ("..home.reader", "read_home"),
    ".json": ("..home.reader", "read_home"),
}
# These take several goals; the others read their source once for each.
_TAKING_GOALS = ("read_ern", "read_home")


def read_grammar(source: StrPath, goal: Goal, report: Report) -> Grammar:
    """The grammar as its source has it, unfolded. Raises `InputError`."""
    path = Path(source)
    suffix = ".yaml" if os.path.isdir(path) else path.suffix.lower()
    if suffix not in _READERS:
        raise input_error(
            str(path),
            f"unknown kind of source; its name must end in {', '.join(_READERS)}",
        )
    module, function = _READERS[suffix]
    reader: Reader = getattr(import_module(module, __package__), function)
    goals = goal_names(goal)
    if function in _TAKING_GOALS:
        return _checked(reader(path, goals, report), report)
    grammars = [
        _checked(reader(path, name, report), report) for name in goals or [None]
    ]
    return any_of(grammars) if len(grammars) > 1 else grammars[0]


def _checked(grammar: Grammar, report: Report) -> Grammar:
    report.check()
    # A yacc rule may name the end of input, which is terminal number 0.
    if grammar.start not in deriving(grammar.rules, lambda t: t.spoken or not t.number):
        goal = grammar.concepts.get(grammar.start) or grammar.start
        raise report.fatal(grammar.location, f"the goal {goal} has no sentence")
    return grammar
