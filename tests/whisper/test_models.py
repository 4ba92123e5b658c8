"""Listening with whisper-tiny. `pytest -m model` runs these, and downloads it."""

import json
import subprocess
from functools import cache

import numpy as np
import pytest
from support import NETS, ROOT, parser_for, run, write

import aslgen
from aslgen import speech

pytestmark = pytest.mark.model
MODEL = "openai/whisper-tiny"
ORDER = ROOT / "docs" / "order.wav"
HOME = """
language: en
intents:
  TurnOn:
    data:
      - sentences: ["turn on the {name}"]
      - sentences: ["turn on the lights"]
        requires_context: {area: {slot: true}}
"""


@cache
def _listener():
    return speech.Listener(NETS / "coffee.ern", engine="whisper", model=MODEL)


def listener_for(source):
    _listener().parser = source
    return _listener()


def spoken(folder, text, voice="en-us"):
    path = folder / f"{text}.wav"
    subprocess.run(
        ["espeak-ng", "-v", voice, "-s", "140", "-w", path, text], check=True
    )
    return path


def test_the_forward_pass_is_that_of_transformers(monkeypatch):
    import torch
    import transformers

    from aslgen.whisper import network

    model = transformers.WhisperForConditionalGeneration.from_pretrained(MODEL)
    extractor = transformers.WhisperFeatureExtractor.from_pretrained(MODEL)
    samples = speech.read_wav(ORDER).samples
    features = extractor(samples, sampling_rate=16_000).input_features
    opening = [50258, 50259, 50359, 50363]
    with torch.inference_mode():
        rows = torch.tensor([[*opening, 393, 741], [*opening, 1664, 286]])
        encoded = model.model.encoder(torch.tensor(np.array(features)))[0]
        logits = model(
            encoder_outputs=(encoded.expand(2, -1, -1),), decoder_input_ids=rows
        )
    expected = logits.logits[:, -1].softmax(-1).numpy()
    ours = network.Network(model)
    for stride, tolerance in ((network._STRIDE, 0.15), (1, 0.001)):
        monkeypatch.setattr(network, "_STRIDE", stride)
        decoder = network.Decoder(
            ours, ours.encode(features[0], len(samples) // 160), 8
        )
        decoder.begin(opening, [-1])
        decoder.extend([0, 0], [1664, 393])
        found = np.exp(decoder.extend([1, 0], [741, 286]))
        assert np.abs(found - expected).max() < tolerance


def test_an_order():
    heard = listener_for(NETS / "coffee.ern").listen(*speech.read_wav(ORDER))
    assert " ".join(heard.words) == "can i get a dark roast small latte with some milk"


def test_silence_noise_and_other_speech_give_no_reading(tmp_path):
    listener = listener_for(NETS / "coffee.ern")
    talk = speech.read_wav(spoken(tmp_path, "the train to London is late again"))
    assert listener.listen(*talk) is None
    hiss = np.random.default_rng(0).uniform(-1, 1, 32_000).astype(np.float32)
    for samples in (hiss, 0 * hiss):
        heard = listener._engine.hear(samples)  # as if the detector had let it through
        assert heard is None or heard.confidence < 0.1


def test_words_and_context(tmp_path):
    source = write(tmp_path, "home.yaml", HOME)
    words = write(tmp_path, "words.json", '{"name": ["Television", "Coffee Machine"]}')
    files = [spoken(tmp_path, f"turn on the {x}") for x in ("television", "lights")]
    options = "--words", words, "--context", "area=Hall", "--model", MODEL, "--json"
    result = run("listen", source, *files, "--engine", "whisper", *options)
    found = [json.loads(line)["readings"] for line in result.stdout.splitlines()]
    assert [(r["concept"], r["slots"]) for (r,) in found] == [
        ("TurnOn", {"name": "Television"}),
        ("TurnOn", {"area": "Hall"}),
    ]


def test_another_language_and_its_numbers(tmp_path):
    source = """network n language de goal G number N: 1..99
        concept G { slot n: N  modality: "ich komme in" n "Minuten" }"""
    audio = speech.read_wav(spoken(tmp_path, "ich komme in zwanzig Minuten", "de"))
    assert listener_for(parser_for(source, ".ern")).listen(*audio).slots == {"n": 20}
    with pytest.raises(aslgen.InputError, match="does not know the language zu"):
        listener_for(parser_for(source.replace(" de ", " zu "), ".ern")).listen(*audio)


def test_it_follows_a_dialogue(tmp_path):
    source = """network n language en goal G words C: yellow, purple
        concept G { slot c: C ask "Which?"  modality: "change the color" ("to" c)? }"""
    talk = parser_for(source, ".ern").dialogue()
    listener, answer = listener_for(talk), speech.read_wav(spoken(tmp_path, "purple"))
    assert listener.listen(*answer) is None
    talk.say("change the color")
    assert talk.say(listener.listen(*answer).words).slots == {"c": "purple"}


def test_a_folder_without_a_model_is_an_error(tmp_path):
    for config, cause in ("{", "JSON"), (
        '{"model_type": "gpt2"}',
        "of the kind 'gpt2'",
    ):
        write(tmp_path, "config.json", config)
        with pytest.raises(aslgen.InputError, match=f"cannot load a Whisper.*{cause}"):
            speech.Listener(NETS / "coffee.ern", engine="whisper", model=tmp_path)
    with pytest.raises(aslgen.InputError, match="no such folder"):
        speech.Listener(NETS / "coffee.ern", engine="whisper", model="tiny")
