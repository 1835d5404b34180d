"""The measurements from which a picture's faults are told: edges, levels, glare and flesh."""

import cv2
import numpy as np

from vision.frame import Image
from vision.networks.perceptron import Floats

SIDE_PX = 256  # blur that does not show at this size is a webcam's ordinary softness
_CELL_PX = 16
_NOISE_SLOPE = 3.0  # levels; an edge no steeper than this says nothing of focus
_CLIPPED_LEVEL, _BRIGHT_LEVEL = 248, 215
_DIRECTIONS = ((0, 1), (1, 0), (1, 1), (1, -1))


def resized(image: Image, longest_side_px: int) -> Image:
    """Larger or smaller, with sides that are whole numbers of cells. It is quicker than averaging areas."""
    step = 2 * _CELL_PX  # whole in a picture of half the size too
    height, width = (
        max(2, round(side / max(image.shape[:2]) * longest_side_px / step)) * step for side in image.shape[:2]
    )
    return cv2.resize(image, (width, height), interpolation=cv2.INTER_LINEAR)


def _cell_peaks(plane: Floats, cell_px: int) -> Floats:
    peaks = cv2.dilate(plane, np.ones((cell_px, cell_px), np.uint8), anchor=(0, 0))
    return np.asarray(peaks[::cell_px, ::cell_px], np.float32)


def _cell_means(plane: Image, cells: tuple[int, ...]) -> Floats:
    return np.asarray(cv2.resize(plane, cells[1::-1], interpolation=cv2.INTER_AREA), np.float32)


def _slopes(grey: Floats, cell_px: int) -> Floats:
    """The steepest step within each cell, in each direction: `(4, rows, columns)`."""
    padded = cv2.copyMakeBorder(grey, 1, 1, 1, 1, cv2.BORDER_REPLICATE)
    height, width = grey.shape
    steps = (padded[1 + dy : 1 + dy + height, 1 + dx : 1 + dx + width] for dy, dx in _DIRECTIONS)
    return np.stack([_cell_peaks(np.asarray(cv2.absdiff(grey, step)), cell_px) for step in steps])


def _quantiles(values: Floats, *shares: float) -> list[float]:
    ordered = np.sort(values, axis=None)
    return [float(ordered[round(share * (ordered.size - 1))]) for share in shares]


def _edge_measures(slopes: list[Floats], middle: Floats) -> list[float]:
    """A sharp edge is as steep in a half-size picture as in the whole; a blurred one is half as steep."""
    found: list[float] = []
    for level in slopes:
        found += np.log(np.add(_quantiles(level.max(axis=0), 0.1, 0.5, 0.85, 0.96, 1), 1)).tolist()
    for fine, coarse in ((slopes[0], slopes[1]), (slopes[1], slopes[2]), (slopes[0], slopes[2])):
        contrast = coarse.max(axis=0)
        focus = fine.max(axis=0) / (contrast + _NOISE_SLOPE)
        for weights in (contrast**2 + 1e-3, contrast * middle + 1e-3):
            found.append(float((focus * weights).sum() / weights.sum()))
        found += _quantiles(focus[contrast >= _quantiles(contrast, 0.7)[0]], 0.15, 0.5, 0.9)
        # Movement blurs along one direction only.
        each = (fine * coarse).sum(axis=(1, 2)) / ((coarse + _NOISE_SLOPE) * coarse + 1e-3).sum(axis=(1, 2))
        found += [float(each.min()), float(each.max())]
    return found


def measure(small: Image) -> Floats:
    """The measurements of a BGR picture of at most `SIDE_PX`, whose sides are whole numbers of cells."""
    grey = cv2.cvtColor(small, cv2.COLOR_BGR2GRAY).astype(np.float32)
    half = _cell_means(grey, (grey.shape[0] // 2, grey.shape[1] // 2))
    quarter = np.asarray(cv2.pyrDown(half), np.float32)
    slopes = [_slopes(plane, _CELL_PX >> level) for level, plane in enumerate((grey, half, quarter))]
    fine, _, coarse = (level.max(axis=0) for level in slopes)
    cells = fine.shape
    rows, columns = (cv2.getGaussianKernel(count, count / 4, cv2.CV_32F) for count in cells)
    middle = np.asarray(rows * columns.T, np.float32)

    blue, green, red = _cell_means(small, cells).transpose(2, 0, 1) + 6
    level = np.maximum(np.maximum(blue, green), red)
    redness, yellowness = np.log(red / green), np.log(green / blue)
    clipped, bright = (
        _cell_means((half >= bar).astype(np.float32), cells) for bar in (_CLIPPED_LEVEL, _BRIGHT_LEVEL)
    )
    crisp = (fine > 0.8 * coarse) & (fine > 20)
    smooth = fine < 0.04 * level + 2
    flesh = (redness > 0.25) & (yellowness > -0.2) & (yellowness < redness) & (fine < 0.08 * level + 2)

    found = _edge_measures(slopes, middle)
    found += np.log(np.add(_quantiles(quarter, 0.01, 0.1, 0.5, 0.9), 6)).tolist()
    found += np.log(_quantiles(level, 0.5, 0.95, 1)).tolist()
    found += _quantiles(redness, 0.1, 0.5, 0.9) + _quantiles(yellowness, 0.5)
    for plane in (clipped, bright, crisp, smooth, flesh, smooth & (level < 50), level / 255):
        found += [float(plane.mean()), float((plane * middle).sum())]
    # What covers a lens reaches the picture's edge, and is unevenly lit.
    shades = np.log(level[flesh]) if flesh.any() else np.zeros(1)
    found += [
        float(np.concatenate([flesh[0], flesh[-1], flesh[:, 0], flesh[:, -1]]).mean()),
        float(shades.std()),
    ]
    found.append(float(np.log1p(np.median(fine[flesh]))) if flesh.any() else 0)
    # White paper ends at a sharp edge, and glare fades out. A finger on the lens has a soft outline.
    for plane in (clipped, flesh.astype(np.float32)):
        outline = cv2.morphologyEx(plane, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8)) * middle + 1e-6
        steep, contrast = (float((part * outline).sum() / outline.sum()) for part in (fine, coarse))
        found += [steep / (contrast + _NOISE_SLOPE), float(np.log1p(contrast))]
    return np.array(found, np.float32)
