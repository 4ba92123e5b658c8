"""`aslgen listen`, with the real recogniser."""

import json
import re
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import soxr
from support import DATA, NETS, ROOT, compile_text, needs_data, run, write

from aslgen.driver.compilation import Compilation
from aslgen.language.regular import minimal_automaton
from aslgen.speech import Listener, read_wav, sphinx_engine

pytest.importorskip("pocketsphinx")
COFFEE = NETS / "coffee.ern"
ORDER = ROOT / "docs" / "order.wav"
WORDS = "can i get a dark roast small latte with some milk"
SLOTS = {
    "roast": "dark roast",
    "size": "small",
    "coffeeDrink": "latte",
    "milkAmount": "some milk",
}
RECORDINGS = Path("/usr/share/pocketsphinx/test/data")
needs_recordings = pytest.mark.skipif(
    not RECORDINGS.is_dir(), reason="no pocketsphinx-testdata"
)


@pytest.fixture(scope="module")
def barista():
    return Listener(COFFEE)


def test_a_bad_file_does_not_end_the_batch(tmp_path):
    result = run("listen", COFFEE, write(tmp_path, "a.wav", "text"), ORDER, "--json")
    bad, good = map(json.loads, result.stdout.splitlines())
    assert result.exit_code == 2 and "a.wav: error: this is not a WAV" in result.stderr
    assert bad["readings"] == [] and good["file"] == str(ORDER)
    (reading,) = good["readings"]
    assert reading["words"] == WORDS.split() and reading["slots"] == SLOTS
    assert reading["confidence"] > 0.5 and reading["concept"] == "ORDER"


@pytest.mark.parametrize("rate, gain", [(11025, 1e-3), (48000.0, 30000)])
def test_any_rate_and_level(barista, rate, gain):
    samples = np.pad(soxr.resample(*read_wav(ORDER), rate) * gain, 3 * int(rate))
    heard = barista.listen(samples, rate)
    assert heard.slots == SLOTS and 2.6 < heard.start < 3.3 and 6 < heard.end < 6.6


def test_silence_and_noise_give_no_reading(barista):
    noise = np.random.default_rng(0).normal(size=32000)
    for samples in (noise * 0, noise, noise * (np.arange(32000) % 6000 < 3000), []):
        assert barista.listen(samples, 16000) is None
    result = run("listen", COFFEE, "-", "--json", stdin=bytes(50001))
    assert (result.exit_code, json.loads(result.stdout)["readings"]) == (1, [])


def test_swelling_noise_and_tones_give_no_reading(barista):
    time = np.arange(64000) / 16000
    noise = np.random.default_rng(0).normal(size=len(time))
    for sound in (noise, np.sin(2 * np.pi * (200 + 350 * time) * time)):
        assert barista.listen(sound * (1 + np.sin(4 * np.pi * time)), 16000) is None


def test_the_room_between_recordings_gives_no_line(barista):
    rng = np.random.default_rng(0)
    order = np.pad(soxr.resample(*read_wav(ORDER), 16000), (0, 48000))
    order += rng.normal(size=len(order)) * 1e-3
    audio = np.tile(np.concatenate([order, rng.normal(size=32000) * 2e-5]), 2)
    assert [h and h.slots for h in barista.stream([audio], 16000)] == [SLOTS] * 2


@pytest.mark.skipif(not shutil.which("espeak-ng"), reason="no eSpeak NG")
def test_a_lone_word_is_heard(tmp_path):
    path = tmp_path / "a.wav"
    subprocess.run(["espeak-ng", "-ven-us", "-w", path, "yes"], check=True)
    ear = Listener(compile_text("S -> 'yes' | 'no'"))
    assert ear.listen(*read_wav(path)).words == ["yes"]


@needs_recordings
def test_noise_does_not_make_other_talk_fit(barista):
    for path in sorted((RECORDINGS / "librivox").glob("*.wav")):
        samples, rate = read_wav(path)
        noise = np.random.default_rng(0).normal(size=len(samples)) * samples.std() / 3
        assert barista.listen(samples + noise, rate) is None


def test_too_much_speech_is_refused(barista):
    with pytest.raises(ValueError, match="at most 60 seconds"):
        barista.listen(np.tile(read_wav(ORDER).samples, 20), 16000)


@needs_recordings
def test_confidence_tells_commands_from_other_talk(barista):
    dealer = Listener(RECORDINGS / "cards" / "cards.gram")
    cards = read_wav(RECORDINGS / "cards" / "001.wav")
    assert dealer.listen(*cards).words == ["ten", "of", "clubs"]
    assert barista.listen(*cards) is None and dealer.listen(*read_wav(ORDER)) is None


@needs_data
def test_results_do_not_depend_on_earlier_files(barista):
    labels = json.loads((DATA / "coffee" / "labels.json").read_text())
    paths = sorted((DATA / "coffee" / "audio").iterdir())[:3]
    forwards = [barista.listen(*read_wav(path)) for path in paths]
    assert forwards[::-1] == [barista.listen(*read_wav(path)) for path in paths[::-1]]
    assert [heard.slots for heard in forwards] == [labels[p.stem] for p in paths]


def test_a_stream_is_answered_while_it_is_open():
    samples = np.pad(soxr.resample(*read_wav(ORDER), 22050), (0, 33000))
    command = [sys.executable, "-m", "aslgen", "listen", COFFEE, "-", "--rate", "22050"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([*command, "--json"], **pipes) as process:
        watchdog = threading.Timer(120, process.kill)
        watchdog.start()
        lines = []
        for _ in range(2):
            process.stdin.write((samples * 30000).astype("<i2").tobytes())
            process.stdin.flush()
            lines.append(process.stdout.readline())
        watchdog.cancel()
    first, second = (json.loads(line)["readings"][0] for line in lines)
    assert first["slots"] == second["slots"] == SLOTS and second["start"] > 4.5
    assert process.returncode == 0


def test_word_pairs_stand_in_for_a_large_automaton(monkeypatch):
    monkeypatch.setattr(sphinx_engine, "_FINE_STATES", 3)
    assert Listener(COFFEE).listen(*read_wav(ORDER)).slots == SLOTS


@pytest.mark.skipif(not shutil.which("espeak-ng"), reason="no eSpeak NG")
def test_a_reading_is_grammatical_where_the_automaton_is_not_exact(tmp_path):
    compilation = compile_text("S -> 'open' S 'close' | 'hello'")
    ear, path = Listener(compilation, min_confidence=0), tmp_path / "a.wav"
    found = []
    for text in ("open hello", "open open hello close close"):
        subprocess.run(["espeak-ng", "-ven-us", "-s140", "-w", path, text], check=True)
        found.append(ear.listen(*read_wav(path)).words)
    assert compilation.parser.accepts(found[0]) and found[1] == text.split()


def test_a_dictionary_supplies_just_the_missing_words(tmp_path):
    words = WORDS.replace("can", "CAN").replace("latte", "L8").replace("milk", "<sil>")
    source = write(tmp_path, "a.cfg", f"S -> {' '.join(map(repr, words.split()))}")
    result = run("listen", source, ORDER)
    assert result.exit_code == 2
    assert "2 words have no pronunciation: <sil>, L8; give" in result.stderr
    extra = write(tmp_path, "a.dict", "l8 L AA1 T EY2\n<sil> m ih l k\n")
    assert words in run("listen", source, ORDER, "--dict", extra).stdout
    extra = write(tmp_path, "a.dict", "l8 L QQ\n<sil> M\n")
    assert (
        "a phone of L8 (L QQ)" in run("listen", source, ORDER, "--dict", extra).stderr
    )


def test_a_missing_model_or_recogniser_is_explained(tmp_path, monkeypatch):
    assert "`mdef`" in run("listen", COFFEE, ORDER, "--model", tmp_path).stderr
    monkeypatch.setitem(sys.modules, "pocketsphinx", None)
    result = run("listen", COFFEE, ORDER)
    assert result.exit_code == 2 and re.search(
        r"pip install '\.\[speech", result.stderr
    )


def test_the_benchmarks_peer_has_the_same_language():
    def arcs(source):
        automaton = minimal_automaton(Compilation(source).language)
        rows, numbers = {}, {0: 0}
        for state, word, target in automaton.word_arcs():
            rows.setdefault(state, {})[word] = target
        order = [0]
        for state in order:
            yield state in automaton.finals
            for word, target in rows.get(state, {}).items():
                if target not in numbers:
                    numbers[target] = len(order)
                    order.append(target)
                yield word, numbers[target]

    assert list(arcs(ROOT / "benchmarks" / "coffee.gram")) == list(arcs(COFFEE))
