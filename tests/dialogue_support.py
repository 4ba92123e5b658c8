"""Networks that hold conversations, and a way to write one down."""

from functools import cache

from support import NETS, parser_for

LIGHTS = (NETS / "lights.ern").read_text("utf-8")


@cache
def parser_of(text):
    return parser_for(text, ".ern")


def converse(talk, *lines):
    """Each line is what is said, then the question, the slots done, or the status."""
    for said, expected in lines:
        turn = talk.say(said)
        outcome = {"ask": turn.question, "confirm": turn.question, "done": turn.slots}
        assert (said, outcome.get(turn.status, turn.status)) == (said, expected)
    return turn
