"""One self-contained HTML page about a network."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import Markup

from ..emit.templating import render
from ..grammar.model import Grammar
from ..language.counting import count_sentences
from ..language.errors import TooLargeError
from ..language.sampling import sample_sentences
from ..language.specimens import Specimens
from ..language.stand_ins import (
    class_terminals,
    has_text,
    listable_entries,
    spelt_out,
    with_stand_ins,
)
from ..network.model import Classic, Concept, Network, Reading, Role, WordClass
from ..network.printing import condition_text, count_text, formula_text, value_text
from ..runtime.api import Parser
from ..runtime.core.errors import ParseError
from ..runtime.core.tables import Tables
from .outline import class_kind, parts_of
from .railroads import Railroads

_SAMPLES = 12
_COUNTING_STATES = 20_000
_SHOWN_ENTRIES = 300
_SHOWN_ROLE_WORDS = 40

# By (concept, role): the entries that it takes.
RoleWords = Mapping[tuple[str, str], Sequence[str]]


def network_page(
    network: Network,
    goals: Sequence[str],
    words: RoleWords,
    language: Grammar,
    tables: Tables,
) -> str:
    names, _ = parts_of(network, goals)
    anchors = {name: f"part-{index}" for index, name in enumerate(names)}
    specimens, entries = Specimens(language), listable_entries(language)
    parser = specimens.parser(tables)
    sampled = with_stand_ins(language, {**specimens.entries(), **entries})
    language = spelt_out(language, entries)
    return render(
        "network.html.j2",
        name=network.name,
        goals=goals,
        anchors=anchors,
        sentences=_sentence_count(language),
        stand_ins=class_terminals(language) and not has_text(language),
        vocabulary=len(parser.WORDS),
        samples=[_sample(parser, s) for s in sample_sentences(sampled, _SAMPLES)],
        concepts=[
            _concept(network, network.concepts[name], words, anchors)
            for name in names
            if name in network.concepts
        ],
        classes=[
            _word_class(network.classes[n]) for n in names if n in network.classes
        ],
    )


def _sentence_count(language: Grammar) -> str:
    if has_text(language):
        return "infinitely many"
    try:
        count = count_sentences(
            with_stand_ins(language, {}), max_states=_COUNTING_STATES
        )
    except TooLargeError:
        return "very many"
    if count is None:
        return "infinitely many"
    return f"{count:,}" if count < 10**30 else "more than 10³⁰"


def _sample(parser: Parser, words: Sequence[str]) -> tuple[str, dict[str, str]]:
    slots: dict[str, Any] = {}
    with contextlib.suppress(ParseError):  # A class has no specimen.
        slots = parser.parse(words).slots
    values = {name: json.dumps(slots[name], ensure_ascii=False) for name in slots}
    return " ".join(words), values


def _concept(
    network: Network, concept: Concept, words: RoleWords, anchors: Mapping[str, str]
) -> dict[str, Any]:
    railroads = Railroads(network, concept, anchors)
    orders = [modality.order for modality in concept.modalities]
    facts = [
        f"{'slot' if a.reported else 'attribute'} {a.name} = {formula_text(a.formula)}"
        for a in concept.attributes.values()
    ]
    facts += [
        f"agree {', '.join(name.text for name in agreement.attributes)}: "
        + ", ".join(name.text for name in agreement.roles)
        for agreement in concept.agreements
    ]
    facts += [f"require {condition_text(c)}" for c in concept.requirements]
    facts += [f"confirm {value_text(concept.confirm.text)}"] if concept.confirm else []
    return {
        "name": concept.name,
        "abstract": concept.abstract,
        "discontinuous": any(map(concept.has_gaps, concept.modalities)),
        "parent": concept.parent and concept.parent.text,
        "specialisations": network.specialisations[concept.name],
        # The railroad library escapes the texts that it is given.
        "diagrams": list(map(Markup, railroads.diagrams())),
        "matrices": [o for o in orders if isinstance(o, Classic) and o.adjacency],
        "roles": [
            _role(role, words.get((concept.name, role.name), ()))
            for role in concept.roles.values()
            if [role.name] != [target.text for target in role.targets]
        ],
        "facts": facts,
    }


def _role(role: Role, words: Sequence[str]) -> dict[str, Any]:
    options = [count_text(role.count)] if role.count else []
    if role.conditions:
        options.append("where " + " and ".join(map(condition_text, role.conditions)))
    if role.default is not None:
        options.append(f"default {value_text(role.default)}")
    options += ["recall"] if role.recall else []
    options += [f"ask {value_text(role.ask.text)}"] if role.ask else []
    return {
        "name": role.name,
        "kind": role.kind,
        "targets": [target.text for target in role.targets],
        "options": " ".join(options),
        "words": words[:_SHOWN_ROLE_WORDS],
        "more": max(len(words) - _SHOWN_ROLE_WORDS, 0),
    }


def _word_class(word_class: WordClass) -> dict[str, Any]:
    entries = list(word_class.entries.items())
    return {
        "name": word_class.name,
        "kind": class_kind(word_class),
        "entries": [
            (entry, "; ".join(filter(None, map(_reading_text, readings))))
            for entry, readings in entries[:_SHOWN_ENTRIES]
        ],
        "more": max(len(entries) - _SHOWN_ENTRIES, 0),
    }


def _reading_text(reading: Reading) -> str:
    return ", ".join(
        f"{name} = {' | '.join(map(value_text, values))}"
        for name, values in reading.items()
    )
