"""Loading a JSGF or SRGS file, in the form and the encoding that its content shows."""

from __future__ import annotations

import contextlib
import re
from pathlib import Path

from ..runtime.text.decoding import read_bytes
from ..runtime.text.diagnostics import InputError, Location
from ..source.report import Report
from .expansions import Document
from .jsgf import JsgfParser
from .srgs_abnf import AbnfParser
from .srgs_xml import parse_srgs_xml

_DECLARED_ENCODING = re.compile(
    rb"""\s* (?: \#(?:JSGF|ABNF) [ \t]+ V?1\.0 [ \t]+
               | <\?xml \s [^>]*? encoding \s*=\s* ["'] ) ([\w.:-]+)""",
    re.VERBOSE | re.IGNORECASE,
)
# Java's names, and the Windows superset that files labelled Latin-1 really use.
_ENCODINGS = {"iso88591": "cp1252", "latin1": "cp1252", "ms1252": "cp1252"}
_XML = re.compile(r"\s*<(?:[?!]|(?:\w+:)?\w+(?:\s+[\w:-]+\s*=|\s*/?>(?!\s*=)))")
_ABNF = re.compile(
    r"\A\s*#ABNF|^[ \t]*(?:(?:public|private)[ \t]+)?\$\w+\s*=", re.MULTILINE | re.I
)
_JSGF = re.compile(r"\s*#JSGF", re.IGNORECASE)
_INTENT = re.compile(r"(?:[ \t]*(?:#.*)?\n)*[ \t]*(\[\w+\])[ \t]*\n")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff]")


def load_document(path: Path, named_at: Location | None, report: Report) -> Document:
    source = report.read(path, named_at, _declared_encoding(path))
    text = source.text
    if control := _CONTROL.search(text):
        raise report.fatal(
            source.locate(control.start()),
            f"U+{ord(control[0]):04X} is a control character; save the file as UTF-8",
        )
    if _XML.match(text):
        return parse_srgs_xml(source, report)
    if intent := _INTENT.match(text):
        message = "this is one of Rhasspy's intents; give the file the suffix .ini"
        raise report.fatal(source.locate(intent.start(1)), message)
    if not _JSGF.match(text) and _ABNF.search(text):
        return AbnfParser(source, report).parse()
    return JsgfParser(source, report).parse()


def _declared_encoding(path: Path) -> str | None:
    with contextlib.suppress(InputError):  # `Report.read` says it, with the location.
        if match := _DECLARED_ENCODING.match(read_bytes(path)):
            name = match[1].decode("ascii")
            return _ENCODINGS.get(re.sub("[-_]", "", name.lower()), name)
    return None
