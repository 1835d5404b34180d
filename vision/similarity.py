"""Pan, roll and zoom. Points are complex numbers, x + iy, which makes such a move z ↦ az + b."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from vision.frame import Point

Points = NDArray[np.complexfloating[Any, Any]]
"""Shape `(n,)`."""


def as_complex(points: Sequence[Point] | NDArray[Any]) -> Points:
    """From pairs of x and y."""
    return np.array(points, np.float64, order="C").reshape(-1, 2).view(np.complex128)[:, 0]


def as_rows(points: Points) -> NDArray[np.float32]:
    """To the `(n, 2)` array that OpenCV takes."""
    return points.astype(np.complex64).view(np.float32).reshape(-1, 2)


def as_pairs(points: Points) -> tuple[Point, ...]:
    """To pairs of plain floats."""
    return tuple(zip(points.real.tolist(), points.imag.tolist(), strict=True))


class Similarity(NamedTuple):
    """z ↦ az + b: `abs(a)` is the zoom, its angle the roll, and `b` the pan."""

    a: complex = 1
    b: complex = 0

    def __call__(self, points: Points) -> Points:
        return points * self.a + self.b

    def then(self, later: "Similarity") -> "Similarity":
        return Similarity(later.a * self.a, later.a * self.b + later.b)

    def inverse(self) -> "Similarity":
        return Similarity(1 / self.a, -self.b / self.a)

    def matrix(self) -> NDArray[np.float64]:
        """The 2x3 form that `cv2.warpAffine` takes."""
        a, b = self
        return np.array([[a.real, -a.imag, b.real], [a.imag, a.real, b.imag]], np.float64)


def fit_similarity(
    before: Points, after: Points, tolerance_px: float
) -> tuple[Similarity, NDArray[np.bool_]]:
    """The move that most points agree on, by RANSAC, and which of them agree. None may."""
    if len(before) >= 3:
        matrix, agree = cv2.estimateAffinePartial2D(
            as_rows(before), as_rows(after), ransacReprojThreshold=tolerance_px, maxIters=100, refineIters=0
        )
        chosen = agree.ravel() > 0
        if matrix is not None and (move := _least_squares(before[chosen], after[chosen])):
            return move, chosen
    return Similarity(), np.zeros(len(before), bool)


def _least_squares(before: Points, after: Points) -> Similarity | None:
    """a = Σ z̄w / Σ|z|², with z and w measured from their means. It is quicker than OpenCV's iterations."""
    if len(before) < 2:
        return None
    start, end = complex(before.sum()) / len(before), complex(after.sum()) / len(after)
    centred = before - start
    product, spread = complex(np.vdot(centred, after - end)), float(np.vdot(centred, centred).real)
    return Similarity(product / spread, end - product / spread * start) if product and spread else None


def onto_square(points: Points, side_px: int, margin: float = 0.0) -> Similarity:
    """The upright move that centres points in a square, leaving `margin` of its side free all round."""
    low, high = complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
    zoom = side_px * (1 - 2 * margin) / max((high - low).real, (high - low).imag, 1e-6)
    return Similarity(zoom, (side_px - 1) / 2 * (1 + 1j) - zoom * (low + high) / 2)


def filled(polygon: Points, shape: tuple[int, ...]) -> NDArray[np.uint8]:
    """A mask that is 255 inside the polygon."""
    mask = np.zeros(shape[:2], np.uint8)
    if len(polygon):
        cv2.fillPoly(mask, [np.clip(as_rows(polygon) * 8, -(2**20), 2**20).astype(np.int32)], 255, shift=3)
    return mask
