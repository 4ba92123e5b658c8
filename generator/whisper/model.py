"""A Whisper model from the Hugging Face hub or a folder: weights, tokens, features."""

from __future__ import annotations

import math
import os
import re
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import transformers
from numpy.typing import NDArray

from ..steer.vocabulary import token_bytes
from .beam import MAX_ROWS, Extend, Scores
from .network import Decoder, Network
from .vocabulary import Vocabulary

# Whisper's names for languages, where they are not those of BCP 47.
_CODES = {"fil": "tl", "gsw": "de", "jv": "jw", "nb": "no"}
_HUB_NAME = re.compile(r"\w[\w.-]*/\w[\w.-]*")
_ENGLISH_ONLY_TOKENS = 51_864
# No speech is faster, in any script.
_TOKENS_A_SECOND = 15


class Decoding(NamedTuple):
    """An utterance whose transcript is about to begin."""

    scores: Scores
    extend: Extend
    limit: int  # of its tokens
    no_speech: float  # the model's own probability


class Model:
    """Raises `ValueError`, or an error of `transformers`, for what is no such model."""

    def __init__(self, name: str) -> None:
        if not (os.path.isdir(name) or _HUB_NAME.fullmatch(name)):
            raise ValueError("no such folder, nor a name like openai/whisper-base")
        self._config = _loaded(transformers.AutoConfig, name)
        if self._config.model_type != "whisper":
            raise ValueError(f"it is of the kind {self._config.model_type!r}")
        self._extractor = _loaded(transformers.WhisperFeatureExtractor, name)
        self._tokenizer = _loaded(transformers.AutoTokenizer, name)
        self._special: dict[str, int] = self._tokenizer.get_added_vocab()
        if "<|notimestamps|>" not in self._special:
            raise ValueError("it has no tokenizer")
        weights = _loaded(transformers.WhisperForConditionalGeneration, name)
        self._network = Network(weights.float())
        self.rate: int = self._extractor.sampling_rate
        self.seconds: int = self._extractor.chunk_length
        self.vocabulary = Vocabulary(
            token_bytes(self._tokenizer)[: self._tokenizer.eos_token_id],
            weights.generation_config.suppress_tokens or (),
        )

    def tokens(self, text: str) -> list[int]:
        found = self._tokenizer.encode(f" {text}", add_special_tokens=False)
        return [token for token in found if token < self.vocabulary.end]

    def opening(self, language: str, prompt: list[int]) -> list[int]:
        """The tokens before a transcript. Raises `ValueError` for the language."""
        code = language.partition("-")[0]
        code = _CODES.get(code, code)
        multilingual = self._config.vocab_size > _ENGLISH_ONLY_TOKENS
        if not (f"<|{code}|>" in self._special if multilingual else code == "en"):
            raise ValueError(
                f"this Whisper model does not know the language {language}"
            )
        task = [code, "transcribe"] if multilingual else []
        names = ["startofprev", "startoftranscript", *task, "notimestamps"]
        before, *after = (self._special[f"<|{name}|>"] for name in names)
        return [before, *prompt, *after] if prompt else after

    def decoding(self, samples: NDArray[np.float32], opening: list[int]) -> Decoding:
        features = self._extractor(samples, sampling_rate=self.rate).input_features[0]
        frames = len(samples) // self._extractor.hop_length
        limit = min(
            round(_TOKENS_A_SECOND * (len(samples) / self.rate + 1)),
            self._config.max_target_positions - len(opening),
        )
        sound = self._network.encode(features, frames)
        decoder = Decoder(self._network, sound, len(opening) + limit * MAX_ROWS)
        # The token for no speech may stand in place of the language; its name varies.
        start = opening.index(self._special["<|startoftranscript|>"])
        scores = decoder.begin(opening, [start, -1])
        no_speech = math.exp(scores[0, self._special["<|notimestamps|>"] - 1])
        return Decoding(scores[1:], decoder.extend, limit, no_speech)


def _loaded(kind: Any, name: str) -> Any:
    """The hub is asked only for what is not here yet. Only downloads show a bar."""
    logging = transformers.utils.logging
    hook = logging.set_tqdm_hook(lambda _, args, __: logging.EmptyTqdm(*args))
    try:
        with suppress(OSError):
            return kind.from_pretrained(name, local_files_only=True)
        return kind.from_pretrained(name)
    finally:
        logging.set_tqdm_hook(hook)
