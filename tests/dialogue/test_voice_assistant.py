"""The guide's program, talked to by eSpeak NG."""

import shutil
import subprocess
import sys

import numpy as np
import pytest
from support import ROOT

pytest.importorskip("pocketsphinx")
soxr, soundfile = pytest.importorskip("soxr"), pytest.importorskip("soundfile")


@pytest.mark.skipif(not shutil.which("espeak-ng"), reason="no eSpeak NG")
def test_it_follows_the_dialogue_by_ear(tmp_path):
    audio, wav = b"", tmp_path / "said.wav"
    for text in ("dim the desk lamp", "seventy five percent"):
        subprocess.run(["espeak-ng", "-ven-us", "-s130", "-w", wav, text], check=True)
        samples, rate = soundfile.read(wav)
        spoken = np.append(soxr.resample(samples, rate, 16000), np.zeros(32000))
        audio += (spoken * 30000).astype("<i2").tobytes()
    command = [sys.executable, ROOT / "docs/examples/voice_assistant.py", "--listen"]
    done = subprocess.run(command, input=audio, capture_output=True)
    assert done.stdout.decode().splitlines() == [
        "How bright should the desk lamp be?",
        "The desk lamp is at 75%.",
    ], done.stderr.decode()
