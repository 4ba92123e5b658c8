"""Numbers, text, patterns, `~` and names, as they are typed."""

import random
import re
import unicodedata

import pytest
from network_support import language, parser_of
from support import NETS, generate

import aslgen

DEVICES = [
    ("desk lamp", {"kind": "light", "help": "in the study"}),
    ("door", {"kind": "lock"}),
    *((name, {"kind": "light"}) for name in ("Wake-Up", "Bob's lamp", "Tom - Left")),
    ("Lamp #2", {"kind": "light"}),
]


@pytest.fixture(scope="module", params=["loaded", "generated"])
def home(request, tmp_path_factory):
    source = NETS / "commands.ern"
    if request.param == "loaded":
        return aslgen.load(source).with_words(DEVICE=DEVICES)
    module = generate(source, tmp_path_factory.mktemp("commands"), lean=True)
    return module.with_words(DEVICE=DEVICES)


@pytest.mark.parametrize(
    ("text", "slots"),
    [
        ("remind me to say the  Wi-Fi key: s3cret!", ["say the  Wi-Fi key: s3cret!"]),
        ("remind me to check in in 50min", ["check in", 50]),
        ("remind me to be in 5", ["be in 5"]),
        ('Remind me to: "x" :-)', ['"x" :-)']),
        ("remind me to go in one hundred and five minutes.", ["go", 105]),
        ("remind me to go in 1,000 min", ["go", 1000]),
        ("show route ::/0", ["::/0"]),
        ("Show route (10.0.0.0/8)!", ["10.0.0.0/8"]),
        ("heat to 21°C", [21]),
        ("heat to 21.50 °c", [21.5]),
        ("heat to -3.5", [-3.5]),
        ("heat to \u22123.", [-3]),
        ("heat to .5", [0.5]),
        ("heat to minus three point five degrees", [-3.5]),
        ("dim desk-lamp to Twenty-One percent", ["desk lamp", 21]),
        ("dim wake up to 50%", ["Wake-Up", 50]),
        ("dim the wakeup to 050 %", ["Wake-Up", 50]),
        ("dim bobs lamp to 0%", ["Bob's lamp", 0]),
        ("dim bob\u2019s lamp to \uff15%", ["Bob's lamp", 5]),
        ("dim tom left to 1%", ["Tom - Left", 1]),
        ("dim lamp 2 to 1%", ["Lamp #2", 1]),
    ],
)
def test_commands(home, text, slots):
    assert list(home.parse(text).slots.values()) == slots
    assert home.accepts(text) and home.forest(text).count() == 1


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("dim door to 5%", "door"),
        ("dim desk lamp to 101%", "101%"),
        ("dim desk lamp to -5%", "-5%"),
        ("dim desk lamp to 50percent", "50percent"),
        ("dim desk lamp to 5 0%", "0%"),
        ("heat to 21.25", "21.25"),
        ("heat to 21,5", "21,5"),
        ("heat to - 5", "-"),
        ("heat to 2-5", "-5"),
        ("heat to forty one", "one"),
        ("show route ::/0x", "/0x"),
        ("remind me to", None),
    ],
)
def test_what_is_no_command(home, text, word):
    with pytest.raises(home.ParseError) as caught:
        home.parse(text)
    assert word is None or caught.value.word.endswith(word) or word == "-"
    assert not home.accepts(text) and not home.forest(text)


def test_spans(home):
    frame = home.parse("Remind me to e-mail O'Neil: s3cret! in 5min")
    assert frame.slots == {"note": "e-mail O'Neil: s3cret!", "minutes": 5}
    assert [part.span for part in (frame, *frame.roles.values())] == [
        (0, 43),
        (13, 35),
        (39, 40),
    ]
    typed = unicodedata.normalize("NFD", "\ufeffremind me to brühen Tee in 5 min")
    start, end = home.parse(typed).roles["note"].span
    assert typed[start:end] == home.parse(typed).slots["note"] == "bru\u0308hen Tee"
    frame = home.parse(["remind", "me", "to", "go", "in", "5", "min"])
    assert (frame.slots, frame.span) == ({"note": "go", "minutes": 5}, None)
    assert aslgen.load(NETS / "dauer.ern").parse(" so  kurz").span == (1, 9)


def test_what_cannot_be_listed_is_named(home):
    cursor = home.start().advance("heat").advance("to")
    assert cursor.open_classes == {"DEGREES"}
    assert cursor.advance("-9.5").complete
    said = "a number from -10 to 40 in steps of 0.5"
    with pytest.raises(home.ParseError, match=f"expected {said}, 'eight'") as caught:
        cursor.advance("41")
    assert caught.value.unlisted == {"DEGREES": said}
    assert [(*c, c.help) for c in home.completions("heat to 2")] == [
        ("<DEGREES>", "2", 8, said)
    ]


def test_completion_of_parts_and_help(home):
    assert ("min", "min", 20) in home.completions("remind me to go in 5m")
    (lamp,) = home.completions("dim the de")
    assert (lamp.phrase, lamp.help) == ("desk lamp to", "in the study")
    router = parser_of("""words S: route [help = "the table"], "ip arp" [help = cache]
        words C: route [help = "forget routes"]
        concept K { part s: S part c: C modality: "show" s | "clear" c }""")
    assert [c.help for c in router.completions("show ")] == ["cache", "the table"]
    assert [c.help for c in router.completions("clear ")] == ["forget routes"]


def test_next_words_follow_every_reading_of_free_text(home):
    assert {"in", "five"} <= set(home.next_words("Remind me to go In"))
    assert home.next_words("remind me to go in 5") == ["in", "min", "minutes"]


def test_abbreviations(home):
    assert home.parse("sh ro ::/0", abbreviations=True).slots == {"prefix": "::/0"}
    assert home.next_words("H", abbreviations=True) == ["to"]
    assert not home.accepts("sh ro ::/0")
    assert not home.accepts("heat to fi", abbreviations=True)


def number_parser(tag, numbers):
    return parser_of(f"language {tag} number N: {numbers} concept K {{ slot n: N }}")


@pytest.mark.parametrize(
    ("tag", "numbers", "text", "value"),
    [
        ("de", "0..100", "Einundzwanzig", 21),
        ("de", "0..100", "fuenfunddreissig", 35),
        ("de", "0..999999999", "zweihundertdreiundvierzigtausendfünf", 243005),
        ("de", "0..99999 step 0.5", "21,5", 21.5),
        ("de", "0..99999 step 0.5", "21.5", 21.5),
        ("de", "0..99999 step 0.5", "21.500", 21500),
        ("fr", "0..100", "quatre-vingt-dix", 90),
        ("fr", "0..100", "quatre vingt-dix sept", 97),
        ("fr", "0..99999", "10 000", 10000),
        ("en", "0..999999999", "nine million two hundred thousand and one", 9200001),
        ("en", "0.0..2.0", "1.7", 1.7),
        ("zh", "0..100", "二十一", 21),
        ("ja", "0..1000", "百五", 105),
    ],
)
def test_numbers_of_a_language(tag, numbers, text, value):
    assert number_parser(tag, numbers).parse(text).slots == {"n": value}


def test_digits_or_words_alone():
    digits, words = (number_parser("en", f"0..9 in {x}") for x in ("digits", "words"))
    assert digits.parse("5").slots == words.parse("five").slots == {"n": 5}
    assert [p.accepts(t) for p in (digits, words) for t in ("5", "five")] == [
        1,
        0,
        0,
        1,
    ]


@pytest.mark.parametrize("seed", range(25))
def test_the_bounds_of_a_number_are_exact(seed):
    rng = random.Random(seed)
    low, step = rng.randint(-30, 90), rng.choice([1, 1, 2, 5, 7])
    high = low + rng.randint(7, 140)
    first, single = rng.randint(low, high), rng.randint(low, high)
    negated = rng.random() < 0.5
    where = f"where value {'not ' * negated}in ({first}..{first + 20}, {single}, {low})"
    listed = {*range(first, first + 21), single, low}
    expected = {v for v in range(low, high + 1, step) if (v in listed) != negated}
    source = f"language en number N: {low}..{high} step {step}"
    if not expected:
        return
    parser = parser_of(f"{source} concept K {{ slot n: N {where} }}")
    assert {v for v in range(-40, 260) if parser.accepts(str(v))} == expected
    assert {parser.parse(words).slots["n"] for words in language(parser)} == expected
    cursors = [parser.start()]
    for cursor in cursors:
        assert cursor.allowed or cursor.complete
        cursors += map(cursor.advance, cursor.allowed)


def test_a_computed_restriction_on_numbers():
    parser = parser_of("""language en number N: 0..9 words N: dozen [value = 12]
        concept K { part a: N part b: N slot sum = a.value + b.value
                    require sum in 17..19 modality: a "plus" b }""")
    assert parser.next_words("eight plus") == ["nine"]
    assert parser.parse("dozen plus 6").slots == {"sum": 18}
    assert [parser.accepts(f"9 plus {n}") for n in (7, 8)] == [False, True]


PARTS = """words ROOM: Flur, entrée, Bad
    concept K { slot room: ROOM
      modality: "ouvre" "l'" ~room | room ~"licht" | "kein" room "licht" }"""


@pytest.mark.parametrize(
    "text",
    [
        "ouvre l'entrée",
        "Ouvre l\u2019Entrée!",
        "ouvre l' entrée",
        "Flurlicht",
        "flur licht",
        "Flur-Licht",
    ],
)
def test_word_parts(text):
    assert parser_of(PARTS).parse(text).slots["room"] in ("Flur", "entrée")


def test_only_a_tilde_lets_words_touch():
    parser = parser_of(PARTS)
    assert parser.accepts("kein Flur licht") and not parser.accepts("kein Flurlicht")
    assert parser.next_words("Flur") == ["licht"]
    assert parser.completions("Flurl") == [("licht", "licht", 4)]
    both = parser_of("""abstract concept K { }
        concept APART specialises K { modality: "a" "b" }
        concept JOINED specialises K { modality: "a" ~"b" }""")
    assert [both.parse(text).concept for text in ("a b", "ab")] == ["APART", "JOINED"]


def test_numbers_with_marks_between_them():
    parser = parser_of("""language de number N: 0..59 concept K { slot a: N slot b: N
        modality: a ~":" ~b | a ~"." ~b ~"." | "ohne" a ~b }""")
    assert parser.parse("14:05").slots == {"a": 14, "b": 5}
    assert parser.parse("3.10.").slots == {"a": 3, "b": 10}
    assert not parser.accepts("ohne 1405")


CHINESE = """language zh open words ROOM number N: 0..100 text NOTE
    concept K { slot room: ROOM slot n: N slot note: NOTE
      modality: "打开" room "的"? "灯" | room "调到" n "%"
        | "提醒我" note ("在" room)? }"""


def test_a_language_without_spaces():
    parser = parser_of(CHINESE).with_words(ROOM=["厨房", "厨", "TV 房"])
    assert parser.parse("打开厨房的灯").slots == {"room": "厨房"}
    assert parser.parse("打开 tv房灯。").slots == {"room": "TV 房"}
    assert parser.parse("厨房调到50%").slots == {"room": "厨房", "n": 50}
    assert parser.parse("提醒我，买2瓶milk在厨房").slots == {
        "note": "买2瓶milk",
        "room": "厨房",
    }
    assert parser.parse("提醒我买牛奶。").slots == {"note": "买牛奶。"}
    assert parser.next_words("打开厨房") == ["灯", "的"]
    assert ("厨房", "厨房", 2) in parser.completions("打开厨")
    assert ("灯", "灯", 5) in parser.completions("打开厨房的")


@pytest.mark.parametrize("seed", range(5))
def test_text_is_as_short_as_a_lazy_regular_expression_makes_it(seed):
    parser = parser_of("""text T concept K { slot a: T slot b: T
        modality: "say" a ("to" b)? "now"? }""")
    peer = re.compile(r"say +(?P<a>\S.*?)(?: +to +(?P<b>\S.*?))?(?: +now)?")
    rng = random.Random(seed)
    for _ in range(100):
        words = rng.choices(["say", "to", "now", "X-1", "é:z"], k=rng.randint(0, 7))
        text = "say" + "".join(" " * rng.randint(1, 2) + word for word in words)
        match = peer.fullmatch(text)
        assert parser.accepts(text) == bool(match)
        if match:
            slots = {name: v for name, v in match.groupdict().items() if v}
            assert parser.parse(text).slots == slots


def test_patterns():
    parser = parser_of(r"""pattern P: "[A-Z]{2}( \d+)?" words ALL: all
        concept K { slot p: P | ALL modality: "get" p ~"s"? }""")
    found = [parser.parse(f"get {t}").slots["p"] for t in ("AB", "AB 12", "ABs", "ALL")]
    assert found == ["AB", "AB 12", "AB", "all"]
    assert not parser.accepts("get ab")


def test_marks_between_numbers_that_the_grammar_has():
    parser = parser_of("""language en number N: 1..4094
        concept K { slot n: N slot to: N modality: n ("-" to)? ("," n)* }""")
    assert parser.parse("5-10,12, 1,000").slots == {"n": [5, 12, 1000], "to": 10}


@pytest.mark.parametrize("text", ["that.txt is", "that-guy", "3-D", "3.5", "3% more"])
def test_text_does_not_begin_within_a_word(text):
    parser = parser_of("""number N: 1..9 text T
        concept K { slot n: N slot t: T modality: "say" "that"? n? t }""")
    assert parser.parse(f"say {text}").slots == {"t": text}
    assert parser.parse(f"say that:{text}").slots == {"t": text}


def test_truth_values():
    parser = parser_of("""words S: on [value = @true], off [value = @false],
          so [value = true]
        concept K { slot s: S slot safe: S where value = @false default @false
                    slot lit = if s.value = @true then @true else @false
                    modality: s safe? }""")
    assert parser.next_words("on") == ["off"]
    slots = parser.parse("on").slots
    assert slots["s"] is True and slots["safe"] is False and slots["lit"] is True
    assert parser.parse("so").slots["s"] == "true"


def test_new_keywords_stay_names():
    parser = parser_of("""words text: number, pattern, step, digits,
          text
        words language: a,
          language
        concept K { part text: text part number: language
          modality: "x"
            text number
          part pattern: text }""")
    assert parser.next_words("x") == ["digits", "number", "pattern", "step", "text"]
    assert parser.accepts("x text language")
    assert parser_of("words A: a,\ntext T\nconcept K { slot t: T }").accepts("b c")


def test_long_texts(home):
    note = " ".join(["in 5"] * 1_500)
    assert home.parse(f"remind me to {note} min").slots["minutes"] == 5
    assert (
        len(parser_of(CHINESE).parse("提醒我" + "在买" * 1_500).slots["note"]) == 3_000
    )


MIXED = r"""language fr open words D number N: -5..20000 step 0.5 text T
    pattern P: "[a-c]+( [0-9])?" pattern Q: "x[0-9]+"
    concept K { slot d: D slot n: N slot t: T slot p: P slot q: Q
      modality: ("go" d? | "a" n ~"m"? | "b" t "?"? | "c" p | q ~n)+ }"""


def test_remembered_readings_are_those_of_the_search():
    parser = parser_of(MIXED).with_words(D=["Wake-Up", "wake", "up - b", "a b"])
    searching = parser.with_words()
    searching._engine.scanner._closest = lambda *_: None
    chunks = [
        "go",
        "go",
        "a",
        "b",
        "c",
        "wake",
        "up",
        "Go,",
        "1",
        "10",
        "000",
        "2,5",
        "5m",
        "-3",
        "-",
        "?",
        "m",
        "x1",
        "x1-2",
        "ab",
        "un",
        "(a)",
        "b?",
    ]
    rng, accepted = random.Random(0), 0
    for _ in range(1_500):
        text = " ".join([rng.choice("abc"), *rng.choices(chunks, k=rng.randint(1, 4))])
        assert parser.accepts(text) == searching.accepts(text), text
        if parser.accepts(text):
            quick, searched = parser.parse(text), searching.parse(text)
            assert (quick, quick.span) == (searched, searched.span), text
            accepted += 1
    assert accepted > 250


def test_a_function_is_asked_each_time():
    names = {"anna"}
    parser = parser_of(
        "open words W text T concept K { slot w: W slot t: T modality: w t? }"
    )
    parser = parser.with_words(W=names.__contains__)
    assert [parser.accepts(name) for name in ("anna", "bo")] == [True, False]
    names ^= {"anna", "bo"}
    assert [parser.accepts(name) for name in ("anna", "bo")] == [False, True]
