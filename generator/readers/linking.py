"""Finding the rule that a JSGF or SRGS reference means, in this file or a local one."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from ..runtime.text.diagnostics import Location
from ..source.report import Report, did_you_mean
from .expansions import Document, Reference
from .speech_files import load_document
from .srgs_builtins import ADDRESS, builtin_document

_NOT_RELATIVE = re.compile(r"[A-Za-z][\w+.-]*:|[/\\]")
_MAX_SUGGESTIONS = 5
_MEDIA_TYPES = "application/srgs", "application/srgs+xml"


class Target(NamedTuple):
    document: Document
    name: str


class Linker:
    """Each file is loaded once, so files may refer to one another in a circle."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._documents: dict[str, Document] = {}
        self._packages: dict[tuple[Document, str], Document] = {}
        self._imports: dict[Document, dict[str, list[Target]]] = {}
        self._suggestions = _MAX_SUGGESTIONS

    def load(self, path: Path, named_at: Location | None = None) -> Document:
        key = os.path.realpath(path)
        if key not in self._documents:
            self._documents[key] = load_document(path, named_at, self._report)
        return self._documents[key]

    def resolve(self, document: Document, reference: Reference) -> Target | None:
        """The rule that is meant; None after an error."""
        if reference.grammar:
            find = self._jsgf_grammar if document.jsgf else self._srgs_grammar
            other = find(document, reference)
            if other is None:
                return None
            return self._rule_of(other, reference, other is not document)
        imported = self.imports(document).get(reference.name, [])
        if reference.name in document.definitions or not imported:
            return self._rule_of(document, reference, False)
        if len(imported) > 1:
            names = " or ".join(f"<{t.document.name}.{t.name}>" for t in imported)
            message = f"{reference.name} is imported more than once; write {names}"
            self._report.error(reference.location, message)
        return imported[0]

    def imports(self, document: Document) -> dict[str, list[Target]]:
        """The rules that each simple name may mean, besides the document's own."""
        if document not in self._imports:
            found: dict[str, list[Target]] = {}
            for reference in document.imports:
                for target in self._imported(document, reference):
                    if target not in found.setdefault(target.name, []):
                        found[target.name].append(target)
            self._imports[document] = found
        return self._imports[document]

    def _imported(self, document: Document, reference: Reference) -> list[Target]:
        other = self._package(document, reference)
        if reference.name == "*":
            return [Target(other, n) for n, d in other.definitions.items() if d.public]
        target = self._rule_of(other, reference, True)
        return [target] if target else []

    def _rule_of(
        self, document: Document, reference: Reference, from_outside: bool
    ) -> Target | None:
        root = document.root.name if document.root else ""
        name = reference.name or (root if reference.grammar else "")
        inside = f" in {document.source.path}" if from_outside else ""
        if not name:
            message = f"this reference names no rule, and there is no root{inside}"
        elif name not in document.definitions:
            self._suggestions -= 1
            known = document.definitions if self._suggestions >= 0 else ()
            message = (
                f"the rule {name} is not defined{inside}{did_you_mean(name, known)}"
            )
        elif from_outside and reference.name and not document.definitions[name].public:
            message = f"the rule {name} is not public{inside}"
        else:
            return Target(document, name)
        self._report.error(reference.location, message)
        return None

    def _jsgf_grammar(
        self, document: Document, reference: Reference
    ) -> Document | None:
        """The grammar that a full name or its last part stands for."""
        wanted = reference.grammar
        if wanted in (document.name, document.name.rpartition(".")[2]):
            return document
        meant = {
            other.grammar: other
            for other in document.imports
            if other.grammar.rpartition(".")[2] == wanted
        }
        others = [self._package(document, other) for other in meant.values()]
        having = [other for other in others if reference.name in other.definitions]
        if len(having) > 1 and wanted not in meant:
            message = f"{wanted} may be {' or '.join(meant)}; write its full name"
            self._report.error(reference.location, message)
            return None
        if others and wanted not in meant:
            return (having or others)[0]
        return self._package(document, reference)

    def _package(self, document: Document, reference: Reference) -> Document:
        key = document, reference.grammar
        if key not in self._packages:
            places = _places(document, reference.grammar)
            path = self._report.find(places)
            if path is None:
                raise self._report.fatal(
                    reference.location,
                    f"cannot find the grammar {reference.grammar} at {places[0]}",
                )
            self._packages[key] = self.load(path, reference.location)
        return self._packages[key]

    def _srgs_grammar(
        self, document: Document, reference: Reference
    ) -> Document | None:
        if ADDRESS.match(reference.grammar):
            key = document, reference.grammar
            if key not in self._packages:
                self._packages[key] = builtin_document(
                    document, reference, self._report
                )
            return self._packages[key]
        address, base = unquote(reference.grammar), document.base or document.meta_base
        if not _NOT_RELATIVE.match(address):
            address = "".join(unquote(base).rpartition("/")[:2]) + address
        path = document.source.path.parent / address
        if _NOT_RELATIVE.match(address):
            message = f"{address} is never fetched; refer to a copy by a relative path"
        elif not os.path.isfile(path):
            message = f"there is no file {path}"
            if address in document.definitions:
                message += f"; did you mean #{address}?"
        else:
            other = self.load(path, reference.location)
            if not (message := _mismatch(document, reference, other)):
                return other
        self._report.error(reference.location, message)
        return None


def _mismatch(document: Document, reference: Reference, other: Document) -> str:
    """What is wrong with a reference to another SRGS file, if anything is."""
    actual = _MEDIA_TYPES[other.xml]
    if not other.jsgf and reference.media_type == _MEDIA_TYPES[not other.xml]:
        return f"{other.source.path} is {actual}, not {reference.media_type}"
    if other.dtmf != document.dtmf:
        own, its = ("dtmf", "voice") if document.dtmf else ("voice", "dtmf")
        return f"a {own} grammar cannot refer to the {its} grammar {other.source.path}"
    return ""


def _places(document: Document, grammar: str) -> list[Path]:
    """Where a JSGF grammar may lie: below this folder, the packages' root, or here."""
    folder, parts = document.source.path.parent, grammar.split(".")
    stems = [folder.joinpath(*parts)]
    package = document.name.split(".")[:-1]
    if package and list(folder.absolute().parts[-len(package) :]) == package:
        stems.append(folder.joinpath(*[os.pardir] * len(package), *parts))
    stems += [folder / grammar, folder / parts[-1]]
    return [Path(f"{stem}{suffix}") for stem in stems for suffix in (".gram", ".jsgf")]
