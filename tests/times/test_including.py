"""`include "aslgen:NAME.ern"`."""

from datetime import datetime

import pytest
from support import NETS, errors_of, generate, parser_for, run, write

OWN_NAMES = """
network alarm
language de
goal WHEN
include "aslgen:english.ern"

words TIME: teatime(300)
words UNIT: cups
number DIGITS: 0..5 step 0.5
concept DATE { slot who: TIME  modality: "date at" who }
concept WHEN {
  slot own: TIME | DATE
  slot clock: english_TIME
  slot length: DURATION
  slot count: DIGITS
  part unit: UNIT
  modality: own | "clock" clock | "wait" length | count unit
}"""
REMINDER = """goal REMIND
include "aslgen:english.ern"
text NOTE
concept REMIND { slot note: NOTE  slot when: WHEN  modality: "remind me to" note when? }
"""


def test_the_includer_keeps_its_names_goal_and_language():
    parser = parser_for(OWN_NAMES, ".ern")
    assert parser.parse("date at teatime").slots == {"own": {"who": "teatime"}}
    assert parser.parse("clock 7:30pm").slots == {"clock": {"hour": 19, "minute": 30}}
    assert parser.parse("wait twenty days").slots == {"length": {"days": 20}}
    assert parser.parse("wait 1,500 s").slots == {"length": {"seconds": 1500}}
    assert [parser.parse(f"{n} cups").slots["count"] for n in ("1,5", "zwei")] == [
        1.5,
        2,
    ]
    assert not any(map(parser.accepts, ["7pm", "wait 3 cups", "2 days", "two cups"]))
    assert parser.WORDS["teatime"] == 300


def test_shipped_networks_do_not_clash_with_each_other():
    parser = parser_for(
        """include "aslgen:dauer.ern"  include "aslgen:zeitangaben.ern"
        include "aslgen:zugauskunft.ern"  include "aslgen:dauer.ern"
        words SY_NOMEN: Tee(124)
        concept K { part p: SY_ZEIT_DAU | zeitangaben_SY_ZEIT_DAU | S_GOAL | SY_UHR_VOLL
          | SY_NOMEN }""",
        ".ern",
        "K",
    )
    texts = ["so kurz wie möglich", "lange", "nach Ulm", "acht Uhr", "Tee"]
    assert all(map(parser.accepts, texts))
    assert not parser.accepts("Uhr")


def test_its_goal_holds_where_there_is_none():
    parser = parser_for('include "aslgen:english.ern" words WHEN: never', ".ern")
    assert parser.accepts("at noon") and not parser.accepts("never")


@pytest.mark.parametrize(
    ("name", "hint"),
    [("englsh.ern", "did you mean aslgen:english.ern"), ("../x", "aslgen:coffee.ern")],
)
def test_an_unknown_network(name, hint):
    source = f'goal K\ninclude "aslgen:{name}"\nconcept K {{ part t: TIME }}'
    ((line, column, message),) = errors_of(source, ".ern")
    assert (line, column) == (2, 9) and hint in message


def test_a_module_with_times_resolves_them(tmp_path):
    module = generate(write(tmp_path, "r.ern", REMINDER), tmp_path, lean=True)
    slots = module.parse("remind me to buy 2 eggs tomorrow at 7.30pm").slots
    assert slots["note"] == "buy 2 eggs"
    found = module.resolve_time(slots["when"], datetime(2027, 12, 31, 9))
    assert found == datetime(2028, 1, 1, 19, 30)
    assert module.parse("remind me to buy 2").slots == {"note": "buy 2"}
    assert "# Source: aslgen:english/clock.ern" in (tmp_path / "r.py").read_text(
        "utf-8"
    )
    assert "resolve_time" not in generate(NETS / "dauer.ern", tmp_path).__all__


def test_check_passes_over_what_is_not_used(tmp_path):
    source = 'goal K include "aslgen:english.ern" concept K { slot d: DURATION }'
    assert run("check", write(tmp_path, "k.ern", source), "--limit", 50).exit_code == 0
