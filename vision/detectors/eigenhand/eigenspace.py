"""Matches candidate windows to a reference, in an eigenspace that is rebuilt from them every frame."""

import numpy as np

from trackers.compiled import compiled
from vision.frame import Image, Point
from vision.skin.mixture import Floats

_PATCH_SIDE_PX = 20
_DIMENSIONS = 12
# Keeps the noise of a blank patch from being stretched into structure.
_CONTRAST_FLOOR = 8.0


@compiled
def _appearance(layers: Image, x: float, y: float, side_px: float) -> Floats:
    height, width, _ = layers.shape
    patch = np.empty((2, _PATCH_SIDE_PX**2), np.float32)
    for k in range(_PATCH_SIDE_PX**2):
        u = x + ((k % _PATCH_SIDE_PX + 0.5) / _PATCH_SIDE_PX - 0.5) * side_px
        v = y + ((k // _PATCH_SIDE_PX + 0.5) / _PATCH_SIDE_PX - 0.5) * side_px
        row, column = min(max(int(v + 0.5), 0), height - 1), min(max(int(u + 0.5), 0), width - 1)
        patch[0, k] = layers[row, column, 0]
        patch[1, k] = layers[row, column, 1] / 128 - 1
    patch[0] = (patch[0] - patch[0].mean()) / (patch[0].std() + _CONTRAST_FLOOR)
    return patch.ravel() / _PATCH_SIDE_PX


def appearance(layers: Image, centre: Point, side_px: float) -> Floats:
    """A square window of `(h, w, 2)` grey level and skin probability as a vector, free of exposure."""
    return _appearance(layers, float(centre[0]), float(centre[1]), float(side_px))


def nearest_in_eigenspace(candidates: Floats, reference: Floats, earlier: Floats) -> int:
    """The row of `candidates` nearest to `reference` along their principal components.

    With `A` the centred candidates and the `earlier` reference, the components are `Aᵀv / √λ` for the
    eigenpairs of the small matrix `AAᵀ`, as in Turk and Pentland's eigenfaces.
    """
    training = np.vstack([candidates, earlier])
    training -= training.mean(axis=0)
    values, vectors = np.linalg.eigh(training @ training.T)
    basis = training.T @ (vectors / np.sqrt(np.maximum(values, 1e-9)))[:, -_DIMENSIONS:]
    return int(np.square((candidates - reference) @ basis).sum(axis=1).argmin())
