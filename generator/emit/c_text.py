"""The only ways in which a source's text enters a Bison grammar and its C code.

Bison passes all code through m4, in which names that begin with `b4_` or `m4_` are
macros.
"""

from __future__ import annotations

import json
import re
import unicodedata

# What C or m4 would misread: quotes, trigraphs, `b4_`, comments, all but ASCII.
_ESCAPED = re.compile(rb'[^ -~]|["\\?]|(?<=4)_|(?<=\*)/|(?<=/)\*')
_BISON_NAME = re.compile(r"(?!error$|yy|YY|.*[bm]4_)[A-Za-z_][A-Za-z0-9_.-]*")


def c_string(text: str) -> str:
    """A literal, which may also stand in a comment within the code."""
    escaped = _ESCAPED.sub(lambda match: b"\\%03o" % match[0][0], text.encode())
    return f'"{escaped.decode()}"'


def c_comment(line: str) -> str:
    """For a comment outside the code. In quotes the shell reads `*''/` as `*/`."""
    return "".join(c if c.isprintable() else "?" for c in line).replace("*/", "*''/")


def commented_string(text: str) -> str:
    """A JSON string for such a comment, from which the text can be read back."""
    quoted = json.dumps(text, ensure_ascii=not text.isprintable())
    return quoted.replace("*/", "*\\/").replace("/*", "/\\u002a")


def c_letters(name: str) -> str:
    """The name in what a C identifier may hold, though not at its beginning."""
    letters = unicodedata.normalize("NFKD", name)
    letters = "".join(c for c in letters if not unicodedata.combining(c))
    return re.sub(r"(?<=[bm]4)(?=_|$)", "x", re.sub(r"[^A-Za-z0-9_]", "_", letters))


def bison_name(name: str) -> str:
    """The name itself if Bison takes it for a nonterminal, and else one like it."""
    if not _BISON_NAME.fullmatch(name):
        name = c_letters(name)
    return name if _BISON_NAME.fullmatch(name) else f"n_{name}"
