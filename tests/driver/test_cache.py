import pytest
from support import write

import aslgen
from aslgen.driver import compilation


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("ASLGEN_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_an_unchanged_source_is_not_built_again(tmp_path, cache, monkeypatch):
    source = write(tmp_path, "g.cfg", "S -> 'a' | MISSING")
    for _ in range(2):
        with pytest.warns(aslgen.SourceWarning, match="MISSING"):
            assert aslgen.load(source).next_words("") == ["a"]
        monkeypatch.setattr(compilation, "read_grammar", None)


def test_changes_are_seen(tmp_path, cache):
    for word in "ab":
        source = write(tmp_path, "g.cfg", f"S -> '{word}'\nT -> 't'")
        assert aslgen.load(source).next_words("") == [word]
        assert aslgen.load(source, goal="T").next_words("") == ["t"]


@pytest.mark.parametrize(
    "damage", [lambda d: d[:-9], lambda d: b"", lambda d: d.replace(b"one", b"two")]
)
def test_a_damaged_entry_is_rebuilt(tmp_path, cache, damage):
    source = write(tmp_path, "g.cfg", "S -> 'one'")
    aslgen.load(source)
    (entry,) = cache.iterdir()
    whole = entry.read_bytes()
    entry.write_bytes(damage(whole))
    assert aslgen.load(source).next_words("") == ["one"]
    assert entry.read_bytes() == whole


def test_an_unwritable_cache_does_no_harm(tmp_path, cache):
    cache.write_text("a file, not a folder")
    assert aslgen.load(write(tmp_path, "g.cfg", "S -> 'a'")).accepts("a")


def test_an_import_that_newly_outranks_another_is_seen(tmp_path, cache):
    head = "#JSGF V1.0; grammar"
    text = f"{head} g; import <acme.colors.*>; public <top> = <color>;"
    source = write(tmp_path, "g.gram", text)
    (tmp_path / "acme").mkdir()
    places = ["colors.jsgf", "colors.gram", "acme.colors.gram", "acme/colors.gram"]
    for word, place in zip("abcd", places):
        write(tmp_path, place, f"{head} acme.colors; public <color> = {word};")
        assert aslgen.load(source).next_words("") == [word]
