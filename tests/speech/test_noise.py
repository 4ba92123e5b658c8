"""Listening where there is more than one clear sentence: noise, bangs and pauses."""

import json

import numpy as np
import pytest
import soundfile
from support import DATA, NETS, ROOT, needs_data, run

from aslgen.speech import Listener, read_wav
from aslgen.speech.denoising import denoised, noisiness
from aslgen.speech.endpoints import stretches

pytest.importorskip("pocketsphinx")
COFFEE = NETS / "coffee.ern"
ORDER, RATE = read_wav(ROOT / "docs" / "order.wav")
SLOTS = {
    "roast": "dark roast",
    "size": "small",
    "coffeeDrink": "latte",
    "milkAmount": "some milk",
}


@pytest.fixture(scope="module")
def barista():
    return Listener(COFFEE)


def pause(seconds):
    return np.zeros(int(seconds * RATE), np.float32)


def hiss(length):
    return np.random.default_rng(0).normal(size=length).astype(np.float32)


def recorded(name, noise=None, decibels=0):
    """A recorded order and its slots, with noise at this ratio of peak energies."""
    samples = read_wav(DATA / "coffee" / "audio" / f"{name}.wav").samples
    if noise:
        other = read_wav(DATA / "noise" / f"{noise}.wav").samples[: len(samples)]
        ours, theirs = (
            np.convolve(x**2, np.ones(2048)).max() for x in (samples, other)
        )
        samples = samples + other * (ours / theirs) ** 0.5 / 10 ** (decibels / 20)
    return samples, json.loads((DATA / "coffee" / "labels.json").read_text())[name]


@pytest.mark.parametrize("gap", [0.3, 4])
def test_two_orders_are_two_readings(tmp_path, gap):
    path = tmp_path / "two.flac"
    soundfile.write(path, np.concatenate([ORDER, pause(gap), ORDER / 3]), RATE)
    first, second = json.loads(run("listen", COFFEE, path, "--json").stdout)["readings"]
    assert first["slots"] == second["slots"] == SLOTS
    assert abs(second["start"] - len(ORDER) / RATE - gap) < 0.4


@pytest.mark.parametrize("gap", [0.6, 2])
def test_a_hesitation_does_not_end_an_order(barista, gap):
    path = barista._engine._sphinx.decode(ORDER)
    cut = int(next(s.start for s in path if s.word == "with") * RATE)
    samples = np.concatenate([ORDER[:cut], pause(gap), ORDER[cut:]])
    assert len(stretches(samples)) == 2
    assert [heard.slots for heard in barista.readings(samples, RATE)] == [SLOTS]


@needs_data
def test_orders_that_run_together_are_not_merged(barista):
    parts = [recorded(name)[0] for name in ("0075d273", "0334e17c")]
    spoken = [stretch.of(part) for part in parts for stretch in stretches(part)]
    samples = np.concatenate([pause(0.5), *spoken, pause(0.5)])
    assert barista.readings(samples, RATE) == []


@pytest.mark.parametrize("level, gap", [(1, 0.1), (20, 0.5)])
def test_a_burst_of_noise_does_not_change_the_order(barista, level, gap):
    samples = np.concatenate([pause(0.5), hiss(RATE) * level, pause(gap), ORDER])
    assert barista.listen(samples, RATE).slots == SLOTS


@needs_data
def test_dishes_are_not_speech():
    assert stretches(read_wav(DATA / "noise" / "dishes.wav").samples[: 20 * RATE]) == []


@needs_data
@pytest.mark.parametrize("noise", ["dishes", "babble"])
def test_noise_gives_the_right_order_or_none(barista, noise):
    for path in sorted((DATA / "coffee" / "audio").iterdir())[:6:2]:
        samples, slots = recorded(path.stem, noise, 6)
        assert [h.slots for h in barista.readings(samples, RATE)] in ([], [slots])


def test_denoising_brings_the_sound_nearer_to_the_clean_one():
    noisy = ORDER + hiss(len(ORDER)) * ORDER.std() / 2
    before, after = (np.corrcoef(x, ORDER)[0, 1] for x in (noisy, denoised(noisy)))
    assert 1 - after < (1 - before) / 2
    assert noisiness(ORDER) == 0 and noisiness(noisy) > 0.5
