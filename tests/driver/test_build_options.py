import pytest
from support import NETS, generate, run, write

import aslgen

GRAMMAR = "S -> T 'x'\nT -> 't'"


def test_a_lean_module_is_short_and_lacks_only_lattices_and_repair(tmp_path):
    lean = generate(NETS / "dauer.ern", tmp_path, lean=True, name="lean", target="py")
    full = generate(NETS / "dauer.ern", tmp_path)
    assert (tmp_path / "lean.py").read_text().count("\n") < 3_000
    assert {"parse_lattice", "parse_robustly"} < set(full.__all__) - set(lean.__all__)
    assert {"parse", "completions", "with_words", "forest"} < set(lean.__all__)
    assert lean.parse("wie lang").as_dict() == full.parse("wie lang").as_dict()


@pytest.mark.parametrize("target", ["py", "y"])
def test_a_target_is_the_same_file_alone(tmp_path, target):
    source, out = write(tmp_path, "g.cfg", GRAMMAR), tmp_path / "out"
    assert run("build", source, "-o", out, "--target", target).exit_code == 0
    assert [path.name for path in out.iterdir()] == [f"g.{target}"]
    with pytest.raises(aslgen.StaleError) as caught:
        aslgen.build(source, out, check=True)
    assert out / f"g.{target}" not in caught.value.paths


@pytest.mark.parametrize("target", [None, "py", "y"])
def test_a_goal_does_not_replace_the_main_parser(tmp_path, target):
    source = write(tmp_path, "g.cfg", GRAMMAR)
    aslgen.build(source, tmp_path)
    with pytest.raises(aslgen.InputError, match="name the new one with --name"):
        aslgen.build(source, tmp_path, goal="T", target=target)
    assert generate(source, tmp_path, goal="T", name="t.py").accepts("t")
    assert (tmp_path / "t.y").exists()
    aslgen.build(source, tmp_path, check=True)
    aslgen.build(source, tmp_path, goal="T", force=True)
    write(tmp_path, "g.cfg", GRAMMAR + " | 'u'")
    assert generate(source, tmp_path, goal="T").accepts("u")


@pytest.mark.parametrize("options", [{"name": "../g"}, {"name": ""}, {"target": "c"}])
def test_bad_options_are_refused(tmp_path, options):
    with pytest.raises(aslgen.InputError, match=f"--{next(iter(options))}"):
        aslgen.build(write(tmp_path, "g.cfg", GRAMMAR), tmp_path, **options)
