"""The garbage collector belongs to the program that calls us."""

import gc

import pytest
from support import NETS, generate, write

import aslgen
from aslgen.runtime.core.collector import fewer_collections


def test_no_call_stops_the_collector(tmp_path, monkeypatch):
    for name in ("disable", "freeze"):
        monkeypatch.delattr(gc, name)
    before = gc.get_threshold()
    source = write(tmp_path, "chain.cfg", "S -> S 'a' | 'a'")
    for parser in (aslgen.load(source), generate(source, tmp_path)):
        assert parser.parse(["a"] * 2_000).concept == "S"
        assert parser.forest("a a").count() == 1
    assert aslgen.load(NETS / "dauer.ern").parse_robustly("wie äh lang")
    assert gc.isenabled() and gc.get_threshold() == before


@pytest.mark.parametrize("own", [0, 5, 10**6])
def test_the_program_keeps_its_own_threshold(own):
    before = gc.get_threshold()
    try:
        with fewer_collections():
            gc.set_threshold(own)
        with fewer_collections():
            assert (gc.get_threshold()[0] == own) == (own != 5)
        assert gc.get_threshold() == (own, *before[1:])
    finally:
        gc.set_threshold(*before)
