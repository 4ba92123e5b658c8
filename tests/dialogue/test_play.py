"""`aslgen play` as a conversation."""

import sys

from prompt_toolkit.application import create_app_session
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput
from support import NETS

import aslgen
from aslgen.cli import play
from aslgen.views.playground import status_of


def test_play_asks(monkeypatch, capsys):
    for stream in (sys.stdin, sys.stdout):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    with create_pipe_input() as keys, create_app_session(keys, DummyOutput()):
        keys.send_text("dim the light\rhall\rblue\rten\rreset everything\rno\r\x04")
        play.command.main([str(NETS / "lights.ern")], standalone_mode=False)
    lines = capsys.readouterr().out.splitlines()[1:]
    assert lines[:2] == ["Which room?", "How bright in the hall?"]
    assert "unexpected 'blue'" in lines[2]
    assert lines[-4:] == [
        "How bright in the hall?",
        'done: DIM {"room": "hall", "level": 10}',
        "Forget all settings?",
        "cancelled: RESET {}",
    ]


def test_the_toolbar_follows_a_reply():
    talk = aslgen.load(NETS / "lights.ern").dialogue()
    talk.say("dim the light")
    assert status_of(talk.parser, "hall")[::2] == ("complete", {"room": "hall"})
    assert status_of(talk.parser, "hall and ").kind == "incomplete"
