"""A small classifier over a few dozen measurements, run in NumPy."""

from dataclasses import dataclass, fields
from pathlib import Path
from typing import Self
from zipfile import BadZipFile

import numpy as np
from numpy.typing import NDArray

from vision.errors import VisionError

Floats = NDArray[np.float32]


def softmax(logits: Floats) -> Floats:
    odds = np.exp(logits - logits.max(axis=-1, keepdims=True))
    return odds / odds.sum(axis=-1, keepdims=True)


@dataclass(frozen=True)
class Perceptron:
    """Several networks of one hidden layer, whose probabilities are averaged.

    p = mean over members of softmax(max(0, z·W₁ + b₁)·W₂ + b₂), where z = (x − mean) / spread.
    """

    mean: Floats
    spread: Floats
    hidden_weights: Floats
    """`(members, inputs, hidden)`"""
    hidden_bias: Floats
    output_weights: Floats
    """`(members, hidden, classes)`"""
    output_bias: Floats

    def probabilities(self, rows: Floats) -> Floats:
        """From `(n, inputs)` to `(n, classes)`."""
        hidden = np.maximum((rows - self.mean) / self.spread @ self.hidden_weights + self.hidden_bias, 0)
        return softmax(hidden @ self.output_weights + self.output_bias).mean(axis=0)

    def save(self, path: Path) -> None:
        np.savez_compressed(path, **vars(self))

    @classmethod
    def load(cls, path: Path) -> Self:
        try:
            with np.load(path) as stored:
                return cls(*(stored[field.name] for field in fields(cls)))
        except (OSError, ValueError, KeyError, EOFError, BadZipFile):
            raise VisionError(f"{path} is missing or damaged. Install Encircle again.") from None
