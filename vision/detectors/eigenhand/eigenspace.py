"""Matches candidate windows to a reference, in an eigenspace that is rebuilt from them every frame."""

import numpy as np

from trackers.compiled import compiled
from vision.frame import Image, Point
from vision.skin.mixture import Floats

_PATCH_SIDE_PX = 20
_DIMENSIONS = 12
# Keeps the noise of a blank patch from being stretched into structure.
_CONTRAST_FLOOR = 8.0
# Motion is what tells a hand from the face behind it.
_MOTION_WEIGHT = 1.0
# The corners of a window show background, so they count for less. The weights have unit length.
_TAPER = np.exp(-np.square(np.linspace(-1.1, 1.1, _PATCH_SIDE_PX)))
_EMPHASIS = (np.outer(_TAPER, _TAPER).ravel() / np.square(_TAPER).sum()).astype(np.float32)


@compiled
def _appearance(layers: Image, x: float, y: float, side_px: float) -> Floats:
    height, width, _ = layers.shape
    patch = np.empty((3, _PATCH_SIDE_PX**2), np.float32)
    for k in range(_PATCH_SIDE_PX**2):
        u = x + ((k % _PATCH_SIDE_PX + 0.5) / _PATCH_SIDE_PX - 0.5) * side_px
        v = y + ((k // _PATCH_SIDE_PX + 0.5) / _PATCH_SIDE_PX - 0.5) * side_px
        row, column = min(max(int(v + 0.5), 0), height - 1), min(max(int(u + 0.5), 0), width - 1)
        patch[0, k] = layers[row, column, 0]
        patch[1, k] = layers[row, column, 1] / 128 - 1
        patch[2, k] = layers[row, column, 2] * _MOTION_WEIGHT
    patch[0] = (patch[0] - patch[0].mean()) / (patch[0].std() + _CONTRAST_FLOOR)
    return patch


def appearance(layers: Image, centre: Point, side_px: float) -> Floats:
    """A square window of `(h, w, 3)` grey level, skin probability and 0/1 moving skin, as a vector."""
    return (_appearance(layers, float(centre[0]), float(centre[1]), float(side_px)) * _EMPHASIS).ravel()


def difference(first: Floats, second: Floats) -> float:
    """The distance between two appearances, motion aside: a hand that stops is still the same hand."""
    return float(np.linalg.norm((first - second)[: 2 * _PATCH_SIDE_PX**2]))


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
