"""Random networks with questions, against the same networks without."""

import os
import random
import re

import pytest
from network_oracle import WORDS, network_text, random_network
from network_support import language
from support import parser_for

from aslgen import InputError

SEEDS = int(os.environ.get("NETWORK_SEEDS", "16"))


def with_questions(text, rng):
    def slot(match):
        return match[0] + rng.choice([' ask "?"', ' ask "?" recall', " recall", ""])

    text = re.sub(r"^  slot (?!.* default ).*", slot, text, flags=re.M)
    return re.sub(
        "  coherent", lambda m: rng.choice(['confirm "!"', "", ""]) + m[0], text
    )


def walk(cursor, rng):
    words = []
    while cursor.allowed and not (cursor.complete and rng.random() < 0.6):
        own = sorted(cursor.allowed.intersection([*WORDS, "yes", "no"]))
        words.append(rng.choice(own or sorted(cursor.allowed)))
        cursor = cursor.advance(words[-1])
        if len(words) > 8:
            break
    return words


@pytest.mark.parametrize("seed", range(20, 20 + SEEDS))
def test_conversations(seed):
    rng = random.Random(seed)
    text = network_text(random_network(rng))
    try:
        plain = parser_for(text, ".ern")
    except InputError:
        pytest.skip("a random restriction names what is not there")
    parser = parser_for(with_questions(text, rng), ".ern")
    assert language(parser, 4) == language(plain, 4)
    talk, other = parser.dialogue(), parser.dialogue()
    for _ in range(20):
        words = walk(talk.parser.start(), rng)
        if not words or rng.random() < 0.2:
            words = rng.choices(WORDS, k=2)
        accepted, before = talk.parser.accepts(words), talk.save()
        other.restore(before)
        turn = talk.say(words)
        assert turn[:5] == other.say(words)[:5]
        if turn.status == "rejected":
            assert talk.save() == before
            assert not accepted or "agree" in text, words
        else:
            assert accepted, words
