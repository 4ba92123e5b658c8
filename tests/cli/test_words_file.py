import json

import pytest
from support import run, write

NETWORK = """goal G
open words DEVICE
open words ROOM
concept G { slot device: DEVICE  slot room: ROOM  modality: "dim" device ("in" room)? }
"""


def parse(folder, name, words, text="dim fan"):
    source, file = write(folder, "g.ern", NETWORK), write(folder, name, words)
    return run("parse", source, text, "--json", "--words", file)


@pytest.mark.parametrize(
    "words, entry, value",
    [
        ('{"DEVICE": ["fan", ["desk lamp", {"value": 1e3}]]}', "desk lamp", 1000),
        ('{\n\t"DEVICE": {"fan": "\\ud83d\\udca8"}}', "fan", "💨"),
        ('{"DEVICE": [7]}', "7", "7"),
        ("DEVICE: [on, no, 007]", "no", "no"),
        ("DEVICE: [on, no, 007]", "007", "007"),
        ("DEVICE:\n- fan: {value: 3}\n- lamp", "fan", 3),
        ("DEVICE:\n  fan: '3'\n  lamp:", "fan", "3"),
        ("DEVICE:\n  fan: '3'\n  lamp:", "lamp", "lamp"),
        ("DEVICE: [[fan, {value: off}]]", "fan", "off"),
        ("DEVICE: [[fan, {value: false}]]", "fan", False),
    ],
)
def test_entries_are_text_and_values_have_types(tmp_path, words, entry, value):
    name = "words.json" if words[0] == "{" else "words.yaml"
    result = parse(tmp_path, name, words, f"dim {entry}")
    found = json.loads(result.stdout)["slots"]["device"]
    assert found == value and isinstance(found, bool) == isinstance(value, bool)


@pytest.mark.parametrize(
    "name, words, message",
    [
        ("w.json", '{"DEVICE": ["a",]}', "1:17: error: this is not valid JSON"),
        ("w.yaml", "DEVICE: [a\nROOM: [b]", "2:5: error: this is not valid YAML"),
        ("w.json", '["fan"]', "1:1: error: expected the entries by class"),
        ("w.yaml", "", "1:1: error: expected the entries by class"),
        ("w.json", '{"ROOM": [],\n\t"DEVISE": []}', "2:12: error: DEVISE is not an"),
        ("w.yaml", "DEVICE: fan", "1:9: error: DEVICE takes a list"),
        ("w.yaml", "DEVICE:\n- a\n- [a, b, c]", '3:3: error: expected "an entry"'),
        ("w.json", '{"DEVICE": ["a", " "]}', "1:18: error: this entry has no words"),
        ("w.yaml", "DEVICE: [[[a], 1]]", "1:11: error: an entry must be text"),
        ("w.json", "[" * 5_000, "1:101: error: this is nested more than 100 deep"),
    ],
)
def test_a_bad_file_gets_a_located_error(tmp_path, name, words, message):
    result = parse(tmp_path, name, words)
    assert result.exit_code == 2 and f"{name}:{message}" in result.stderr
