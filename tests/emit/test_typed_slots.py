"""The `TypedDict`s of a generated module, judged by mypy and by real frames."""

import random
import subprocess
import sys
import typing
from types import ModuleType

import pytest
from support import NETS, compile_text, generate, write

from aslgen.driver.compilation import Compilation
from aslgen.emit.typed_slots import typed_dicts

AWKWARD = """language en goal all
words W: a [value = 1], b [value = 2.5], c
words FLAG: yes [value = @true]
number N: 1..9
open words O
abstract concept all {}
concept SET_TIMER specialises all {
  slot str: N  slot list: N {1,2}  slot items: FLAG  slot twice = str.value * 2
  slot at: 1st  modality: "set" str list items at
}
concept SetTimer specialises all {
  slot class: W  slot o'clock: O  slot __x: N default none  slot ﬁ: N
  modality: "other" class o'clock? __x? ﬁ?
}
concept 1st { slot größe: N }
concept ☕ specialises all { modality: "coffee" }
"""
USE = """from source import SetTimerSlots, SetTimerSlots2, parse, slots_as
slots = slots_as(parse("set 1 2 3 yes 4").slots, SetTimerSlots)
total: int = slots["str"] + slots["list"][0] + slots["twice"] + slots["at"]["größe"]
flag: bool = slots["items"]
other = slots_as(parse("other a").slots, SetTimerSlots2)
kind: float | str = other["class"]
"""
WRONG = ['slots["twise"]', 'text: str = slots["str"]', 'other["str"]']


def test_mypy_accepts_a_right_use_and_rejects_a_wrong_one(tmp_path):
    module = generate(write(tmp_path, "source.ern", AWKWARD), tmp_path, lean=True)
    write(tmp_path, "use.py", USE + "\n".join(WRONG))
    command = [sys.executable, "-m", "mypy", "--strict", "use.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    errors = [
        line.split(":")[:2] for line in done.stdout.split("\n") if "error:" in line
    ]
    assert errors == [["use.py", line] for line in "789"], done.stdout

    declared = {"AllSlots", "Concept1stSlots", "SetTimerSlots2", "Slots", "slots_as"}
    assert declared < set(module.__all__)
    assert [*module.SetTimerSlots2.__annotations__] == ["class", "o'clock", "__x", "ﬁ"]
    slots = module.parse("other a").slots
    assert module.slots_as(slots, module.AllSlots) is slots
    for wrong in (slots, {}):
        with pytest.raises(TypeError, match="no SetTimerSlots"):
            module.slots_as(wrong, module.SetTimerSlots)


def test_without_slots_nothing_is_declared():
    assert not compile_text(
        'goal A concept A { modality: "a" }', ".ern"
    ).grammar.slot_types


def fits(value, kind):
    if typing.is_typeddict(kind):
        hints = typing.get_type_hints(kind)
        known = kind.__required_keys__ <= value.keys() <= hints.keys()
        return known and all(fits(value[name], hints[name]) for name in value)
    if typing.get_origin(kind) is list:
        return type(value) is list and all(fits(v, kind.__args__[0]) for v in value)
    kinds = typing.get_args(kind) or [kind]
    widened = type(value) is int and float in kinds
    return kind is typing.Any or type(value) in kinds or widened


@pytest.mark.parametrize("name", ["coffee", "commands", "english", "reise", "lights"])
def test_real_frames_have_the_declared_types(name, monkeypatch):
    compilation, rng = Compilation(NETS / f"{name}.ern"), random.Random(0)
    types, parser = compilation.grammar.slot_types, compilation.parser
    declarations = typed_dicts(types)
    head = ["from __future__ import annotations", "from typing import Any, TypedDict"]
    module = ModuleType("declared")
    monkeypatch.setitem(sys.modules, "declared", module)
    exec("\n".join([*head, *declarations.values()]), vars(module))
    kinds = {concept: vars(module)[name] for concept, name in zip(types, declarations)}
    checked = 0
    for _ in range(150):
        cursor, words = parser.start(), []
        while cursor.allowed and not (cursor.complete and rng.random() < 0.3):
            words.append(rng.choice(sorted(cursor.allowed)))
            cursor = cursor.advance(words[-1])
        frames = [parser.parse(words)] if cursor.complete else []
        for frame in frames:
            for part in frame.roles.values():
                frames += part if isinstance(part, list) else [part]
            if frame.slots or frame.concept in kinds:
                assert fits(frame.slots, kinds[frame.concept]), (frame, frame.slots)
                checked += 1
    assert checked > 20
