"""Intents and slots beside hassil's."""

import json
import random

import pytest
from home_support import (
    NAMES,
    WORDS,
    RandomSource,
    hassil_for,
    home_parser,
    ours,
    source,
)
from support import DATA

import aslgen

LISTS = {
    "w": {"wildcard": True},
    "v": {"wildcard": True},
    "n": {"range": {"from": 0, "to": 100}},
    "t": {"range": {"from": -10, "to": 40, "fractions": "halves"}},
    "k": {"range": {"from": 10, "to": 90, "step": 20, "multiplier": -0.5}},
    "de": {"range": {"from": 1, "to": 30, "digits": False, "words_language": "de"}},
    "c": {"values": ["red", {"in": "blue[s]", "out": [1]}, "dark red", "(x|y)z"]},
}
# Templates, and texts between slashes.
CASES = [
    (["turn on light"], "Turn  ON, light!/turn-on light/turn_on light/turn,on light"),
    (["turn on light"], '"turn on light"/¿turn on light?/turnon light/turn on light%'),
    (["a [b ]c", "x[ ]y(s|ed)"], "a c/ac/a bc/a b c/xys/x yed/xy s/x-ys"),
    (["x(a;[b];c)y"], "x a c y/x c b a y/xa c y/x a y"),
    (["what's e.g. 5%"], "what\u2019s e.g. 5%/whats e.g. 5%/what's e.g 5%"),
    (["l'(x|y) {name}s"], "l'x lamps/l' y big lamp s/l\u2019x door"),
    (["set {n} x"], "set 5 x/set 5x/set5 x/set 05 x/set 5.0 x/set 101 x/set fivex"),
    (["set {n}"], "set Twenty-One/set twenty one/set one hundred/set a hundred/set 5."),
    (["set {t}[ ]°"], "set 5,5°/set 5.50 °/set 5.2°/set -5.5°/set -10.5°/set 40.5°"),
    (["a {k}", "b {de}", "c {2..8,3:x}"], "a 30/a 20/a ten/b 5/b fünf/c 5/c 6/c eight"),
    (["{n} {n:m}", "a{n}"], "55/5 5/twenty one five/twenty one/a 5/a5/a five"),
    (["a {c} b", "{c:@said} {c:d}"], "a redb/ared b/a dark-red b/a blues b/yz RED"),
    (["play {w}"], "play/play Hello, World!/play a-b 3.5, e.g. (ok)/play ?"),
    (["play {w} on {v}"], "play a on b on c/play moon b/play on on b"),
    (["play {w}s", "{w} {v}"], "play cats cats/play cat s/play s/a b"),
    (["play {w} [now]", "say {w}"], "please play x please now/please say please x"),
    (["{w} now", "can you b", "b"], "please x now please/can you b/please can you b"),
    (["a {w}", "a {w} {c}", "a {w} on {v}"], "a x dark red/a x on y/a red"),
    (["a {w} big lamp", "a {w} {name}"], "a x big lamp/a x lamp"),
    (["{c} {c:d}", "red {c}", "{w} red"], "red red/blue red"),
    (["İç \\(σ\\)"], "iç (Σ)/İÇ (ς)/ic (σ)"),
]


@pytest.mark.parametrize(("templates", "texts"), CASES)
def test_each_kind_of_template(templates, texts):
    data = source(*templates, lists=LISTS, skip_words=["please", "can you"])
    parser, theirs = home_parser(data).with_words(name=NAMES), hassil_for(
        data, name=NAMES
    )
    answers = {text: theirs(text) for text in texts.split("/")}
    assert any(answers.values())
    assert {text: ours(parser, text) for text in answers} == answers


def test_a_language_without_spaces():
    data = source(
        "打开{name}[的]灯{n}",
        "放{w}吧",
        language="zh-CN",
        lists=LISTS,
        skip_words=["请"],
        settings={"ignore_whitespace": True},
    )
    names = [("厨房", {"value": "k"})]
    parser, theirs = home_parser(data).with_words(name=names), hassil_for(
        data, name=names
    )
    for text in [
        "请打开厨房请灯二十一。",
        "打 开 厨 房 灯 5",
        "打开厨房灯1 0",
        "放a 请b吧",
    ]:
        assert ours(parser, text) == theirs(text)


@pytest.mark.parametrize(
    "context", [None, {"domain": "light"}, {"domain": {"value": "x"}}]
)
def test_contexts_and_fixed_slots(context):
    demands = [
        {"requires_context": {"domain": None}},
        {"requires_context": {"domain": {"value": ["fan", "x"], "slot": "kind"}}},
        {"requires_context": {"domain": {"slot": True}}, "slots": {"domain": "fixed"}},
        {"excludes_context": {"domain": ["light", "lock"]}, "slots": {"name": [1]}},
    ]
    data = source(
        *({"sentences": [f"{n} [{{name}}]"], **d} for n, d in enumerate(demands))
    )
    parser, theirs = home_parser(data).with_words(name=NAMES), hassil_for(
        data, name=NAMES
    )
    for text in [
        f"{n} {name}" for n in range(4) for name in ("", "lamp", "door", "thing")
    ]:
        assert ours(parser, text, context) == theirs(text, context), text


@pytest.mark.parametrize("seed", range(40))
def test_random_sources(seed):
    random_source, rng = RandomSource(seed, unlisted=True), random.Random(seed)
    parser = home_parser(random_source.data).with_words(name=NAMES)
    theirs = hassil_for(random_source.data, name=NAMES)
    for _, said, _ in random_source.groups:
        for text, _ in rng.choices(said, k=6):
            words = text.split()
            at = rng.randrange(len(words))
            words[at : at + rng.randint(0, 1)] = rng.choice([[], ["please"], WORDS[:1]])
            for context in ({"area": "Hall"}, {"domain": "fan"}):
                text = " ".join(words)
                assert ours(parser, text, context) == theirs(text, context), text


@pytest.mark.parametrize("language", ["en", "fr", "hu", "ne", "nl", "th", "zh-CN"])
def test_home_assistants_own_sentences(language):
    package = pytest.importorskip("home_assistant_intents")
    if not DATA.is_dir():
        pytest.skip("needs the public data")
    parser = aslgen.load(f"{package.__path__[0]}/data/{language}.json")
    lines = (DATA / "home" / f"{language}.jsonl").read_text("utf-8").splitlines()
    for number, home in enumerate(map(json.loads, lines)):
        filled = parser.with_words(**home["words"]).with_context({"area": "Here"})
        for case in home["cases"]:
            assert ours(filled, case["text"]) == (case["intent"], case["slots"])
        if number % 25 == 0:
            assert filled._engine.scanner.walk(home["cases"][0]["text"], whole=True)
