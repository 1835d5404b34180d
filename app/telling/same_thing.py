"""Whether two cut-outs show one thing, well enough to go on talking about it. A hand may have moved it."""

import cv2
import numpy as np

from vision.frame import Image
from vision.images import shrunk_to
from vision.reading.page import Page

_SIDE_PX = 96
_LEVELS = 5  # of each channel: coarse, so that a flicker of the light moves few pixels to another bin
_LEAST_COLOUR_OVERLAP = 0.6
_LEAST_SHARED_WORDS = 0.9  # of the shorter text: two strengths of one medicine differ in a single word


def coloured_alike(first: Image, second: Image) -> bool:
    """Both are BGRA."""
    return float(np.minimum(_colours(first), _colours(second)).sum()) >= _LEAST_COLOUR_OVERLAP


def printed_alike(first: Page, second: Page) -> bool:
    """True also where one of them has nothing to read."""
    before, after = ({*" ".join(page.lines).casefold().split(), *page.code_texts} for page in (first, second))
    return len(before & after) >= _LEAST_SHARED_WORDS * min(len(before), len(after))


def _colours(cutout: Image) -> np.ndarray:
    small = np.ascontiguousarray(shrunk_to(cutout, _SIDE_PX))
    counts = cv2.calcHist([small], [0, 1, 2], small[..., 3].copy(), [_LEVELS] * 3, [0, 256] * 3)
    return counts / max(float(counts.sum()), 1.0)
