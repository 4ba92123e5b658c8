"""`talk.parser` against a listing by hand, and against what `say` takes."""

import pickle
import random
import re
from itertools import product

import pytest
from dialogue_support import LIGHTS, parser_of
from support import write

import aslgen
from aslgen.extraction.reply_words import REPLY_WORDS

SMALL = LIGHTS.replace("0..100", "1..2 in words")


def sentences(cursor, words=()):
    assert cursor.complete or cursor.allowed
    if cursor.complete:
        yield " ".join(words)
    for word in cursor.allowed:
        yield from sentences(cursor.advance(word), (*words, word))


def joined(*parts):
    return {" ".join(filter(None, choice)) for choice in product(*parts)}


@pytest.mark.parametrize("room_given", [False, True])
def test_every_reply(room_given, monkeypatch):
    few = REPLY_WORDS["en"]._replace(cancel="stop", correction="oops", polite="please")
    monkeypatch.setitem(REPLY_WORDS, "en", few)
    parser = parser_of.__wrapped__(SMALL)
    talk = parser.dialogue()
    talk.say("dim the light" + " in the hall" * room_given)

    commands = set(sentences(parser.start()))
    room = joined(["", "the", "in the"], ["kitchen", "hall", "living room"])
    level = joined(["", "to"], ["one", "two"], ["", "percent"])
    room_first = room | joined(room, ["", "and"], level)
    slots = room_first | level | joined(level, ["", "and"], room)
    no, please = ["no", "no no"], ["", "please"]
    marks = joined(["", *no], ["oops", "oops oops"])
    expected = joined(["", *marks], commands | joined(slots, please))
    expected |= joined(["", *no, *marks], ["stop"], please)
    expected |= joined(no, room_first if room_given else [], please)
    assert set(sentences(talk.parser.start())) == expected


@pytest.mark.parametrize("seed", range(5))
def test_say_takes_what_the_parser_does(seed):
    rng, talk = random.Random(seed), parser_of(LIGHTS).dialogue()
    for _ in range(80):
        cursor, words = talk.parser.start(), []
        while cursor.allowed and not (cursor.complete and rng.random() < 0.6):
            words.append(rng.choice(sorted(cursor.allowed)))
            cursor = cursor.advance(words[-1])
        if rng.random() < 0.3:
            words[rng.randrange(len(words))] = rng.choice(["no", "hall", "ten", "yes"])
        assert talk.parser.accepts(words) == (talk.say(words).status != "rejected")


def test_a_state_has_one_parser():
    lights = parser_of(LIGHTS)
    first, second = lights.dialogue(), lights.dialogue()
    assert first.parser is lights
    for talk in (first, second):
        talk.say("dim the light")
    assert first.parser is second.parser
    copy = pickle.loads(pickle.dumps(first.parser))
    assert copy.parse("in the hall").slots == {"room": "hall"}
    assert copy.next_words("") == first.parser.next_words("")


def test_questions_leave_the_plain_parser_alone(tmp_path):
    texts = []
    for source in (LIGHTS, re.sub(r' recall| (ask|confirm) ".*"', "", LIGHTS)):
        path = write(tmp_path, "lights.ern", source)
        (y,) = aslgen.build(path, tmp_path, target="y")
        texts.append(
            (aslgen.load(path).WORDS, re.sub("[0-9a-f]{64}", "", y.read_text()))
        )
    assert texts[0] == texts[1]
