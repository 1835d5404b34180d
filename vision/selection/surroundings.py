"""A snap with the scene just outside its loop, which helps to name a thing and to finish a clipped word."""

import cv2
import numpy as np

from vision.frame import Box, Image
from vision.selection.snap import Snap
from vision.similarity import as_complex, filled

_MARGIN = 0.25  # of the loop's longer side


def with_surroundings(snap: Snap) -> Image:
    """BGRA that is opaque inside the loop. Its clear pixels are real, so it is never stored or sent."""
    mask = filled(as_complex(snap.polygon), snap.frame.shape)
    x, y, w, h = cv2.boundingRect(mask)
    margin = round(_MARGIN * max(w, h))
    box = Box(x - margin, y - margin, w + 2 * margin, h + 2 * margin).clipped(mask.shape[::-1])
    return np.dstack([box.crop(snap.frame), box.crop(mask)])
