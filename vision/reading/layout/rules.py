"""Finds the lines that are ruled between a table's rows."""

from collections.abc import Callable

import cv2
import numpy as np

from vision.frame import Image
from vision.reading.layout.levelling import Level
from vision.reading.layout.spans import Span

_STEPS = 24  # samples to a line height
_MIN_CONTRAST = 14  # grey levels, well over a camera's noise
_MIN_COVER = 0.85  # of the width

Ruled = Callable[[Span, Span, float, float], bool]
"""Whether a rule runs between an upper and a lower span, all the way from a left edge to a right one."""


def is_ruled(level: Level, pixels: Image, above: Span, below: Span, left: float, right: float) -> bool:
    step = min(above.height, below.height) / _STEPS
    size = complex(right - left, min(below.middle - above.middle, 4 * above.height))
    grey = cv2.blur(level.patch(pixels, complex(left, above.middle), size, step), (_STEPS // 2, 1))
    if len(grey) < _STEPS * 0.7:
        return False
    for kind in (cv2.MORPH_BLACKHAT, cv2.MORPH_TOPHAT):
        thin = cv2.morphologyEx(grey, kind, np.ones((7, 1), np.uint8)) > _MIN_CONTRAST
        cover = cv2.dilate(thin.astype(np.uint8), np.ones((5, 1), np.uint8)).mean(axis=1)
        if cover[_STEPS // 3 : -_STEPS // 3].max() > _MIN_COVER:
            return True
    return False
