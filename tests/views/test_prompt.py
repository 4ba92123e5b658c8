import sys

import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput
from support import NETS, generate, run

import aslgen
from aslgen.cli import play
from aslgen.prompt import NextWordCompleter
from aslgen.views.playground import prompt_session, status_of


@pytest.fixture(scope="module")
def coffee():
    return aslgen.load(NETS / "coffee.ern")


def test_the_completer_takes_a_generated_module(tmp_path):
    module = generate(NETS / "coffee.ern", tmp_path)
    for phrases, expected in ((True, "twelve ounce"), (False, "twelve")):
        completer = NextWordCompleter(module, phrases=phrases)
        found = completer.get_completions(Document("Brew a TWEL"), CompleteEvent())
        assert [(c.text, c.start_position) for c in found] == [(expected, -4)]


@pytest.mark.parametrize(
    ("text", "kind", "slots", "wrong"),
    [
        ("", "incomplete", {}, ""),
        ("brew a large dar", "incomplete", {"size": "large"}, ""),
        ("brew a large dark ", "incomplete", {"size": "large"}, ""),
        ("brew a large tea with", "problem", {"size": "large"}, "tea"),
        ("brew a latte", "complete", {"coffeeDrink": "latte"}, ""),
    ],
)
def test_status(coffee, text, kind, slots, wrong):
    status = status_of(coffee, text)
    assert (status.kind, status.slots) == (kind, slots)
    assert text[slice(*status.wrong)] == wrong


def test_a_session_marks_the_wrong_word(coffee):
    with create_pipe_input() as keys, create_app_session(keys, DummyOutput()):
        session = prompt_session(coffee)
        keys.send_text("brew a tea\r")
        assert session.prompt() == "brew a tea"
    assert ("class:wrong", "tea") in session.lexer.lex_document(Document("brew a tea"))(
        0
    )
    assert "needs a terminal" in run("play", NETS / "coffee.ern").stderr


def test_ctrl_c_drops_the_line(monkeypatch, capsys):
    for stream in (sys.stdin, sys.stdout):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    with create_pipe_input() as keys, create_app_session(keys, DummyOutput()):
        keys.send_text("so lang\x03wie kurz\r\x04")
        play.command.main([str(NETS / "dauer.ern")], standalone_mode=False)
    printed = capsys.readouterr().out
    assert '"wie kurz"' in printed and "so" not in printed


def test_init_writes_a_network_that_works(tmp_path):
    assert run("init", tmp_path / "my lights").exit_code == 0
    source = tmp_path / "my lights.ern"
    parser = aslgen.load(source)
    assert parser.parse("please switch the lights off").slots == {
        "room": "everywhere",
        "on": False,
    }
    assert parser.parse("dim the bedroom to twenty percent").slots["percent"] == 20
    assert run("init", source).exit_code == 2
