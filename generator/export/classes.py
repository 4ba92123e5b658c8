"""What becomes of the classes that list no words, in a format that may lack them."""

from __future__ import annotations

from ..grammar.analysis import deriving
from ..grammar.model import Grammar, Terminal
from ..grammar.printing import case_text
from ..language.stand_ins import (
    MAX_LISTED_NUMBERS,
    class_terminals,
    listable_entries,
    spelt_out,
)
from .characters import class_expression
from .job import Job

# These match characters, and so can hold a regular expression.
_BY_CHARACTER = ("gbnf", "lark")


def expressible(job: Job, target: str) -> Grammar:
    """The grammar with only those that the format can write. Raises `InputError`."""
    grammar, terminals = job.grammar, class_terminals(job.grammar)
    kept = {t for t in terminals if target in _BY_CHARACTER and class_expression(t)}
    entries = listable_entries(grammar, job.filled)
    # First, as a class that is filled with nothing takes other classes with it.
    spelt = spelt_out(grammar, {t: entries[t] for t in entries if t not in kept})
    rest = [terminal for terminal in class_terminals(spelt) if terminal not in kept]
    for terminal in rest:
        _leave_out(job, terminal, target)
    spelt = spelt_out(spelt, dict.fromkeys(rest, ()))
    is_attached = grammar.attach in spelt.nonterminals
    if is_attached or not grammar.options.get("spaced", True):
        cause = "~ lets" if is_attached else "the language lets"
        job.warn(f"the export parts all words, also where {cause} them stand together")
    return spelt


def _leave_out(job: Job, terminal: Terminal, target: str) -> None:
    """Warn of digits that some sentence can do without; else raise `InputError`."""
    name = terminal.open_class
    if terminal.kind == "words":
        raise job.refusal(
            terminal,
            f"cannot export the open class {name}, whose words are known only when the "
            "program runs; give them with --words, or list them in the source",
        )
    if terminal.kind == "number":
        cause = f"{name} has more than {MAX_LISTED_NUMBERS:,} numbers to list in digits"
        rest = deriving(job.grammar.rules, lambda other: other is not terminal)
        if job.grammar.start not in rest:
            raise job.refusal(terminal, f"{cause}; narrow it, or name a language")
        job.warn(f"{cause}, so the export leaves those digits out")
        return
    raise job.refusal(
        terminal,
        f"{target} cannot express {name}, which is {case_text(terminal)}; "
        f"{' and '.join(_BY_CHARACTER)} can, and --goal can leave it out",
    )
