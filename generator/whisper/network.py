"""Whisper's forward pass, made cheap for short utterances on a CPU.

The encoder always takes 30 seconds, and a command fills a tenth of them. Cutting the
padding off costs accuracy, as the model has never been without it. But its positions
are much alike, so a sample of them stands for all: each counts in every attention as
often as the positions that it replaces, by a bias of the logarithm of that number.

The decoder holds all hypotheses as one tree of tokens, of which each attends to its
ancestors, so a beam search never copies keys or values. Weights are held in 16 bits, as
Whisper's were published, which halves the memory that a step reads. Sums have 32 bits.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.nn.functional import gelu, scaled_dot_product_attention

# Positions of 20 ms: those kept whole after the sound, and how many one stands for.
_MARGIN = 25
_STRIDE = 13

_Map = Callable[[Tensor], Tensor]
Scores = NDArray[np.float32]


def _linear(*layers: Any) -> _Map:
    """The layers' outputs, side by side."""
    weight = torch.cat([layer.weight for layer in layers])
    bias = torch.cat(
        [torch.zeros(len(x.weight)) if x.bias is None else x.bias for x in layers]
    )
    if "fbgemm" not in torch.backends.quantized.supported_engines:
        return lambda x: torch.nn.functional.linear(x, weight, bias)
    packed = torch.ops.quantized.linear_prepack_fp16(weight, bias)
    return lambda x: torch.ops.quantized.linear_dynamic_fp16(x, packed)


def _heads(x: Tensor, count: int) -> Tensor:
    """From positions and channels to heads, positions and channels."""
    return x.unflatten(1, (count, -1)).transpose(0, 1)


def _attended(queries: Tensor, pairs: Tensor, bias: Tensor) -> Tensor:
    """`pairs` has the heads of the keys, then those of the values."""
    keys, values = pairs[None].chunk(2, 1)
    mixed = scaled_dot_product_attention(queries[None], keys, values, attn_mask=bias)
    return mixed[0].transpose(0, 1).flatten(1)


class _Layer:
    """What the layers of encoder and decoder share."""

    def __init__(self, layer: Any) -> None:
        own = layer.self_attn
        self.heads: int = own.num_heads
        self._norms = layer.self_attn_layer_norm, layer.final_layer_norm
        self._project = _linear(own.q_proj, own.k_proj, own.v_proj)
        self._merge = _linear(own.out_proj)
        self._widen, self._narrow = _linear(layer.fc1), _linear(layer.fc2)

    def attend(self, x: Tensor, bias: Tensor, cache: Tensor | None = None) -> Tensor:
        """The new keys and values go into the last positions of the cache."""
        projected = _heads(self._project(self._norms[0](x)), 3 * self.heads)
        queries, pairs = projected[: self.heads], projected[self.heads :]
        if cache is not None:
            cache[:, -len(x) :] = pairs
            pairs = cache
        return x + self._merge(_attended(queries, pairs, bias))

    def feed(self, x: Tensor) -> Tensor:
        return x + self._narrow(gelu(self._widen(self._norms[1](x))))


class _DecoderLayer(_Layer):
    def __init__(self, layer: Any) -> None:
        super().__init__(layer)
        cross = layer.encoder_attn
        self._cross_norm = layer.encoder_attn_layer_norm
        self._ask, self._answer = _linear(cross.q_proj), _linear(cross.out_proj)
        self._offer = _linear(cross.k_proj, cross.v_proj)

    def pairs(self, encoded: Tensor) -> Tensor:
        return _heads(self._offer(encoded), 2 * self.heads).contiguous()

    def hear(self, x: Tensor, pairs: Tensor, bias: Tensor) -> Tensor:
        queries = _heads(self._ask(self._cross_norm(x)), self.heads)
        return x + self._answer(_attended(queries, pairs, bias))


class Sound(NamedTuple):
    """An encoded utterance: what each layer of the decoder attends to."""

    pairs: list[Tensor]
    bias: Tensor


class Network:
    """The weights of a `WhisperForConditionalGeneration`."""

    @torch.inference_mode()
    def __init__(self, model: Any) -> None:
        encoder, decoder = model.model.encoder, model.model.decoder
        self._convolutions = encoder.conv1, encoder.conv2
        self._times: Tensor = encoder.embed_positions.weight
        self._encoder = [_Layer(layer) for layer in encoder.layers]
        self._encoder_norm = encoder.layer_norm
        self.tokens: Tensor = decoder.embed_tokens.weight
        self.places: Tensor = decoder.embed_positions.weight
        self.decoder = [_DecoderLayer(layer) for layer in decoder.layers]
        self.decoder_norm = decoder.layer_norm
        self.logits = _linear(model.proj_out)

    @torch.inference_mode()
    def encode(self, features: Scores, frames: int) -> Sound:
        """Of a padded log-mel spectrogram, whose first `frames` columns are sound."""
        total = len(self._times)
        whole = min(frames // 2 + _MARGIN, total)
        x = torch.from_numpy(features[:, : 2 * whole + 4])
        for convolution in self._convolutions:
            x = gelu(convolution(x))
        edges = torch.cat([torch.arange(whole), torch.arange(whole, total, _STRIDE)])
        counts = edges.diff(append=torch.tensor([total]))
        kept = edges + counts // 2
        x = x.T[kept.clamp(max=whole)] + self._times[kept]
        bias = counts.log()[None]
        for layer in self._encoder:
            x = layer.feed(layer.attend(x, bias))
        x = self._encoder_norm(x)
        return Sound([layer.pairs(x) for layer in self.decoder], bias)


class Decoder:
    """A tree of up to `capacity` tokens for one sound. A row is a path to a leaf."""

    @torch.inference_mode()
    def __init__(self, network: Network, sound: Sound, capacity: int) -> None:
        self._network, self._sound = network, sound
        heads, _, channels = sound.pairs[0].shape
        self._caches = torch.empty(len(sound.pairs), heads, capacity, channels)
        self._paths = torch.empty(0, 0, dtype=torch.bool)  # by row, the tokens on it
        self._depth = 0

    @torch.inference_mode()
    def begin(self, tokens: Sequence[int], wanted: list[int]) -> Scores:
        """Make the first row; gives the log-probabilities after some of its tokens."""
        self._depth = count = len(tokens)
        causal = torch.ones(count, count, dtype=torch.bool).tril()
        self._paths = causal[-1:]
        return self._scores(self._states(tokens, slice(count), causal)[wanted])

    @torch.inference_mode()
    def extend(self, rows: Sequence[int], tokens: Sequence[int]) -> Scores:
        """The new rows are these, each with one more token."""
        own = torch.eye(len(rows), dtype=torch.bool)
        self._paths = torch.cat([self._paths[list(rows)], own], 1)
        self._depth += 1
        place = slice(self._depth - 1, self._depth)
        return self._scores(self._states(tokens, place, self._paths))

    def _states(self, tokens: Sequence[int], places: slice, seen: Tensor) -> Tensor:
        network, sound = self._network, self._sound
        x = network.tokens[list(tokens)] + network.places[places]
        caches = self._caches[:, :, : seen.shape[1]]
        for layer, cache, pairs in zip(network.decoder, caches, sound.pairs):
            x = layer.feed(layer.hear(layer.attend(x, seen, cache), pairs, sound.bias))
        return x

    def _scores(self, states: Tensor) -> Scores:
        logits = self._network.logits(self._network.decoder_norm(states))
        return logits.log_softmax(-1).numpy()
