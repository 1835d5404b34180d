"""The second look: a proposed place, turned and sized to lie as the view does, is compared part by part."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import cv2
import numpy as np

from vision.frame import Image
from vision.images import scaled
from vision.locating.cells import BLOCKS, standardised_cells
from vision.locating.cutout import Cutout, well_exposed
from vision.locating.poses import Pose, resampled, size_px
from vision.networks.runtime import open_session
from vision.recognition.embedding import PLANES
from vision.recognition.head import shipped_head
from vision.recognition.pictures import NEUTRAL_GREY
from vision.recognition.vectors import Vectors, unit

_SIDE_PX, _THING_PX = 160, 140
_SQUARE = _SIDE_PX, _SIDE_PX
_LAST, _PARTS, _DETAILS, _HUES = 5, 10, 20, 40  # cells along a side of the square
_KEPT_SHAPE = 0.6  # a thin thing is widened, so that the network sees more of it
_FAR_PX, _FAR_ZOOM = 105, 0.45  # a smaller thing is compared with a blurred view
_SLACK_CELLS, _SEARCH_CELLS = 1.5, 2.9  # how far a cell's match may lie, for a score and for a new pose
_SOFTNESS = 0.05  # cells within this of the best cosine share a match
_STIFFNESS = np.diag([0.003, 0.003, 0])  # a thin thing says little about its own width
_OUTLIER_SHIFT = 0.07  # of the square's side
_HUE_BINS, _HUE_STRETCH = (12, 12, 3), (1.8, 1.4, 1.5)
_DARK_OFFSET = 20  # keeps the noise of near-black pixels from passing as colour
_PLAIN_VARIANCE = 0.002  # two things of one colour all over have the same layout


@cache
def _network() -> Any:
    from vision.networks.efficientnet import convert_efficientnet  # onnx is slow to import

    return open_session(convert_efficientnet(_SIDE_PX, tuple(BLOCKS))[0])


@cache
def _middles(cells: int) -> Vectors:
    """Of each cell, from the square's middle and in its sides."""
    return (np.indices((cells, cells))[::-1].reshape(2, -1).T + 0.5) / cells - 0.5


@cache
def _neighbours(cells: int, reach: float) -> Vectors:
    return np.linalg.norm(_middles(cells) - _middles(cells)[:, None], axis=2) <= reach / cells


def _log_colours(pixels: Image, cells: int) -> Vectors:
    """Red against green, yellow against blue, and brightness. A change of light only shifts them."""
    small = cv2.resize(pixels, (cells, cells), interpolation=cv2.INTER_AREA)
    b, g, r = np.log(small.reshape(-1, 3).T.astype(np.float32) + _DARK_OFFSET)
    return np.stack([r - g, (r + g) / 2 - b, (r + g + b) / 3], axis=1)


@dataclass(frozen=True, eq=False)
class _Description:
    summary: Vectors
    details: Vectors
    parts: Vectors
    colours: Vectors
    histogram: Vectors


@dataclass(frozen=True, eq=False)
class Comparison:
    likenesses: tuple[float, float, float, float]
    """The first four fields of `Evidence`."""
    promise: float
    """Higher where a better pose is more likely to show the thing."""
    better_pose: Pose
    gist: Vectors
    """Of the place, to be compared with `Features.gist`."""


class CloseLook:
    def __init__(self, cutout: Cutout) -> None:
        shape = cutout.aspect**_KEPT_SHAPE
        width, height = _THING_PX * min(1, shape), _THING_PX * min(1, 1 / shape)
        root, middle = cutout.aspect**0.5, (_SIDE_PX - 1) / 2
        self._pose = np.array([(width / root, 0, middle), (0, height * root, middle), (0, 0, 1)])
        pixels, weights = cutout.placed(self._pose, _SQUARE)
        self._weights = {}
        for cells in (_LAST, _PARTS, _DETAILS, _HUES):
            small = cv2.resize(weights, (cells, cells), interpolation=cv2.INTER_AREA).ravel() + 1e-6
            self._weights[cells] = small / small.sum()
        self._near = self._describe(pixels)
        self._far = self._describe(cv2.resize(scaled(pixels, _FAR_ZOOM), _SQUARE))

    def compare(self, image: Image, pose: Pose) -> Comparison:
        seen = self._describe(resampled(image, pose, self._pose, _SQUARE, cv2.BORDER_REPLICATE))
        own = self._far if size_px(pose) < _FAR_PX else self._near
        cosines, gist = own.parts @ seen.parts.T, unit(seen.summary[:PLANES])
        parts = np.where(_neighbours(_PARTS, _SLACK_CELLS), cosines, -1).max(axis=1)
        kind, hues = float(unit(own.summary[:PLANES]) @ gist), float(own.histogram @ seen.histogram)
        return Comparison(
            (kind, self._detail(own, seen), hues, self._colour_layout(own, seen, parts)),
            float(own.summary @ seen.summary + parts @ self._weights[_PARTS] + 0.3 * hues),
            pose @ np.linalg.inv(self._pose) @ self._correction(cosines) @ self._pose,
            gist,
        )

    def _detail(self, own: _Description, seen: _Description) -> float:
        best = np.where(_neighbours(_DETAILS, _SLACK_CELLS), own.details @ seen.details.T, -1).max(axis=1)
        order = np.argsort(-best)
        half = np.diff(np.minimum(np.cumsum(self._weights[_DETAILS][order]), 0.5), prepend=0)
        return float(2 * best[order] @ half)

    def _colour_layout(self, own: _Description, seen: _Description, parts: Vectors) -> float:
        """Over the parts that match, since the others may be hidden."""
        shown = self._weights[_PARTS] * (np.maximum(parts, 0) ** 3 + 1e-6)
        shown /= shown.sum()
        ours, theirs = ((each - shown @ each) * shown[:, None] ** 0.5 for each in (own.colours, seen.colours))
        spread = np.linalg.norm(ours) * np.linalg.norm(theirs)
        return float(((ours * theirs).sum() + _PLAIN_VARIANCE) / (spread + _PLAIN_VARIANCE))

    def _correction(self, cosines: Vectors) -> Pose:
        """The affine map of the square that takes the view's cells to those most like them nearby."""
        middles, cosines = _middles(_PARTS), np.where(_neighbours(_PARTS, _SEARCH_CELLS), cosines, -1)
        best = cosines.max(axis=1)
        shares = np.exp((cosines - best[:, None]) / _SOFTNESS)
        shifts = shares @ middles / shares.sum(axis=1, keepdims=True) - middles
        places = np.c_[middles, np.ones(len(middles))]
        weights = trust = self._weights[_PARTS] * (np.maximum(best, 0) ** 2 + 1e-6)
        for _ in range(3):
            weighted = places.T * weights / weights.sum()
            change = np.linalg.solve(weighted @ places + _STIFFNESS, weighted @ shifts)
            weights = trust / (1 + ((places @ change - shifts) ** 2).sum(axis=1) / _OUTLIER_SHIFT**2)
        to_pixels = np.array([(_SIDE_PX, 0, _SIDE_PX / 2), (0, _SIDE_PX, _SIDE_PX / 2), (0, 0, 1)])
        return to_pixels @ (np.eye(3) + np.vstack([change.T, np.zeros(3)])) @ np.linalg.inv(to_pixels)

    def _describe(self, pixels: Image) -> _Description:
        pixels = well_exposed(pixels)
        planes = (pixels[..., ::-1].transpose(2, 0, 1)[None].astype(np.float32) - NEUTRAL_GREY) / 128
        last, *blocks = (each[0] for each in _network().run(None, {"image": planes}))
        pooled = [last.reshape(PLANES, -1) @ self._weights[_LAST]]
        for block in blocks:
            flat, weights = block.reshape(len(block), -1), self._weights[block.shape[-1]]
            mean = flat @ weights
            pooled += [mean, np.sqrt(np.maximum(flat**2 @ weights - mean**2, 0))]
        return _Description(
            shipped_head().scale.standardised(np.concatenate(pooled)),
            standardised_cells(blocks[0], 4).reshape(_DETAILS**2, -1),
            standardised_cells(blocks[1], 10).reshape(_PARTS**2, -1),
            _log_colours(pixels, _PARTS)[:, :2],
            self._histogram(_log_colours(pixels, _HUES)),
        )

    def _histogram(self, colours: Vectors) -> Vectors:
        weights = self._weights[_HUES]
        axes = np.tanh((colours - (0, 0, weights @ colours[:, 2])) * _HUE_STRETCH)
        bins = np.ravel_multi_index(tuple(((axes + 1) / 2 * _HUE_BINS).astype(int).T), _HUE_BINS, mode="clip")
        counts = np.bincount(bins, weights, np.prod(_HUE_BINS)).reshape(_HUE_BINS)
        return unit(np.sqrt(cv2.GaussianBlur(counts, (0, 0), 0.7).ravel()))
