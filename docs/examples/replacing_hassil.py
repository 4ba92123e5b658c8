"""Answers each argument with Home Assistant's English sentences."""

import sys
from importlib.resources import files

import aslgen

DEVICES = {"light.desk": "Desk Lamp", "lock.front": "Front Door"}

sentences = aslgen.load(str(files("home_assistant_intents") / "data" / "en.json"))
names = [
    (name, {"value": entity, "domain": entity.partition(".")[0]})
    for entity, name in DEVICES.items()
]
home = sentences.with_words(name=names, area=["Office", "Hall"], floor=[])

for text in sys.argv[1:]:
    try:
        # The context says where the speaker is.
        frame = home.parse(text, context={"area": "Office"})
    except aslgen.ParseError as error:
        if error.word is None:
            print("And then?", ", ".join(error.expected))
        elif error.suggestion:
            print(f"Did you mean {error.suggestion!r}?")
        else:
            print(f"I did not expect {error.word!r}.")
    else:
        print(frame.concept, frame.slots)
