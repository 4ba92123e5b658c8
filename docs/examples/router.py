"""A router's command line: Tab completes, ? explains, and beginnings are enough."""

import sys
from pathlib import Path

from prompt_toolkit import PromptSession

import aslgen
from aslgen.prompt import NextWordCompleter

INTERFACES = [
    ("eth0", {"kind": "ethernet", "help": "the uplink"}),
    ("eth1", {"kind": "ethernet"}),
    ("lo", {"kind": "loopback"}),
]
grammar = aslgen.load(Path(__file__).with_suffix(".ern"))
parser = grammar.with_words(INTERFACE=INTERFACES)


def run(line):
    if line.endswith("?"):
        for completion in parser.completions(line[:-1], abbreviations=True):
            print(f"  {completion.word:12}{completion.help or ''}".rstrip())
        return
    try:
        frame = parser.parse(line, abbreviations=True)
    except aslgen.ParseError as error:
        print(f"% {error}")
    else:
        print(frame.concept, frame.slots)


def typed_lines():
    session = PromptSession(completer=NextWordCompleter(parser, abbreviations=True))
    while True:
        try:
            yield session.prompt("router> ")
        except KeyboardInterrupt:
            continue
        except EOFError:
            return


if __name__ == "__main__":
    for line in sys.argv[1:] or typed_lines():
        if line.strip():
            run(line)
