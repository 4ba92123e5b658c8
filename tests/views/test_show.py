import shutil
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from support import NETS, run, write

needs_dot = pytest.mark.skipif(not shutil.which("dot"), reason="no Graphviz")
WORDS = ["</script>", '"]', "\\N", "&amp;", "{{x}}", "<b>", "☕", "a\\"]
AWKWARD = "S -> 'go' W\nW -> " + " | ".join(f"'{word}'" for word in WORDS)
GRAPH = "BEGIN_LATTICE\n1 2 so 5 1 9\n1 2 oh 1 1 9\n2 3 kurz 2 10 20\nEND_LATTICE\n"


def texts(*arguments):
    result = run("show", *arguments)
    assert result.exit_code == 0, result.output
    nodes = ElementTree.fromstring(result.stdout_bytes).iterfind(".//{*}text")
    return {node.text.strip(): node.get("fill") for node in nodes}


class Page(HTMLParser):
    def __init__(self, *arguments):
        super().__init__()
        self.tags, self.texts, self.ids, self.links = set(), [], set(), set()
        self.feed(run("show", *arguments, "--html").stdout)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.ids |= {f"#{value}" for name, value in attrs if name == "id"}
        self.links |= {v for name, v in attrs if name.endswith(("href", "src"))}

    def handle_data(self, data):
        self.texts.append(data.strip())


@needs_dot
def test_the_network():
    shown = texts(NETS / "coffee.ern")
    assert {"ORDER", "EXTRA", "WITH_MILK", "MILK", "kind"} <= shown.keys()
    assert shown["size"] != shown["request"]
    assert "MILK" not in texts(NETS / "coffee.ern", "--depth", 1)


@needs_dot
def test_a_parse_and_the_automata():
    assert {"P_FAHRT", "ziel", 'start = "Erlangen"', "Ulm"} <= texts(
        NETS / "reise.ern", "--parse", "nach ulm"
    ).keys()
    states = [t for t in texts(NETS / "dauer.ern", "--automaton") if "State" in t]
    assert len(states) == 29 and sum("2 reduce/reduce" in t for t in states) == 1
    assert "erst, schon" in texts(NETS / "einstellung.ern", "--words")


@needs_dot
def test_a_lattice_marks_the_grammatical_path(tmp_path):
    shown = texts(NETS / "dauer.ern", "--lattice", write(tmp_path, "g", GRAPH))
    assert shown["so"] == shown["kurz"] != shown["oh"]
    assert "so kurz (cost 7)" in shown


@needs_dot
@pytest.mark.parametrize("word", WORDS)
def test_words_stay_text_in_pictures(tmp_path, word):
    assert word in texts(write(tmp_path, "g.cfg", AWKWARD), "--parse", f"go {word}")


def test_words_stay_text_in_the_page(tmp_path):
    page = Page(write(tmp_path, "g.cfg", AWKWARD))
    assert set(WORDS) <= set(page.texts) and not {"script", "b"} & page.tags


@pytest.mark.parametrize("net", sorted(NETS.glob("*.ern")), ids=lambda net: net.stem)
def test_pages_are_self_contained(net):
    page = Page(net)
    assert "svg" in page.tags and page.links and page.links <= page.ids


def test_the_page_has_the_words_of_each_role():
    page = Page(NETS / "reise.ern").texts
    row = page[page.index("where value in 1..24") :]
    assert [text for text in row if text][1:5] == [
        "zwei",
        "drei",
        "zwölf",
        "attribute value = stunde.value",
    ]


@needs_dot
@pytest.mark.parametrize(
    "name, magic", [("g.PNG", b"\x89PNG"), ("g.pdf", b"%PDF"), ("g.svg", b"<?xml")]
)
def test_the_suffix_chooses_the_format(tmp_path, name, magic):
    assert run("show", NETS / "dauer.ern", "-o", tmp_path / name).exit_code == 0
    assert (tmp_path / name).read_bytes().startswith(magic)


def test_refusals(tmp_path, monkeypatch):
    source = write(tmp_path, "g.cfg", "S -> " + "'a' " * 2000)
    assert "overwrite" in run("show", source, "--format", "dot", "-o", source).stderr
    assert "--depth" in run("show", source, "--automaton", "--depth", 9999).stderr
    assert (
        "200 of 2,003 states"
        in run("show", source, "--automaton", "--format", "dot").stdout
    )
    assert run("show", source, "--parse", "b").exit_code == 1
    assert run("show", source, "--words", "--html").exit_code == 2
    assert "no .jpg" in run("show", source, "-o", tmp_path / "g.jpg").stderr
    assert "a page" in run("show", source, "--html", "-o", tmp_path / "g.png").stderr
    monkeypatch.setenv("PATH", "")
    assert "install graphviz" in run("show", source).stderr
    assert run("show", source, "-o", tmp_path / "g.dot").exit_code == 0
    assert (tmp_path / "g.dot").read_text().startswith("digraph")
