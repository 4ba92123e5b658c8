"""The formats that a language is exported to, and what none of them can hold."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ..runtime.core.collector import fewer_collections
from .cfg import write_cfg
from .classes import expressible
from .fsg import write_fsg
from .gbnf import write_gbnf
from .job import Job
from .jsgf import write_jsgf
from .lark import write_lark
from .openfst import write_fst
from .srgs import write_srgs
from .token_words import WORD, with_plain_words

WRITERS: dict[str, Callable[[Job], str]] = {
    "jsgf": write_jsgf,
    "srgs": write_srgs,
    "gbnf": write_gbnf,
    "lark": write_lark,
    "cfg": write_cfg,
    "fst": write_fst,
    "fsg": write_fsg,
}


@fewer_collections()
def export(job: Job, target: str) -> str:
    """The text of the export. Raises `InputError`."""
    return WRITERS[target](prepared(job, target))


def prepared(job: Job, target: str) -> Job:
    """The job with just the words and classes that are written."""
    job = replace(job, grammar=with_plain_words(expressible(job, target), job.warn))
    job.check_words(_fault)
    return job


def _fault(word: str) -> str | None:
    return None if WORD.fullmatch(word) else "it holds a space or a control character"
