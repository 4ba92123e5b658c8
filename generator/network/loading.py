"""Reading a network from its files: includes, word classes and word numbers."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import count
from pathlib import Path

from ..grammar.model import FIRST_WORD_NUMBER
from ..numerals.languages import Language, language_of
from ..runtime.text.diagnostics import Location
from ..source.limits import MAX_INCLUDE_DEPTH
from ..source.report import Report
from .checks import check_attributes, check_names, check_surviving_names
from .ernest import read_frame
from .ernest_links import FrameLinks
from .forms import NumberForm
from .inheritance import inherit
from .library import SCHEME, Namespace, shipped_file
from .limits import MAX_WORD_NUMBER
from .lookahead import declared_roles
from .model import Concept, Name, Network, WordClass, Words, leaves, operands
from .questions import check_questions
from .statements import (
    Damage,
    Directive,
    FrameText,
    ReplyStatement,
    SkipStatement,
    WordStatement,
)
from .syntax import parse_statements
from .word_lists import read_word_list


def read_network(path: Path, report: Report) -> Network:
    """The checked network of a `.ern` file. Raises `InputError`."""
    loader = _Loader(path, report)
    settings = loader.load(path, None)
    settings = {**loader.load_shipped(), **settings}
    loader.fill_classes()
    name = settings["network"].text if "network" in settings else path.stem
    start = report.sources[path].at(1)
    network = Network(
        name, start, settings.get("goal"), loader.classes, loader.concepts
    )
    network.language = loader.language(settings.get("language"))
    network.skipped, network.replies = loader.skipped, loader.replies
    loader.settle_numbers(network.language, 0, last=True)
    if loader.lacks_file:
        report.check()
    if loader.perhaps_defined is not None:
        check_surviving_names(network, loader.perhaps_defined, report)
        report.check()
    loader.links.apply(network, loader.fixed_words, report)
    inherit(network, report)
    check_names(network, report)
    if not loader.lacks_words:
        check_attributes(network, report)
    report.check()
    check_questions(network, report)
    report.check()
    _number_words(network, loader.fixed)
    return network


class _Loader:
    def __init__(self, main: Path, report: Report) -> None:
        self._roles = cache(partial(declared_roles, main))
        self._report = report
        self.classes: dict[str, WordClass] = {}
        self.concepts: dict[str, Concept] = {}
        self.skipped: dict[str, list[str]] = {}
        self.replies: dict[str, list[str]] = {}
        self.links = FrameLinks()
        self.fixed: dict[str, int] = {}
        self.fixed_words: dict[int, str] = {}
        # What errors have cost, so that they cause no further ones.
        self.lacks_file = False
        self.lacks_words = False
        self.perhaps_defined: frozenset[str] | None = None  # after a syntax error
        self._listings: list[tuple[WordStatement, Path]] = []
        self._loading: dict[str, Path] = {}
        self._loaded: set[str] = set()
        self._shipped: list[Name] = []  # the includes that wait for `load_shipped`
        self._namespaces: dict[str, Namespace] = {}
        self._namespace: Namespace | None = None  # of the shipped network being read
        self._languages: dict[Name, Language | None] = {}

    def load(self, path: Path, named_at: Location | None) -> dict[str, Name]:
        """Take in a file. Gives its settings, with an included goal and language."""
        source = self._report.read(path, named_at)
        identity = os.path.realpath(path)
        self._loading[identity] = path
        self._loaded.add(identity)
        first = len(self._listings)
        own: dict[str, Name] = {}
        included: dict[str, Name] = {}
        for statement in parse_statements(source, self._report, self._roles):
            if self._namespace:
                statement = self._namespace.apply(statement)
            if isinstance(statement, FrameText):
                concept = read_frame(statement.tokens, source, self.links, self._report)
                if concept:
                    self._add_concept(concept)
            elif isinstance(statement, Concept):
                self._add_concept(statement)
            elif isinstance(statement, WordStatement):
                self._add_words(statement, path)
            elif isinstance(statement, SkipStatement):
                self.skipped.setdefault(statement.kind, []).extend(statement.phrases)
            elif isinstance(statement, ReplyStatement):
                self.replies.setdefault(statement.kind, []).extend(statement.phrases)
            elif isinstance(statement, Damage):
                self.perhaps_defined = statement.names.union(self.perhaps_defined or ())
                self.lacks_file |= statement.may_include
            elif statement.keyword == "include":
                included = {**self._include(statement.argument, path), **included}
            else:
                self._set(statement, own)
        del self._loading[identity]
        self.settle_numbers(self.language(own.get("language")), first)
        included.pop("network", None)
        return {**included, **own}

    def load_shipped(self) -> dict[str, Name]:
        """Take in the shipped networks that were named. Gives a goal and language."""
        included: dict[str, Name] = {}
        for file in self._shipped:
            path = shipped_file(file, self._report)
            self.lacks_file |= path is None
            if path and os.path.realpath(path) not in self._loaded:
                self._namespace = Namespace(path.stem, [*self.classes, *self.concepts])
                self._namespaces[os.path.realpath(path)] = self._namespace
                included = {**self.load(path, file.location), **included}
        included.pop("network", None)
        return included

    def language(self, tag: Name | None) -> Language | None:
        if tag is not None and tag not in self._languages:
            self._languages[tag] = None
            try:
                self._languages[tag] = language_of(tag.text)
            except ValueError as error:
                self._report.error(tag.location, str(error))
        return tag and self._languages[tag]

    def settle_numbers(
        self, language: Language | None, first: int, last: bool = False
    ) -> None:
        """Give a language to the number classes, from the `first`, that have none."""
        for statement, _ in self._listings[first:]:
            if isinstance(form := statement.form, NumberForm):
                form.language = form.language or language
                if last and not (form.language or form.in_digits or self._languages):
                    message = "number words need a line such as: language en"
                    self._report.error(statement.name.location, message)

    def _set(self, directive: Directive, settings: dict[str, Name]) -> None:
        keyword, argument = directive
        earlier = settings.setdefault(keyword, argument)
        if earlier is not argument:
            self._report.error(
                argument.location,
                f"the {keyword} is already named, in line {earlier.location.line}",
            )

    def _include(self, file: Name, includer: Path) -> dict[str, Name]:
        if file.text.startswith(SCHEME):
            self._shipped.append(file)
            return {}
        path = self._beside(includer, file)
        if path is None:
            self.lacks_file = True
            return {}
        identity = os.path.realpath(path)
        if identity in self._loading:
            chain = list(self._loading.values())[list(self._loading).index(identity) :]
            names = " -> ".join(link.name for link in [*chain, path])
            self._report.error(file.location, f"the includes form a cycle: {names}")
        elif len(self._loading) > MAX_INCLUDE_DEPTH:
            self.lacks_file = True
            self._report.error(
                file.location,
                f"includes are nested deeper than the limit of {MAX_INCLUDE_DEPTH}",
            )
        elif identity not in self._loaded:
            return self.load(path, file.location)
        elif self._namespace and identity in self._namespaces:
            self._namespace.share(self._namespaces[identity])
        return {}

    def _beside(self, includer: Path, file: Name) -> Path | None:
        path = includer.parent / file.text
        if os.path.isfile(path):
            return path
        reason = "it is not a file" if os.path.exists(path) else "there is no such file"
        self._report.error(file.location, f"cannot read {path}: {reason}")
        return None

    def _is_new(self, name: Name) -> bool:
        earlier = self.concepts.get(name.text) or self.classes.get(name.text)
        if earlier:
            message = f"{name.text} is already defined, at {earlier.location}"
            self._report.error(name.location, message)
        return earlier is None

    def _add_concept(self, concept: Concept) -> None:
        if self._is_new(Name(concept.name, concept.location)):
            self.concepts[concept.name] = concept

    def _add_words(self, statement: WordStatement, includer: Path) -> None:
        name = statement.name
        if name.text in self.classes or self._is_new(name):
            words = self.classes.setdefault(name.text, WordClass(*name))
            is_unlisted = statement.form or statement.open_reading is not None
            if is_unlisted and (
                words.form or (statement.form and words.open_reading is not None)
            ):
                message = f"{name.text} is already defined, at {words.location}"
                self._report.error(
                    name.location, f"{message}; only listed words add up"
                )
            elif statement.form:
                words.form = statement.form
            elif statement.open_reading is not None:
                words.open_reading = statement.open_reading
            self._listings.append((statement, includer))

    def fill_classes(self) -> None:
        """Last, since a table's header is matched with the names that concepts use."""
        attributes = {"value", *_attributes_used(self.concepts.values())}
        for (name, entries, file, *_), includer in self._listings:
            if file and (path := self._beside(includer, file)):
                source = self._report.read(path, file.location)
                entries = read_word_list(source, attributes, self._report)
            self.lacks_words |= bool(file and not entries and self._report.failed)
            words = self.classes[name.text]
            for text, reading, number, location in entries:
                words.entries.setdefault(text, []).append(reading)
                words.places.setdefault(text, location or (file or name).location)
                if number is not None:
                    self._fix_number(text, number, location or name.location)

    def _fix_number(self, word: str, number: int, location: Location) -> None:
        if " " in word:
            problem = "only a single word can have a number"
        elif not 0 < number <= MAX_WORD_NUMBER:
            problem = f"a word number must lie between 1 and {MAX_WORD_NUMBER:,}"
        elif self.fixed.setdefault(word, number) != number:
            problem = f"{word} already has the number {self.fixed[word]}"
        elif self.fixed_words.setdefault(number, word) != word:
            problem = f"{number} is already the number of {self.fixed_words[number]}"
        else:
            return
        self._report.error(location, problem)


def _attributes_used(concepts: Iterable[Concept]) -> Iterator[str]:
    for concept in concepts:
        own = (c for role in concept.roles.values() for c in role.conditions)
        yield from (condition.path[-1] for condition in [*own, *concept.requirements])
        yield from (name.text for a in concept.agreements for name in a.attributes)
        for attribute in concept.attributes.values():
            yield from (o[-1] for o in operands(attribute.formula) if o[0] == "path")


def _number_words(network: Network, fixed: dict[str, int]) -> None:
    """The entries of classes in order, literal words, open classes, and forms."""
    taken = set(fixed.values())
    free = (number for number in count(FIRST_WORD_NUMBER) if number not in taken)
    words = [w for c in network.classes.values() for e in c.entries for w in e.split()]
    modalities = [m for c in network.concepts.values() for m in c.modalities]
    for modality in dict.fromkeys(modalities):
        for leaf in leaves(modality.order):
            if isinstance(leaf, Words):
                words += leaf.words
    for word in dict.fromkeys(words):
        network.word_numbers[word] = fixed.get(word) or next(free)
    for word_class in network.classes.values():
        if word_class.open_reading is not None:
            network.open_numbers[word_class.name] = next(free)
    for word_class in network.classes.values():
        if word_class.form:
            network.open_numbers[word_class.name] = next(free)
