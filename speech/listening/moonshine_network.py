"""The Moonshine tiny network, run for its token probabilities.

The `moonshine-voice` package supplies the weights. Its own transcriber returns only the likeliest
text, which for a lone word is too often a near miss, so the two ONNX graphs are run here instead.
"""

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from speech.errors import SpeechError
from speech.listening.variations import levelled
from speech.networks import open_network
from speech.samples import RATE_HZ, Samples

START_TOKEN, END_TOKEN = 1, 2
_PADDING_S = (0.1, 0.3)  # the model was trained on sentences, and guesses wildly on a tight cut
_TOKENS_PER_S = 7  # faster than anyone speaks, so it ends only the model's loops


def max_tokens(samples: Samples) -> int:
    return 4 + len(samples) * _TOKENS_PER_S // RATE_HZ


def weights_folder() -> Path | None:
    """Where the built-in model is, or None on a system for which it has no wheel."""
    spec = find_spec("moonshine_voice")
    if spec is None or spec.origin is None:
        return None
    folder = Path(spec.origin).parent / "assets" / "tiny-en"
    return folder if folder.is_dir() else None


def _read_pieces(path: Path) -> list[str]:
    """The text of each token. Each is stored after its length: one byte, or two from 128 up."""
    data, pieces, at = path.read_bytes(), [], 0
    while at < len(data):
        length, at = data[at], at + 1
        if length >= 128:
            length, at = data[at] * 128 + length - 128, at + 1
        pieces.append(data[at : at + length].decode(errors="ignore").replace("▁", " "))
        at += length
    return pieces


class Decoding:
    """One sound being spelt out, in several ways at once. A step of eight costs twice a step of one."""

    def __init__(self, decoder: Any, inputs: dict[str, NDArray[Any]]) -> None:
        self._decoder, self._inputs = decoder, inputs
        self._cache_names = [
            port.name.replace("present", "past_key_values") for port in decoder.get_outputs()[1:]
        ]
        logits, *cache = decoder.run(None, {**inputs, "input_ids": np.array([[START_TOKEN]], np.int64)})
        self._first_cache = self._cache = dict(zip(self._cache_names, cache, strict=True))
        self._first = _probabilities(logits)

    def begin(self) -> NDArray[np.float32]:
        """Start with one empty spelling, and return P(first token), of shape (1, tokens)."""
        self._cache = self._first_cache
        return self._first

    def extend(self, rows: Sequence[int], tokens: Sequence[int]) -> NDArray[np.float32]:
        """Add a token to each of these rows of the last step. Returns P(next token) for the new rows."""
        same = [0] * len(rows)
        inputs = {
            name: self._inputs[name][same] for name in ("encoder_hidden_states", "encoder_attention_mask")
        }
        for (
            name
        ) in self._cache_names:  # what the decoder made of the sound is returned by the first step only
            inputs[name] = (
                self._first_cache[name][same] if "encoder" in name else self._cache[name][list(rows)]
            )
        inputs["use_cache_branch"] = np.array([True])
        inputs["input_ids"] = np.array(tokens, np.int64)[:, None]
        logits, *cache = self._decoder.run(None, inputs)
        self._cache = dict(zip(self._cache_names, cache, strict=True))
        return _probabilities(logits)


def _probabilities(logits: NDArray[np.float32]) -> NDArray[np.float32]:
    weights = np.exp(logits[:, -1] - logits[:, -1].max(axis=1, keepdims=True))
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


class MoonshineNetwork:
    def __init__(self) -> None:
        folder = weights_folder()
        if folder is None:
            raise SpeechError(
                "The built-in speech model is not available on this system. "
                "Run `encircle models install vosk`."
            )
        try:
            self.pieces = _read_pieces(folder / "tokenizer.bin")
            self._encoder = open_network(folder / "encoder_model.ort")
            self._decoder = open_network(folder / "decoder_model_merged.ort")
        except SpeechError:
            raise
        except Exception as error:  # onnxruntime's errors share no narrower base
            raise SpeechError(
                f"The built-in speech model in {folder} is damaged. Reinstall Encircle."
            ) from error
        self._no_cache: dict[str, NDArray[Any]] = {
            port.name: np.zeros((1, port.shape[1], 0, port.shape[3]), np.float32)
            for port in self._decoder.get_inputs()
            if port.name.startswith("past_key_values")
        }
        self._no_cache["use_cache_branch"] = np.array([False])

    def listen(self, samples: Samples, padding_s: tuple[float, float] = _PADDING_S) -> Decoding:
        samples = np.pad(levelled(samples), [round(seconds * RATE_HZ) for seconds in padding_s])
        mask = np.ones((1, len(samples)), np.int64)
        (states,) = self._encoder.run(None, {"input_values": samples[None], "attention_mask": mask})
        return Decoding(
            self._decoder, {**self._no_cache, "encoder_hidden_states": states, "encoder_attention_mask": mask}
        )
