"""Colour histograms that stay the same when the light gets brighter or dimmer."""

import math

import cv2
import numpy as np

from vision.frame import Image
from vision.recognition.vectors import Vectors, unit

_SHADE_BINS, _HUE_BINS = (16, 16, 4), (32, 32, 1)
LENGTH = math.prod(_HUE_BINS)
HISTOGRAMS = 3
_SIDE_PX = 64
_DARK_OFFSET = 6  # keeps the noise of near-black pixels from passing as colour
_STRETCH = (1.5, 1.2, 1.5)  # spreads everyday colours over all the bins
_RIM_DEPTH = 0.18  # of the way from the loop to its middle; what lies there is mostly background
_GREY_BINS = slice(14, 18)  # the middle of each axis of hue: channels within a tenth of each other
_SAME_COLOUR = 9.0  # in Lab, with lightness counted less


def thing_and_rim(pixels: Image, inside: Image) -> tuple[Vectors, Image]:
    """How much each pixel is the thing, being deep in the loop and unlike its rim; and where the rim is."""
    depth = cv2.distanceTransform(np.pad(inside, 1).astype(np.uint8), cv2.DIST_L2, 3)[1:-1, 1:-1]
    depth = depth / depth.max()
    rim = inside & (depth <= max(_RIM_DEPTH, depth[inside].min()))
    lab = cv2.cvtColor(pixels, cv2.COLOR_BGR2Lab).astype(np.float32) * np.array([0.4, 1, 1], np.float32)
    samples = lab[rim][:: max(1, int(rim.sum()) // 100)]
    distances = (lab**2).sum(axis=2)[..., None] - 2 * lab @ samples.T + (samples**2).sum(axis=1)
    at_rim = np.exp(-np.minimum(distances / (2 * _SAME_COLOUR**2), 20)).mean(axis=2)
    return depth**1.3 * (0.05 + np.exp(-at_rim / 0.12)), rim


def _histogram(logs: Vectors, weights: Vectors, bins: tuple[int, int, int]) -> Vectors:
    b, g, r = logs
    brightness = (r + g + b) / 3
    axes = np.stack([r - g, (r + g) / 2 - b, brightness - np.average(brightness, weights=weights)], axis=1)
    cells = ((np.tanh(axes * _STRETCH) + 1) / 2 * bins).astype(int)
    counts = np.bincount(np.ravel_multi_index(tuple(cells.T), bins, mode="clip"), weights, LENGTH).reshape(
        bins
    )
    return unit(np.sqrt(cv2.GaussianBlur(counts, (0, 0), 0.7 if bins == _HUE_BINS else 0.4).ravel()))


def colour_histograms(pixels: Image, opacity: Image) -> Vectors:
    """The thing's hues, its hues with their shades, and the rim's hues with theirs.

    Each is the root of a histogram, so that a dot product is the Bhattacharyya coefficient. With r, g and b
    the logarithms of the channels, the axes are r − g, (r + g)/2 − b, and the brightness less its mean. A
    gain adds the same to each logarithm, and so cancels.
    """
    small, cover = (
        cv2.resize(image, (_SIDE_PX, _SIDE_PX), interpolation=cv2.INTER_AREA) for image in (pixels, opacity)
    )
    thing, rim = thing_and_rim(small, cover >= cover.max())
    logs = np.log(small.reshape(-1, 3).T.astype(np.float32) + _DARK_OFFSET)
    parts = (thing, _HUE_BINS), (thing, _SHADE_BINS), (rim, _SHADE_BINS)
    return np.stack([_histogram(logs, weights.ravel().astype(float), bins) for weights, bins in parts])


def grey_share(histograms: Vectors) -> float:
    """How much of the thing is white, grey or black."""
    return float((histograms[0].reshape(_HUE_BINS)[_GREY_BINS, _GREY_BINS] ** 2).sum())
