"""The bank of sorts of thing: how much of a picture's look is only that of any shoe, cup or label."""

from functools import cache
from pathlib import Path

import numpy as np

from assets import asset_path
from vision.recognition.vectors import Vectors, unit

FILE_NAME = "matching-bank.npz"
_NEAREST_SORTS = 3  # one alone is a matter of luck
_STEPS_PER_SPREAD = 1.5  # a coarser or finer rounding changes the file's size, and hardly any cosine


def save_bank(sorts: Vectors, path: Path) -> None:
    """Store a unit vector for each sort."""
    np.savez_compressed(path, sorts=np.round(sorts / sorts.std() * _STEPS_PER_SPREAD).astype(np.int8))


@cache
def shipped_bank() -> Vectors:
    with np.load(asset_path(FILE_NAME)) as file:
        return unit(file["sorts"])


def typicality(embedding: Vectors) -> float:
    """The cosine of a unit vector to the nearest sorts. The higher, the less a likeness to it proves."""
    return float(np.sort(shipped_bank() @ embedding)[-_NEAREST_SORTS:].mean())
