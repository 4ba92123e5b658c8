"""The most likely meaning, and the chance that it is what was said.

That takes two things. The speech must be a sentence of the language: a steered model
writes one for any sound, but then with a poor score, or one far below what it reaches
without steering. And of the sentences, it must be one with this meaning: that is the
meaning's share of the probability of all transcripts that the search has finished.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..runtime.meaning.frame import Frame

# Scores are natural logarithms. Free text fits anything, so each stretch of it pays.
TEXT_COST = 4.0
# Each token costs probability even when it is heard well, which favours short rivals.
_TOKEN_CREDIT = 0.3
# What a sentence may cost at even odds, and what else counts against it.
_ALLOWANCE = 6.0
_MARGIN_WEIGHT = 0.5
_TEXT_DOUBT = 1.2
_HOPELESS = 12.0
# Whisper is less sure of every other language than of English, also where it is right.
_OTHER_LANGUAGE_CREDIT = 2.0


class Rival(NamedTuple):
    """A transcript that the search has finished, as a sentence of the source."""

    text: str
    frame: Frame
    meaning: str
    score: float
    length: int  # in tokens
    free_parts: int

    @property
    def worth(self) -> float:
        return self.score + _TOKEN_CREDIT * self.length - TEXT_COST * self.free_parts


def hopeless(length: int, unsteered: float) -> float:
    """The score below which so many tokens are not worth going on with."""
    return max(unsteered, -_TOKEN_CREDIT * length - _ALLOWANCE) - _HOPELESS


def chosen(
    rivals: Sequence[Rival], unsteered: float, no_speech: float, language: str
) -> tuple[Rival, float]:
    """The best transcript of the likeliest meaning, and the confidence in it."""
    ranked = sorted(rivals, key=lambda rival: -rival.worth)
    masses: dict[str, float] = {}
    for rival in ranked:
        mass = math.exp(rival.worth - ranked[0].worth)
        masses[rival.meaning] = masses.get(rival.meaning, 0) + mass
    best = max(ranked, key=lambda rival: masses[rival.meaning])
    posterior = masses[best.meaning] / sum(masses.values())
    cost = (
        _MARGIN_WEIGHT * max(unsteered - best.score, 0)
        + _TEXT_DOUBT * best.free_parts
        - _TOKEN_CREDIT * best.length
        - _OTHER_LANGUAGE_CREDIT * (language.partition("-")[0] != "en")
        - best.score
    )
    is_sentence = 1 / (1 + math.exp(cost - _ALLOWANCE))
    # Whisper doubts a lone word by up to a third, so only more than that counts.
    is_speech = 1 / (1 + (2 * no_speech) ** 4)
    return best, is_speech * is_sentence * posterior
