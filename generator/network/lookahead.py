"""The roles that a network's files declare, found before those are parsed.

A role may have the name of a keyword that is newer than the network. The parser must
know that where it meets the name, though the role may be inherited from another file.
"""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

from ..runtime.text.diagnostics import InputError
from ..source.report import Report
from .tokens import tokenise

_BEFORE_ROLE = ("part", "concrete", "slot", "ROLLE")


def declared_roles(main: Path) -> set[str]:
    """Whatever is wrong with the files is reported when they are parsed."""
    roles: set[str] = set()
    paths, seen = [main], {os.path.realpath(main)}
    for path in paths:
        report = Report()
        with suppress(InputError):
            tokens = [t for t in tokenise(report.read(path), report) if t.bare != "("]
            for keyword, name in zip(tokens, tokens[1:]):
                if keyword.bare in _BEFORE_ROLE:
                    roles.add(name.bare)
                elif keyword.bare == "include" and name.kind == "STRING":
                    file = path.parent / name.text
                    if os.path.isfile(file) and os.path.realpath(file) not in seen:
                        seen.add(os.path.realpath(file))
                        paths.append(file)
    return roles
