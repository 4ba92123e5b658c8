"""Whole next words, beside the sentences that brute force makes of the templates."""

import random

import pytest
from home_support import NAMES, RandomSource, home_parser, source

import aslgen
from aslgen.home.whole_words import whole_word_grammar
from aslgen.language.listing import list_sentences


@pytest.mark.parametrize("seed", range(60))
def test_cursors_offer_and_take_exactly_the_words_of_some_sentence(seed):
    random_source, rng = RandomSource(seed), random.Random(seed)
    names = rng.choice([NAMES, NAMES[:2], NAMES[2:], []])
    context = rng.choice([{}, {"area": "Hall"}, {"domain": "light"}])
    goals = rng.sample(["I0", "I1", "I2", "I3"], rng.choice([2, 4]))
    parser = home_parser(random_source.data).with_goals(*goals).with_context(context)
    parser = parser.with_words(name=names)
    sentences = {
        words
        for words, intents in random_source.sentences(context, names).items()
        if intents & {*goals}
    }
    following = {(): set()}
    for words in sentences:
        for end in range(len(words) + 1):
            following.setdefault(words[:end], set()).update(words[end : end + 1])
    vocabulary = {"s", "side", "big", "lamps"}.union(*following.values())
    for words in rng.sample(sorted(following), min(len(following), 40)):
        cursor = parser.start()
        for word in words:
            cursor = cursor.advance(word)
        assert cursor.allowed == following[words]
        assert cursor.complete == (words in sentences) == parser.accepts(words)
        assert following[words] <= {*parser.next_words(" ".join(words))}
        for word in vocabulary - following[words]:
            with pytest.raises(aslgen.ParseError):
                cursor.advance(word)
    if sentences:
        listed = list(list_sentences(whole_word_grammar(parser._engine.lexicon)))
        assert sorted(listed) == sorted(sentences)


def test_words_are_joined_from_pieces_and_names():
    parser = home_parser(source("ouvre (l'|la ){name}", "[{area}[ ]]Licht[er] an"))
    home = parser.with_words(name=["entrée sud"], area=["Flur"])
    words = ["Flur", "Flurlicht", "Flurlichter", "Licht", "Lichter", "ouvre"]
    assert home.next_words("") == words
    assert home.next_words("Ouvre") == ["l'entrée", "la"]
    assert home.next_words("ouvre l\u2019") == ["entrée"]
    assert home.completions("ouvre l'e") == [("l'entrée", "l'entrée sud", 6)]


def test_what_cannot_be_listed_is_named():
    lists = {"n": {"range": {"from": 1, "to": 2}}, "note": {"wildcard": True}}
    parser = home_parser(
        source("set {name} to {n}[%]", "say {note} twice", lists=lists)
    )
    assert parser.start().advance("set").open_classes == {"name"}
    home = parser.with_words(name=[("fan", {"help": "in the hall"})])
    assert [c.help for c in home.completions("set ")] == ["in the hall"]
    assert home.next_words("set fan to") == ["one", "one%", "two", "two%"]
    assert home.completions("set fan to ")[-1].help == "a number from 1 to 2"
    assert home.next_words("set fan to 2") == ["%"]
    assert home.accepts(["set", "fan", "to", "2%"])
    assert home.next_words("set fan to 3") == home.next_words("say") == []
    cursor = home.start().advance("say").advance("anything")
    assert (cursor.allowed, cursor.open_classes) == ({"twice"}, {"note"})


def test_a_context_that_is_not_given_yet_may_bring_a_key_of_any_value():
    parser = home_parser(
        source(
            {"sentences": ["here"], "requires_context": {"area": {"slot": True}}},
            {"sentences": ["lights"], "requires_context": {"domain": "light"}},
        )
    )
    assert parser.next_words("") == ["here"]
    assert parser.next_words("", context={}) == []
    assert parser.start(context={"domain": "light"}).allowed == {"lights"}


def test_without_spaces_the_words_are_the_pieces():
    data = source("(打开|关闭){name}[的]灯", language="zh-CN")
    home = home_parser(data).with_words(name=["厨房"])
    assert home.next_words("打开厨房") == ["灯", "的"]
    assert home.completions("打开厨") == [("厨房", "厨房", 2)]
    assert home.parse(["打开", "厨房", "灯"]).slots == {"name": "厨房"}
