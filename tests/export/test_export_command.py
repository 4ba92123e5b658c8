"""`aslgen export`: files, refusals, and the networks that ship."""

import consumers
import pytest
from support import NETS, run, write

from aslgen.driver.compilation import Compilation
from aslgen.language.counting import count_sentences
from aslgen.language.sampling import sample_sentences

NESTED = "S -> 'a' S 'b' | 'c'\n"


@pytest.mark.parametrize("target", ["fst", "fsg"])
def test_a_language_that_is_not_regular(tmp_path, target):
    source, output = write(tmp_path, "g.cfg", NESTED), write(tmp_path, "out", "before")
    result = run("export", source, "--to", target, "-o", output)
    assert result.exit_code == 2
    assert "g.cfg:1:1: error: the grammar is not regular" in result.stderr
    assert output.read_text() == "before"
    result = run("export", source, "--to", target, "-o", output, "--approximate")
    assert result.exit_code == 0
    assert "approximation" in result.stderr


def test_no_source_is_overwritten(tmp_path):
    part = write(tmp_path, "part.gram", "grammar part; public <t> = a;")
    source = write(tmp_path, "g.gram", "grammar g; import <part.t>; public <s> = <t>;")
    (tmp_path / "link").symlink_to(source)
    for output in (source, part, tmp_path / "link"):
        before = output.read_text()
        assert run("export", source, "--to", "jsgf", "-o", output).exit_code == 2
        assert output.read_text() == before


def test_where_the_symbol_table_goes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command = "export", write(tmp_path, "g.cfg", "S -> 'a'"), "--to", "fst"
    assert run(*command).stdout == "0\t1\ta\ta\n1\n"
    assert run(*command, "-o", "out/h.txt").exit_code == 0
    assert run(*command, "--symbols", "words").exit_code == 0
    for name in ("g.syms", "out/h.syms", "words"):
        assert (tmp_path / name).read_text() == "<eps>\t0\na\t258\n"
    assert run(*command, "-o", "same.syms").exit_code == 2
    other = write(tmp_path, "g.syms", "something else")
    assert run(*command).exit_code == 2
    assert other.read_text() == "something else"


def test_openfst_finds_the_automaton_minimal_and_equivalent(tmp_path):
    output = tmp_path / "reise.txt"
    run("export", NETS / "reise.ern", "--to", "fst", "-o", output)
    lines, fresh = [], 2
    for sentence in run("sentences", NETS / "reise.ern").stdout.splitlines():
        words = sentence.split()
        states = [0, *range(fresh, fresh + len(words) - 1), 1]
        lines += (f"{s} {t} {w} {w}\n" for s, t, w in zip(states, states[1:], words))
        fresh += len(words)
    options = [f"--{side}symbols={tmp_path / 'reise.syms'}" for side in "io"]
    listed = "".join([*lines, "1\n"]).encode()
    for command in (["fstcompile", *options], ["fstdeterminize"], ["fstminimize"]):
        listed = consumers.fst_tool(*command, stdin=listed)
    ours = tmp_path / "ours.fst"
    consumers.fst_tool("fstcompile", *options, output, ours)
    consumers.fst_tool("fstequivalent", "-", ours, stdin=listed)
    printed = consumers.fst_tool("fstprint", stdin=listed)
    assert len(printed.splitlines()) == len(output.read_text().splitlines())


@pytest.mark.parametrize("name", ["coffee", "reise"])
@pytest.mark.parametrize("target", ["jsgf", "srgs", "cfg"])
def test_networks_come_back_whole(tmp_path, name, target):
    output = tmp_path / f"{name}.{target}"
    assert (
        run("export", NETS / f"{name}.ern", "--to", target, "-o", output).exit_code == 0
    )
    count = count_sentences(Compilation(output).language)
    assert count == {"coffee": 120_130_920, "reise": 11_979}[name]


@pytest.mark.parametrize(
    ("target", "consumer"),
    [
        ("jsgf", consumers.pocketsphinx),
        ("fsg", lambda text: consumers.pocketsphinx(text, ".fsg")),
        ("gbnf", consumers.llguidance),
        ("lark", consumers.lark),
        ("cfg", consumers.nltk),
    ],
)
def test_consumers_take_a_network(target, consumer):
    compilation = Compilation(NETS / "reise.ern")
    accepts = consumer(run("export", NETS / "reise.ern", "--to", target).stdout)
    for words in sample_sentences(compilation.language, 8):
        for chain in (words, words[1:], words[:-1], words + words[-1:]):
            assert accepts(chain) == compilation.parser.accepts(list(chain)), chain


def test_the_symbol_table_has_the_words_of_an_alias(tmp_path):
    source = write(tmp_path, "g.y", '%token EOL "end of line"\n%%\ns: "go" EOL;')
    run("export", source, "--to", "fst", "-o", tmp_path / "g.txt")
    texts = [(tmp_path / name).read_text() for name in ("g.txt", "g.syms")]
    assert consumers.openfst(*texts)(["go", "end", "of", "line"])
    assert Compilation(source).parser.parse("go end of line").text == "go end of line"
