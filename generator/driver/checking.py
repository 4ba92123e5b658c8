"""What `aslgen check` runs."""

from __future__ import annotations

from pathlib import Path

from ..extraction.extract import Extraction
from ..grammar.analysis import trimmed
from ..language.reduction import spellings
from ..language.specimens import Specimens
from ..lint.ambiguity import AmbiguitySearch, Budget, Extent
from ..lint.findings import Finding
from ..lint.shared_sentences import SharedSentences
from ..lint.unused import Usage
from ..lint.useless import useless_symbols
from ..network.loading import read_network
from ..runtime.core.collector import fewer_collections
from .compilation import Compilation

RoleWords = dict[tuple[str, str], list[str]]


def check(compilation: Compilation, budget: Budget) -> tuple[list[Finding], Extent]:
    """The findings in the order of the source, and how far the search went."""
    with fewer_collections():
        extraction = _extraction(compilation)
        if not extraction and "home" in compilation.grammar.options:
            return _check_intents(compilation, budget)
        if extraction:
            findings = list(Usage(extraction, compilation.report).findings())
            # Merging makes one tree of two readings that have the same symbols.
            compilation.unfolded = extraction.grammar(merge=False)
        else:
            findings = list(useless_symbols(compilation.unfolded))
    language = trimmed(compilation.unfolded) if extraction else compilation.language
    specimens = Specimens(language)
    listed = (word for terminal in language.terminals for word, _ in terminal.words)
    engine = specimens.parser(compilation.tables)._engine
    network = extraction.network if extraction else None
    search = AmbiguitySearch(compilation.automaton, engine, network)
    compilation.progress("searching for ambiguous sentences")
    ambiguous, extent = search.run(language, specimens.entries(listed), budget)
    return sorted(findings + ambiguous, key=lambda found: found.location[:3]), extent


def _check_intents(
    compilation: Compilation, budget: Budget
) -> tuple[list[Finding], Extent]:
    search = SharedSentences(compilation.grammar, compilation.tables)
    compilation.progress("searching for sentences that intents share")
    found = sorted(search.findings(budget.seconds), key=lambda f: f.location[:3])
    return found, Extent(not (found or search.stopped), 0, None, search.stopped, [])


def role_words(compilation: Compilation) -> RoleWords:
    """By (concept, role), as the source lists them. A plain rule has the role ""."""
    extraction = _extraction(compilation)
    if extraction is None:
        return _rule_words(compilation)
    admitted = extraction.admitted_words()
    concepts = extraction.network.concepts.values()
    roles = ((concept.name, role) for concept in concepts for role in concept.roles)
    return {role: admitted[role] for role in roles if role in admitted}


def _rule_words(compilation: Compilation) -> RoleWords:
    is_home = "home" in compilation.unfolded.options
    grammar = compilation.language if is_home else trimmed(compilation.unfolded)
    found: dict[str, dict[str, None]] = {}
    for rule in grammar.rules:
        words = [w for s in rule.rhs if not isinstance(s, str) for w in spellings(s)]
        if words:
            name = grammar.concepts.get(rule.lhs) or rule.lhs
            found.setdefault(name, {}).update(dict.fromkeys(words))
    return {(name, ""): list(words) for name, words in found.items()}


def _extraction(compilation: Compilation) -> Extraction | None:
    path, report = Path(compilation.source), compilation.report
    if path.suffix.lower() != ".ern":
        return None
    compilation.progress("reading the source")
    return Extraction(read_network(path, report), compilation.goals, report)
