"""Completions that say what they are: an entry's `help`, and what cannot be listed."""

from __future__ import annotations

import re

from ..core.cursor import Prefix
from .completion import Completer, Completion

# What a rule of a listed entry means, before the text of its help.
HELP = "help"


class DescribingCompleter(Completer):
    def _at(self, prefix: Prefix, begun: str, start: int) -> list[Completion]:
        found = super()._at(prefix, begun, start)
        for completion in found:
            completion.help = self._help(prefix, completion.word)
        lexicon, terminals = self._stepper.lexicon, prefix.stacks.terminals
        kinds = {form["name"]: form["kind"] for form in lexicon.tables.forms.values()}
        is_number = re.fullmatch(r"[-+]?[\d.,]*", begun)
        for name, description in lexicon.unlisted(terminals).items():
            if kinds[name] != "words" and (is_number or kinds[name] != "number"):
                found.append(Completion(f"<{name}>", begun, start))
                found[-1].help = description
        return found

    def _help(self, prefix: Prefix, word: str) -> str | None:
        """That of the first entry which the word, or the phrase after it, ends."""
        lexicon = self._stepper.lexicon
        rules = lexicon.tables.rules
        for spoken in self._phrase(prefix, word):
            tries = [entry.trie for entry in prefix.unfinished]
            terminals = prefix.stacks.terminals
            tries += [c.root for t, c in lexicon.classes.items() if terminals >> t & 1]
            ends = [trie.branches[spoken] for trie in tries if spoken in trie.branches]
            helps = [e.attributes.get(HELP) for t in ends for e in t.entries or ()]
            prefix = self._stepper.step(prefix, spoken) or prefix
            states = [top.state for top in prefix.stacks.tops]
            ended = sorted(r.rule for state in states for r in state.reductions)
            meanings = [rules[rule].meaning for rule in ended if lexicon.tables.meaning]
            helps += [m[1] for m in meanings if isinstance(m, list) and HELP in m[:-1]]
            if helps or ended:
                return next((str(text) for text in helps if text is not None), None)
        return None
