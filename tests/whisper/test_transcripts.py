"""Which of Whisper's spellings a source takes, and what it makes of them."""

from functools import cache

import pytest
from support import NETS, parser_for

import aslgen
from aslgen.steer.parsers import words_of
from aslgen.whisper.folding import folded_token
from aslgen.whisper.prompt import prompt
from aslgen.whisper.transcripts import Transcripts

COMMANDS = """network n language en goal G
open words D  number N: -10..100 step 0.5  text T  pattern P: "[A-Z]{2}[0-9]+"
words W: "never mind", "St. Louis", "twenty five past", "3.5", "room 2"
concept G { slot d: D  slot n: N  slot t: T  slot p: P  slot w: W
  modality: "dim" d "to" n "percent" | "say" t ("to" d)? | "flight" p | w }
"""
FRENCH = """
language: fr
intents:
  Off: {data: [{sentences: ["éteins (l'|la ){area} [(à|a) {level} pour cent]"]}]}
  Stop: {data: [{sentences: ["arrête le[s] minuteur[s]", "(où|ou)"]}]}
lists:
  area: {values: [entrée, cuisine]}
  level: {range: {from: 0, to: 100}}
skip_words: [s'il te plaît]
"""
CHINESE = 'network n language zh goal G concept G { modality: "打开" "厨房" "的" "灯" }'


@cache
def source(name):
    parser = {
        "coffee": lambda: aslgen.load(NETS / "coffee.ern"),
        "en": lambda: parser_for(COMMANDS, ".ern").with_words(
            D=["Bob's Wake-Up", "TV"]
        ),
        "fr": lambda: parser_for(FRENCH, ".yaml"),
        "zh": lambda: parser_for(CHINESE, ".ern"),
    }[name]()
    tag = name.replace("coffee", "en")
    return parser, Transcripts(words_of(parser), tag, ["s'il te plaît"] * (tag == "fr"))


@pytest.mark.parametrize(
    ("name", "transcript", "sentence"),
    [
        ("coffee", " Can I get a 12-ounce latte?", "can i get a twelve ounce latte"),
        (
            "coffee",
            " I\u2019d like a 20oz, iced Mocha.",
            "i'd like a twenty ounce iced mocha",
        ),
        ("coffee", " Brew a 21 ounce latte.", None),
        ("coffee", " Brew a 1.2 ounce latte.", None),
        ("coffee", " Brew a", None),
        ("en", " Nevermind!", "never mind"),
        ("en", " St Louis", "St. Louis"),
        ("en", " 25 past.", "twenty five past"),
        ("en", " Room two", "room 2"),
        ("en", " 3.5.", "3.5"),
        ("en", " 35", None),
        ("en", " Dim Bobs wakeup to 50%.", "dim Bob's Wake-Up to 50 percent"),
        ("en", " Dim T.V. to twenty-one percent", "dim TV to twenty one percent"),
        ("en", " Dim TV to -2.5%", "dim TV to -2.5 percent"),
        ("en", " Dim TV to -20%", None),
        ("en", " Dim TV to 101%", None),
        ("en", " Flight LH400.", "flight LH400"),
        ("en", " Say, Hello, O'Neil, to TV.", "say Hello, O'Neil to TV"),
        ("en", " Saying nothing", None),
        ("en", " Say photo TV", "say photo TV"),
        ("fr", " Eteins l\u2019entree !", "éteins l'entrée"),
        ("fr", " Éteins la cuisine à 20 %.", "éteins la cuisine à 20 pour cent"),
        ("fr", " Arrête les minuteurs, s'il te plaît.", "arrête les minuteurs"),
        ("fr", " Où ?", "où"),
        ("fr", " Ou", "ou"),
        ("zh", "打开厨房的灯。", "打开厨房的灯"),
    ],
)
def test_a_transcript_is_respelt_as_its_sentence(name, transcript, sentence):
    parser, transcripts = source(name)
    found = transcripts.sentence(transcript)
    assert (found and found.text.strip()) == sentence
    assert sentence is None or parser.accepts(sentence)
    place = transcripts.advance(transcripts.start(), folded_token(transcript.encode()))
    assert place.complete == (sentence is not None)


def test_free_text_is_counted_by_stretches():
    _, transcripts = source("en")
    assert transcripts.sentence(" Say one, two, three.").free_parts == 1
    assert transcripts.sentence(" Never mind.").free_parts == 0


def test_the_prompt_has_the_names_and_then_sentences():
    parser, _ = source("coffee")
    shown = " ".join(prompt(words_of(parser), ["Eco Bee", "TV", "TV"], str.split))
    names, *sentences, _ = shown.split(".")
    assert names == "Eco Bee, TV" and all(map(parser.accepts, sentences))
    assert len(set(parser.WORDS) - set(shown.lower().replace(".", "").split())) < 3
    many = [f"lamp{number}" for number in range(1_000)]
    assert "lamp1," not in prompt(words_of(parser), many, str.split)
