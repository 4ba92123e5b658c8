"""The words of whatever a program gives as a parser."""

from __future__ import annotations

from typing import Any

from .pieces import Pieces
from .words import WholeWords, Words


def words_of(parser: Any) -> Words:
    """An open class that has not been filled has no words."""
    # A generated module keeps its parser under this name, and has classes of its own.
    parser = getattr(parser, "_PARSER", parser)
    if not hasattr(parser, "_engine"):
        raise TypeError(f"expected a parser, not {type(parser).__name__}")
    lexicon = parser._engine.lexicon
    options = lexicon.tables.options
    empty = {n: () for n in options.get("fillable", ()) if n not in lexicon.fillings}
    stepper = (parser.with_words(**empty) if empty else parser)._engine.stepper
    return Pieces(stepper) if "home" in options else WholeWords(stepper)
