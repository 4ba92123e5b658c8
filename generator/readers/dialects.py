"""Other tools' additions to JSGF, which plain JSGF would silently take as text."""

from __future__ import annotations

import re

from ..runtime.meaning.entities import CONVERTERS
from .rhasspy_syntax import RANGE
from .tag_formats import is_script

_CONVERTER = rf".*!(?:{'|'.join(CONVERTERS)})"
_OF_RHASSPY = {
    r"\$[^\W\d].*": "a slot",
    RANGE.pattern: "a range",
    _CONVERTER: "a converter",
    r"(?![0-9]+(?::[0-9]+)+$|:$)[^:]*:(?!//).*": "a substitution",
}
_REMEDY = "write the grammar as a sentences.ini"


def word_dialect(word: str) -> tuple[str, str] | None:
    """The feature that an unquoted word looks like, and a warning about it."""
    for pattern, feature in _OF_RHASSPY.items():
        if re.fullmatch(pattern, word):
            return feature, (
                f"{word[:40]} is {feature} in Rhasspy's dialect, but in JSGF it is one "
                f"word; {_REMEDY}, or quote the word"
            )
    return None


def tag_dialect(tag: str) -> tuple[str, str] | None:
    if is_script(tag):
        return "SISR", (
            "this tag is SISR, which stays text in JSGF; it gives slots in an SRGS "
            "grammar"
        )
    if re.fullmatch(_CONVERTER, tag):
        return "a converter", (
            f"this tag has a converter of Rhasspy's dialect, but stays text; {_REMEDY}"
        )
    return None
