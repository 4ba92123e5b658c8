"""The parameters of the phones' hidden Markov models, and their untrained values.

A phone has two states. From the first, INS emits a symbol and stays, SUB emits a symbol
and moves on, and DEL moves on without one. These outcomes form one distribution.
Outside words, a stray symbol comes from the background.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from ..runtime.text.diagnostics import input_error
from .dictionary import Dictionary, Pronunciation, without_stress
from .scorer import Floats

MAX_SYMBOLS = 1_000

# A phone, or (left, phone, right) within a word, whose edges are "".
Unit = tuple[str, ...]

_STRAY = 0.1
_MATCH, _OTHER_SUB, _INS, _DEL = 0.78, 0.12, 0.05, 0.05
_HANDICAP_SHARE = 0.6
# However few phones a dictionary uses, a recogniser tells about this many apart.
_USUAL_SYMBOLS = 40
# ARPAbet phones that are easily confused, by manner or place of articulation.
_KIN = [
    set(group.split())
    for group in (
        "AA AE AH AO AW AX AY EH ER EY IH IY OW OY UH UW",
        "IY IH EY EH AE Y",
        "UW UH OW AO AA W L",
        "AH AX ER IH UH EH AA",
        "AY AA AE AW OY",
        "P T K B D G",
        "P B M F V W",
        "T D TH DH CH JH",
        "K G NG HH",
        "M N NG",
        "F TH S SH HH V DH Z ZH",
        "S Z SH ZH CH JH",
        "L R W Y ER",
    )
]
_KIN_WEIGHT = 3.0


class PhoneModel:
    """The HMMs of a set of phones. `train` and `read_model` make one."""

    def __init__(
        self,
        symbols: Sequence[str],
        background: Floats,
        outcomes: Mapping[Unit, Floats],
        stray: float = _STRAY,
        name: str = "phone model",
    ) -> None:
        """A last column, after those of the `symbols`, stands for all other symbols.

        A unit's outcomes are SUB for each column, INS for each column, and DEL.
        """
        self._name = name
        self._stray = stray
        self._symbols = list(symbols)
        self._background = background
        self._rows = {unit: row for row, unit in enumerate(outcomes)}
        self._outcomes = np.array(list(outcomes.values()))
        self._columns = {symbol: column for column, symbol in enumerate(symbols)}
        self._spellings = spellings_of(symbols)
        self._word_rows: dict[Pronunciation, list[int]] = {}

    @cached_property
    def _handicap(self) -> float:
        """What the background is credited for each segment, as a log factor.

        Some word chain fits any speech better than independent symbols do. So a chain
        gains only what exceeds a share of the right phone's expected gain.
        """
        gains = np.zeros(len(self._background))
        reference = np.concatenate([self._background, self._background, [1]])
        for unit, row in zip(self._rows, self._outcomes):
            if len(unit) == 1:
                gains[self._columns[unit[0]]] = row @ np.log(row / reference)
        mean = np.average(gains[:-1], weights=self._background[:-1])
        return max(_HANDICAP_SHARE * float(mean), 0.0)

    def _column(self, symbol: str) -> int:
        known = known_symbol(symbol, self._spellings)
        return self._columns.get(known, len(self._symbols))

    def _rows_of(self, phones: Pronunciation) -> list[int]:
        """Raises `KeyError` on a phone that has no model."""
        if phones not in self._word_rows:
            known = tuple(known_symbol(phone, self._spellings) for phone in phones)
            self._word_rows[phones] = [
                self._rows.get(unit, self._rows[unit[1:2]]) for unit in contexts(known)
            ]
        return self._word_rows[phones]


def contexts(phones: Pronunciation) -> list[Unit]:
    return list(zip(("", *phones), phones, (*phones[1:], "")))


def spellings_of(symbols: Iterable[str]) -> dict[str, str]:
    """Each symbol by its spelling and, if case tells none apart, in lower case."""
    exact = {symbol: symbol for symbol in symbols}
    folded = {symbol.casefold(): symbol for symbol in exact}
    return {**folded, **exact} if len(folded) == len(exact) else exact


def known_symbol(symbol: str, spellings: Mapping[str, str]) -> str:
    """The symbol as the model spells it, whatever its stress mark."""
    bare = without_stress(symbol)
    return spellings.get(bare) or spellings.get(bare.casefold(), bare)


def untrained_outcomes(
    phone: str, symbols: Sequence[str], background: Floats
) -> Floats:
    groups = [group for group in _KIN if phone.upper() in group]
    shared = [sum(symbol.upper() in group for group in groups) for symbol in symbols]
    own = symbols.index(phone)
    sub = background * _KIN_WEIGHT ** np.array([*shared, 0])
    sub[own] = 0
    sub *= _OTHER_SUB / sub.sum()
    sub[own] = _MATCH
    return np.concatenate([sub, _INS * background, [_DEL]])


def untrained_model(dictionary: Dictionary) -> PhoneModel:
    symbols = sorted(dictionary._phones())
    check_symbol_count(symbols, dictionary._name)
    background = np.full(len(symbols) + 1, 1 / max(len(symbols) + 1, _USUAL_SYMBOLS))
    background[-1] = 1 - background[:-1].sum()
    outcomes: dict[Unit, Floats] = {
        (phone,): untrained_outcomes(phone, symbols, background) for phone in symbols
    }
    return PhoneModel(symbols, background, outcomes)


def check_symbol_count(symbols: Sequence[str], where: str) -> None:
    if len(symbols) > MAX_SYMBOLS:
        message = f"{len(symbols):,} different phones are more than the limit of"
        raise input_error(where, f"{message} {MAX_SYMBOLS:,}")
