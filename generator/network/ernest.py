"""ERNEST's frame notation: `START_KONZEPT … ENDE_KONZEPT` as a concept.

A frame is a flat list of entries, `KEYWORD` or `KEYWORD(arguments)`. An entry such as
`ROLLE` opens a subframe, which takes the entries up to the next of its kind.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..runtime.text.diagnostics import Location
from ..source.report import Report, Source, did_you_mean
from .ernest_entries import FrameEntry, frame_entries
from .ernest_links import FrameAttribute, FrameLinks
from .members import add_member, classic_order, repeat_count
from .model import Concept, Condition, Count, Modality, Name, Role, Test
from .tokens import Token

_NEEDS = {
    "OBLIGATORISCH": "obligatory",
    "OPTIONAL": "optional",
    "INHERENT": "inherent",
    "INHAERENT": "inherent",
}
_ROLES = ("ROLLE", "KANTE", "BESTANDTEIL", "KONKRETISIERUNG")
_COUNTS = ("ANZAHL", "KANTENANZAHL", "DIMENSION")
_COHERENCE = ("KOHAERENT", "KOHAERENZ")
_VALUES = ("WERT", "WERTE", "RESTRIKTIONSBEREICH", "INTERVALL")
_LINKS = ("BESTANDTEIL_VON", "KONKRETISIERUNG_VON", "KONTEXT_VON")
_FUNCTIONS = ("WERTEBERECHNUNG", "BEWERTUNG", "INVERS", "UMKEHRFUNKTION")
_WITHOUT_EFFECT = ("WERTETYP", "WERTEANZAHL", "KONTEXTABHAENGIG", "GRAD", "PRIORITAET")
# By the entry that opens a subframe: the entries that belong to it.
_SUBFRAMES = {
    **dict.fromkeys(_ROLES, ("ZIELKNOTEN", *_COUNTS, *_VALUES)),
    "MODALITAET": (*_NEEDS, "ADJAZENZ", *_COHERENCE),
    **dict.fromkeys(("ATTRIBUT", "ANALYSEPARAMETER"), ("ARGUMENTE", *_VALUES)),
    "RELATION": ("ARGUMENTE",),
}
_KEYWORDS = {
    *("SPEZIALISIERUNG_VON", "KONTEXT", *_LINKS, *_FUNCTIONS, *_WITHOUT_EFFECT),
    *(word for head, own in _SUBFRAMES.items() for word in (head, *own)),
}
# The printed labels of a matrix, besides its roles.
_RIM = ("Beginn", "BEGINN", "Ende", "ENDE", "Kante", "KANTE")
_TRUTH = {
    "JA": True,
    "TRUE": True,
    "1": True,
    "NEIN": False,
    "FALSE": False,
    "0": False,
}


def read_frame(
    tokens: Sequence[Token], source: Source, links: FrameLinks, report: Report
) -> Concept | None:
    name, entries = frame_entries(tokens, source, report)
    if name is None:
        return None
    return _FrameReader(Concept(*name), links, report).read(entries)


class _FrameReader:
    def __init__(self, concept: Concept, links: FrameLinks, report: Report) -> None:
        self._concept = concept
        self._links = links
        self._report = report
        self._concrete = False  # within START_KONKRETISIERUNGEN

    def read(self, entries: list[FrameEntry]) -> Concept:
        subframe: list[FrameEntry] = []
        for entry in entries:
            keyword = entry.keyword
            if subframe and keyword in _SUBFRAMES[subframe[0].keyword]:
                subframe.append(entry)
            elif keyword in _SUBFRAMES or keyword.startswith(("START_", "ENDE_")):
                self._subframe(subframe)
                subframe = [entry] if keyword in _SUBFRAMES else []
                if not subframe:
                    self._concrete = keyword.startswith("START_KONKRET")
            elif keyword in _NEEDS:
                self._subframe(subframe)
                subframe = [entry._replace(keyword="MODALITAET"), entry]
            else:
                self._single(entry)
        self._subframe(subframe)
        return self._concept

    def _single(self, entry: FrameEntry) -> None:
        keyword, names = entry.keyword, entry.names
        if keyword == "SPEZIALISIERUNG_VON":
            self._links.parents += [(self._concept, name) for name in names]
        elif keyword in _LINKS or keyword == "KONTEXT":
            self._links.mentions += [(self._concept, keyword, name) for name in names]
        elif keyword in _COHERENCE:
            self._concept.coherent = self._truth(entry)
        elif keyword in _FUNCTIONS:
            if names:
                self._report.warning(
                    entry.location,
                    f"{keyword} names the C function {names[0].text}, which is not run",
                )
        elif keyword not in _KEYWORDS:
            hint = did_you_mean(keyword, _KEYWORDS)
            if hint:
                self._report.error(entry.location, f"unknown entry {keyword}{hint}")
            else:
                self._report.warning(entry.location, f"{keyword} has no effect")
        elif keyword not in (*_WITHOUT_EFFECT, "ARGUMENTE"):
            head = next(head for head, own in _SUBFRAMES.items() if keyword in own)
            self._report.error(entry.location, f"{keyword} must follow a {head}")

    def _subframe(self, subframe: list[FrameEntry]) -> None:
        if not subframe or subframe[0].keyword == "RELATION":
            return
        head, *entries = subframe
        if head.keyword == "MODALITAET":
            self._modality(head.location, entries)
        elif head.keyword in _ROLES:
            self._role(head, entries)
        elif head.names:
            arguments = [
                n for e in entries if e.keyword == "ARGUMENTE" for n in e.names
            ]
            self._links.attributes.append(
                FrameAttribute(
                    self._concept, head.names[0], arguments, self._test(entries)
                )
            )

    def _role(self, head: FrameEntry, entries: list[FrameEntry]) -> None:
        targets = [n for e in entries if e.keyword == "ZIELKNOTEN" for n in e.names]
        if len(head.names) != 1 or not targets:
            self._report.error(
                head.location, f"write {head.keyword}(name) and ZIELKNOTEN(targets)"
            )
            return
        name, location = head.names[0]
        counts = [self._count(entry) for entry in entries if entry.keyword in _COUNTS]
        test = self._test(entries)
        concrete = self._concrete or head.keyword == "KONKRETISIERUNG"
        role = Role(
            name,
            "concrete" if concrete else "part",
            tuple(targets),
            location,
            counts[-1] if counts else None,
            (Condition(("word",), test, location),) if test else (),
        )
        add_member(self._concept, role, self._report)

    def _count(self, entry: FrameEntry) -> Count:
        numbers = [value for value in entry.values if isinstance(value, int)]
        if len(numbers) not in (1, 2) or min(numbers) < 0:
            self._report.error(entry.location, f"write {entry.keyword}(least, most)")
            return Count(1, 1)
        return repeat_count(numbers[0], numbers[-1], entry.location, self._report)

    def _test(self, entries: list[FrameEntry]) -> Test | None:
        listed = [entry for entry in entries if entry.keyword in _VALUES]
        words = [e.keyword for e in listed] + [n.text for e in listed for n in e.names]
        values = [
            value
            for entry in listed
            for value in entry.values
            if value not in ("EINZELWERTE", "INTERVALL", "INTERVALLE")
        ]
        if not values:
            return None
        if {"INTERVALL", "INTERVALLE"}.isdisjoint(words):
            return Test(False, tuple(values))
        bounds = [value for value in values if not isinstance(value, str)]
        if not bounds or len(bounds) % 2:
            self._report.error(listed[0].location, "an INTERVALL needs two numbers")
        return Test(False, (), tuple(zip(bounds[::2], bounds[1::2])))

    def _truth(self, entry: FrameEntry) -> bool:
        answer = " ".join(str(value).upper() for value in entry.values) or "JA"
        if answer not in _TRUTH:
            self._report.error(entry.location, f"{entry.keyword} takes JA or NEIN")
        return _TRUTH.get(answer, True)

    def _modality(self, location: Location, entries: list[FrameEntry]) -> None:
        roles: list[tuple[Name, str]] = []
        coherent = None
        for entry in entries:
            if entry.keyword in _NEEDS:
                roles += [(name, _NEEDS[entry.keyword]) for name in entry.names]
            elif entry.keyword in _COHERENCE:
                coherent = self._truth(entry)
        matrix = None
        for entry in entries:
            if entry.keyword == "ADJAZENZ":
                matrix = self._matrix(entry, [name.text for name, _ in roles])
                if entry.abridged and not matrix:
                    index = len(self._concept.modalities)
                    self._links.abridged.append((self._concept, index))
        order = classic_order(roles, matrix, self._report)
        self._concept.modalities.append(Modality(order, location, coherent))

    def _matrix(
        self, entry: FrameEntry, roles: list[str]
    ) -> tuple[list[int], Location] | None:
        cells = [abs(value) for value in entry.values if isinstance(value, int)]
        labels = [v for v in entry.values if not isinstance(v, int) and v not in _RIM]
        if labels not in ([], roles, roles * 2):
            self._report.error(
                entry.location,
                "ADJAZENZ takes whole numbers, and as labels only the roles as listed",
            )
            return None
        if entry.abridged and len(cells) < len(roles) ** 2:
            message = "the matrix is cut short, so the roles may stand in any order"
            self._report.warning(entry.location, message)
            return None
        if not cells:
            return None
        # The corner of the row and column for begin and end may be a dash.
        if len(cells) == (len(roles) + 1) ** 2 - 1:
            cells.insert(0, 0)
        return cells, entry.location
