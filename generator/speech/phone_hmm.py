"""The forward and backward algorithms for words made of phone HMMs, many at a time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..runtime.text.diagnostics import InputError, input_error
from .dictionary import Dictionary, require_words
from .labels import is_speech
from .phone_model import PhoneModel, known_symbol, untrained_model
from .scorer import (
    Floats,
    Indices,
    check_length,
    loop_backward,
    loop_forward,
    running_sums,
)


class Transitions(NamedTuple):
    """The log scores of one phone in each row, against the segments of an utterance."""

    sub: Floats
    ins_sums: Floats
    delete: Floats  # one column

    def leave(self, inside: Floats) -> Floats:
        """From the first state, after its insertions, to the second."""
        after = inside + self.delete
        np.logaddexp(after[:, 1:], inside[:, :-1] + self.sub, out=after[:, 1:])
        return after

    def forward(self, profiles: Floats) -> Floats:
        return self.leave(loop_forward(profiles, self.ins_sums))

    def backward(self, profiles: Floats) -> Floats:
        before = profiles + self.delete
        np.logaddexp(before[:, :-1], profiles[:, 1:] + self.sub, out=before[:, :-1])
        return loop_backward(before, self.ins_sums)


class Variants:
    """All pronunciations of some words, longest first. A word's are equally likely."""

    def __init__(
        self, words: Sequence[str], dictionary: Dictionary, model: PhoneModel
    ) -> None:
        found = []
        for owner, word in enumerate(words):
            variants = dictionary.pronunciations(word)
            if not variants:
                require_words(dictionary, words)
            try:
                found += [(model._rows_of(v), owner, len(variants)) for v in variants]
            except KeyError:
                raise _unknown_phones(dictionary, model, words) from None
        found.sort(key=lambda variant: -len(variant[0]))
        self._words = len(words)
        self.owners = np.array([owner for _, owner, _ in found], dtype=np.intp)
        self.weights = np.log([[(1 - model._stray) / n] for _, _, n in found])
        # The model's rows for the first phone of each, the second of those with one, …
        self.steps: list[Indices] = [
            np.array([rows[k] for rows, _, _ in found if k < len(rows)], dtype=np.intp)
            for k in range(len(found[0][0]) if found else 0)
        ]

    def spread(self, profiles: Floats) -> Floats:
        """A row for each variant, from one for each word."""
        spread: Floats = profiles[self.owners] + self.weights
        return spread

    def summed(self, profiles: Floats) -> Floats:
        """A row for each word, from one for each variant."""
        total = np.empty((self._words, profiles.shape[1]))
        _, firsts = np.unique(self.owners, return_index=True)
        total[:] = profiles[firsts]
        for row in np.delete(np.arange(len(profiles)), firsts):
            word = self.owners[row]
            total[word] = np.logaddexp(total[word], profiles[row])
        return total


def require_phones(
    dictionary: Dictionary, model: PhoneModel, words: Sequence[str]
) -> None:
    """Raise `InputError` unless the model can pronounce all the words."""
    if words:
        Variants(words, dictionary, model)


def _unknown_phones(
    dictionary: Dictionary, model: PhoneModel, words: Sequence[str]
) -> InputError:
    used = {p for word in words for v in dictionary.pronunciations(word) for p in v}
    lacking = [
        p for p in used if (known_symbol(p, model._spellings),) not in model._rows
    ]
    message = f"the model lacks phones that {dictionary._name} uses"
    return input_error(model._name, f"{message}: {', '.join(sorted(lacking))}")


class PhoneScorer:
    """Scores words against classified phones. Silence and noise are passed over.

    Raises `ValueError` if the model knows none of the symbols.
    """

    def __init__(
        self,
        symbols: Sequence[str],
        dictionary: Dictionary,
        model: PhoneModel | None = None,
    ) -> None:
        symbols = symbols.split() if isinstance(symbols, str) else symbols
        self._dictionary = dictionary
        self._model = model = model or untrained_model(dictionary)
        self.segments = [n for n, symbol in enumerate(symbols) if is_speech(symbol)]
        check_length(len(self.segments))
        heard = np.array([model._column(symbols[n]) for n in self.segments], np.intp)
        other = len(model._symbols)
        if len(heard) and (heard == other).all():
            first = symbols[self.segments[0]][:40]
            raise ValueError(f"no symbol is a known phone; the first is {first!r}")
        outcomes = model._outcomes
        background = model._background[heard] * np.exp(model._handicap)
        self._sub = np.log(outcomes[:, heard] / background)
        self._ins_sums = running_sums(
            np.log(outcomes[:, other + 1 + heard] / background)
        )
        self.pauses = np.full(len(heard), np.log(model._stray) - model._handicap)
        self._delete = np.log(outcomes[:, -1:])

    def _transitions(self, rows: Indices) -> Transitions:
        return Transitions(self._sub[rows], self._ins_sums[rows], self._delete[rows])

    def forward(self, words: Sequence[str], profiles: Floats) -> Floats:
        variants = Variants(words, self._dictionary, self._model)
        spread = variants.spread(profiles)
        for rows in variants.steps:
            spread[: len(rows)] = self._transitions(rows).forward(spread[: len(rows)])
        return variants.summed(spread)

    def backward(self, words: Sequence[str], profiles: Floats) -> Floats:
        variants = Variants(words, self._dictionary, self._model)
        spread = variants.spread(profiles)
        for rows in reversed(variants.steps):
            spread[: len(rows)] = self._transitions(rows).backward(spread[: len(rows)])
        return variants.summed(spread)
