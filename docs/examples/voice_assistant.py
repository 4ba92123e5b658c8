"""A voice assistant for nets/assistant.ern.

It takes typed lines, or with --listen raw audio of 16 kHz, from standard input.
"""

import json
import sys
from pathlib import Path

import aslgen

NETS = Path(__file__).resolve().parents[2] / "nets"


def switch(device, on):
    return f"The {device} is {'on' if on else 'off'}."


def dim(device, level):
    return f"The {device} is at {level}%."


def lock(device, locked):
    return f"The {device} is {'locked' if locked else 'open'}."


def remind(note, seconds):
    return f"In {seconds} seconds I will remind you to {note}."


def typed():
    return filter(None, map(str.strip, sys.stdin))


def heard(talk):
    from aslgen.speech import Listener

    blocks = iter(lambda: sys.stdin.buffer.read(3200), b"")
    return Listener(talk).stream(blocks, 16000)


def answer(turn):
    if turn.status == "done":
        return turn.result
    if turn.status == "cancelled":
        return "All right."
    if turn.status == "rejected":
        return f"Sorry? {turn.question or ''}".strip()
    return turn.question


def main():
    names = json.loads((NETS / "assistant.json").read_text("utf-8"))
    assistant = aslgen.load(NETS / "assistant.ern").with_words(**names)
    handlers = {"SWITCH": switch, "DIM": dim, "LOCK": lock, "REMIND": remind}
    talk = assistant.with_goals(*handlers).dialogue()
    for concept, handler in handlers.items():
        talk.on(concept, handler)
    for said in heard(talk) if "--listen" in sys.argv else typed():
        print(answer(talk.say(said)), flush=True)


if __name__ == "__main__":
    main()
