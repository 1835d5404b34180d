"""Measures the shades round print: its contrast, its ground, and whether a button's edge runs by."""

import cv2
import numpy as np

from vision.frame import Image
from vision.reading.picture.regions import Region

_SAMPLE_PX = 24
_UNBROKEN = 0.1  # an edge is as strong as the weakest tenth of its length; letters leave gaps
_MIN_STEP = 0.12  # of the print's own contrast


def contrast(grey: Image, region: Region) -> float:
    low, high = np.percentile(region.strip(grey, height_px=_SAMPLE_PX, rough=True), (3, 97))
    return max(float(high - low), 12.0)


def ground(grey: Image, region: Region) -> float:
    return float(np.median(region.strip(grey, height_px=_SAMPLE_PX, rough=True)))


def has_edge(grey: Image, band: Region, print_contrast: float) -> bool:
    """Whether a line or a step in shade runs the whole length of `band`."""
    rows = int(np.clip(band.height_px, 6, _SAMPLE_PX))
    strip = band.strip(grey, height_px=rows).astype(np.float32)
    slope = cv2.blur(strip[2:] - strip[:-2], (3, 1))
    for signed in (slope, -slope):
        nearby = cv2.dilate(signed, np.ones((3, 1), np.uint8))  # it need not be quite level
        if np.quantile(nearby, _UNBROKEN, axis=1).max() > _MIN_STEP * print_contrast:
            return True
    return False
