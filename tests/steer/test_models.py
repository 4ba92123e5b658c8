"""Steering real models. `pytest -m model` runs these; they download what they need."""

import doctest
import re
import subprocess
import sys

import pytest
from support import NETS, ROOT

import aslgen
from aslgen.steer import LogitsProcessor

pytestmark = pytest.mark.model


@pytest.mark.parametrize("kind", ["byte-level", "sentencepiece"])
def test_generate_writes_only_sentences(kind):
    """A model with random weights has no wish of its own to write them."""
    import torch
    from steer_support import tokenizer_of
    from transformers import GPT2Config, GPT2LMHeadModel

    parser, tokenizer = aslgen.load(NETS / "coffee.ern"), tokenizer_of(kind)
    torch.manual_seed(0)
    ends = {"eos_token_id": 0, "bos_token_id": 0, "pad_token_id": 1}
    size = {"vocab_size": len(tokenizer) + 7, "n_layer": 1, "n_head": 1, "n_embd": 8}
    model = GPT2LMHeadModel(GPT2Config(**size, **ends)).eval()
    inputs = tokenizer(
        ["a", "dim it"], padding=True, padding_side="left", return_tensors="pt"
    )
    steering = [LogitsProcessor(parser, tokenizer)]
    for search in (
        {},
        {"do_sample": True},
        {"num_beams": 4, "num_return_sequences": 3},
    ):
        rows = model.generate(
            **inputs, **search, logits_processor=steering, max_new_tokens=160
        )
        for row in rows[:, inputs.input_ids.shape[1] :].tolist():
            text = tokenizer.decode([token for token in row if token > 1])
            assert parser.accepts(text.split()), text


def test_the_manual(monkeypatch):
    monkeypatch.chdir(ROOT)
    (block,) = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/steering.md").read_text("utf-8"), re.S
    )
    test = doctest.DocTestParser().get_doctest(block, {}, "steering.md", None, 0)
    assert doctest.DocTestRunner().run(test) == (0, 8)


def test_the_guide():
    page = (ROOT / "docs/guides/steering.md").read_text("utf-8")
    ((program, wish, shown),) = re.findall(
        r'python (\S+) "(.*?)".*?text\n(.*?)```', page, re.S
    )
    command = [sys.executable, program, wish]
    assert subprocess.check_output(command, cwd=ROOT, text=True) == shown
