import json

import pytest
from support import generate, run, write

import aslgen

SOURCES = {
    ".ern": """goal A  words W: w
        concept A { modality: "a" }
        concept B { slot w: W  modality: "b" w }
        concept C { slot w: W  modality: "c" w }""",
    ".cfg": "A -> 'a'\nB -> 'b' W\nC -> 'c' W\nW -> 'w'",
    ".y": '%%\nA: "a"; B: "b" W; C: "c" W; W: "w";',
    ".gram": "grammar g; public <A> = a; <B> = b <W>+; <C> = c [<W>]; <W> = w;",
    ".json": json.dumps(
        {
            "language": "en",
            "intents": {
                name: {"data": [{"sentences": [text]}]}
                for name, text in zip("ABC", ["a", "b w", "c w"])
            },
        }
    ),
}


@pytest.mark.parametrize("suffix", SOURCES)
def test_any_of_the_goals_is_a_sentence(tmp_path, suffix):
    source = write(tmp_path, f"g{suffix}", SOURCES[suffix])
    goals = ["C", "B", "C"]
    loaded = aslgen.load(source, goal=goals)
    for parser in (loaded, generate(source, tmp_path / "out", goal=goals, lean=True)):
        assert parser.next_words("") == ["b", "c"]
        assert [parser.parse(text).concept for text in ("b w", "c w")] == ["B", "C"]
        assert parser.with_goals("B").next_words("") == ["b"]
    assert aslgen.load(source, goal=["C"]).next_words("") == ["c"]
    assert "--goal C --goal B" in (tmp_path / "out" / "g.py").read_text()
    assert run("next", source, "--goal", "A", "--goal", "C").stdout == "a\nc\n"
    assert run("next", source, "--goal", "A", "--goal", "D").exit_code == 2


def test_check_and_show_start_from_all(tmp_path):
    source = write(tmp_path, "g.ern", SOURCES[".ern"])
    goals = ["--goal", "B", "--goal", "C"]
    assert (
        "A is unreachable: no role leads to it from B or C"
        in run("check", source, *goals).stdout
    )
    picture = run("show", source, "--format", "dot", *goals).stdout
    assert '"B"' in picture and '"C"' in picture and '"A"' not in picture
