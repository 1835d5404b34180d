"""The Moonshine tiny network, run for its token probabilities.

The `moonshine-voice` package supplies the weights. Its own transcriber returns only the likeliest
text, which for a lone word is too often a near miss, so the two ONNX graphs are run here instead.
"""

import os
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from speech.errors import SpeechError
from speech.samples import Samples

START_TOKEN, END_TOKEN = 1, 2
NextTokens = Callable[[tuple[int, ...]], NDArray[np.float32]]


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


class MoonshineNetwork:
    def __init__(self) -> None:
        folder = weights_folder()
        if folder is None:
            raise SpeechError(
                "The built-in speech model is not available on this system. "
                "Run `encircle models install vosk`."
            )
        # Unless this is set before its first import, onnxruntime reports usage over the network.
        os.environ["ORT_DISABLE_TELEMETRY"] = "1"
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1  # more threads spin, and take the core that tracking needs
        try:
            self.pieces = _read_pieces(folder / "tokenizer.bin")
            self._encoder, self._decoder = (
                onnxruntime.InferenceSession(folder / name, options, providers=["CPUExecutionProvider"])
                for name in ("encoder_model.ort", "decoder_model_merged.ort")
            )
        except Exception as error:  # onnxruntime's errors share no narrower base
            raise SpeechError(
                f"The built-in speech model in {folder} is damaged. Reinstall Encircle."
            ) from error
        # Phrases are a few tokens long, so the decoder's cache would save little. It stays empty.
        self._no_cache: dict[str, NDArray[np.generic]] = {
            port.name: np.zeros((1, port.shape[1], 0, port.shape[3]), np.float32)
            for port in self._decoder.get_inputs()
            if port.name.startswith("past_key_values")
        }
        self._no_cache["use_cache_branch"] = np.array([False])

    def listen(self, samples: Samples) -> NextTokens:
        """Return the function that gives P(next token | tokens so far, this sound)."""
        mask = np.ones((1, len(samples)), np.int64)
        (states,) = self._encoder.run(None, {"input_values": samples[None], "attention_mask": mask})
        inputs = {**self._no_cache, "encoder_hidden_states": states, "encoder_attention_mask": mask}

        @cache
        def next_tokens(tokens: tuple[int, ...]) -> NDArray[np.float32]:
            ids = np.array([[START_TOKEN, *tokens]], np.int64)
            logits = self._decoder.run(["logits"], {**inputs, "input_ids": ids})[0][0, -1]
            weights: NDArray[np.float32] = np.exp(logits - logits.max())
            return weights / weights.sum()

        return next_tokens
