"""A prompt that shows Whisper what to expect, as if it had just been said.

Whisper copies the words, the spellings and the style of its prompt. Whole sentences of
the source do that better than a list of its words, which it tries to go on with.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator

from ..steer.words import Words

_MAX_TOKENS = 110
_MAX_WORDS = 24
_TRIES = 48


def prompt(
    words: Words, names: Iterable[str], tokens_of: Callable[[str], list[int]]
) -> list[int]:
    """The run-time names, unless only some would fit, and then sentences."""
    listing = ", ".join(dict.fromkeys(names))
    tokens = tokens_of(f"{listing}.") if listing else []
    if len(tokens) > _MAX_TOKENS:
        tokens = []
    for example in _examples(words):
        if len(tokens) + len(more := tokens_of(example)) > _MAX_TOKENS:
            break
        tokens += more
    return tokens


def _examples(words: Words) -> Iterator[str]:
    """Sentences of listed words, each with as many new ones as a few tries find."""
    seen: set[str] = set()
    chance = random.Random(0)
    while True:
        tries = [_walk(words, seen, chance) for _ in range(_TRIES)]
        best = max(tries, key=lambda t: len({w for _, w in t} - seen) / (len(t) + 2))
        if seen.issuperset(word for _, word in best):
            return
        seen.update(word for _, word in best)
        text = "".join(gap + word for gap, word in best).strip()
        yield f"{text[0].upper()}{text[1:]}."


def _walk(words: Words, seen: set[str], chance: random.Random) -> list[tuple[str, str]]:
    """A sentence's gaps and words, new ones wherever there is a choice; or nothing."""
    prefix, said = words.start, list[tuple[str, str]]()
    while len(said) < _MAX_WORDS:
        sides = words.sides(prefix)[: 2 if words.spaced else 1]
        ways = {w: (gap, side) for gap, side in sides for w in words.listed(side)}
        new = ways.keys() - seen
        if not ways or (
            not new and words.is_sentence(prefix) and chance.random() < 0.5
        ):
            break
        word = chance.choice(sorted(new or ways))
        gap, side = ways[word]
        said.append((gap, word))
        prefix = words.step(side, word)
    return said if words.is_sentence(prefix) else []
