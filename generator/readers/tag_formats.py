"""What an SRGS document's tags mean, by the format that it declares or shows."""

from __future__ import annotations

import re
from collections.abc import Hashable

from ..source.report import Report
from .expansions import Document, Tag
from .lowering import Interpreter, as_text
from .sisr import ScriptCompiler, setting_out

# The tags of a built-in grammar are scripts that no frame shows.
BUILT_IN = "builtin"
_SCRIPT = re.compile(r"(?<![\w$.-])(?:out\s*(?:[-+*]?=|\[|\.\w)|rules\.\w)")


def is_script(text: str) -> bool:
    return bool(_SCRIPT.search(text))


def interpreter(document: Document, report: Report) -> Interpreter | None:
    """None if the tags are only text."""
    declared = document.tag_format.text if document.tag_format else ""
    if re.fullmatch(r"semantics/1\.0[.0-9]*-literals", declared):
        return lambda tag: (tag.text, setting_out(tag.text))
    scripts = any(is_script(tag.text) for tag in document.tags)
    if scripts or re.fullmatch(rf"semantics/1\.0[.0-9]*|{BUILT_IN}", declared):
        action = ScriptCompiler(document, report).action
        return lambda tag: (*as_text(tag) * (declared != BUILT_IN), action(tag))
    if document.tag_format and document.tags:
        message = f"tags in the format {declared} stay text; only SISR's give slots"
        report.warning(document.tag_format.location, message)
    return None


def foreign(tag: Tag) -> tuple[Hashable, ...]:
    """The meaning of a tag in another format, which may have set anything."""
    return tag.text, setting_out(None)
