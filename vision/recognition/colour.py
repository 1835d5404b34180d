"""A colour histogram that stays the same when the light gets brighter or dimmer."""

import cv2
import numpy as np

from vision.frame import Image
from vision.recognition.vectors import Vectors, unit

BINS = (9, 9, 3)
_SIDE_PX = 64
_DARK_OFFSET = 8  # keeps the noise of near-black pixels from passing as colour
_CENTRE_SIGMA = 0.2  # of the picture's side
_STRETCH = (1.5, 1.2, 1.5)  # spreads everyday colours over all the bins


def colour_histogram(pixels: Image, opacity: Image) -> Vectors:
    """Root of a centre-weighted histogram, so that a dot product is the Bhattacharyya coefficient.

    With r, g and b the logarithms of the channels, the axes are r − g, (r + g)/2 − b, and the brightness
    less its mean. A gain adds the same to each logarithm, and so cancels.
    """
    small, cover = (
        cv2.resize(image, (_SIDE_PX, _SIDE_PX), interpolation=cv2.INTER_AREA) for image in (pixels, opacity)
    )
    bell = cv2.getGaussianKernel(_SIDE_PX, _CENTRE_SIGMA * _SIDE_PX)
    weights = ((cover + 1e-3) * bell * bell.T).ravel()
    b, g, r = np.log(small.reshape(-1, 3).T.astype(np.float32) + _DARK_OFFSET)
    brightness = (r + g + b) / 3
    axes = np.stack([r - g, (r + g) / 2 - b, brightness - np.average(brightness, weights=weights)], axis=1)
    counts, _ = np.histogramdd(np.tanh(axes * _STRETCH), BINS, [(-1, 1)] * 3, weights=weights)
    return unit(np.sqrt(counts.ravel()))
