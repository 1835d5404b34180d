"""Rows of numbers that are compared by their angle."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Vectors = NDArray[Any]


def unit(vectors: Vectors) -> Vectors:
    """Scale the last axis to length one, as float32. Zero stays zero."""
    vectors = np.asarray(vectors, np.float32)
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12)
