"""Turns pixel arrays into Qt images."""

from typing import Any

import cv2
import numpy as np
from PyQt6.QtGui import QImage

from vision.frame import Image


def to_qimage(image: Image) -> QImage:
    """A grey, BGR or BGRA array as a QImage that owns its pixels, so that it may outlive the array."""
    height, width = image.shape[:2]
    channels = 1 if image.ndim == 2 else image.shape[2]
    layout = QImage.Format.Format_ARGB32 if channels == 4 else QImage.Format.Format_RGB32
    result = QImage(width, height, layout)
    if channels == 4:
        pixels_of(result)[:] = image
    else:
        cv2.cvtColor(image, cv2.COLOR_GRAY2BGRA if channels == 1 else cv2.COLOR_BGR2BGRA, pixels_of(result))
    return result


def pixels_of(image: QImage) -> Image:
    """A writable `(h, w, 4)` BGRA view of a 32-bit QImage. It is valid only while the image lives."""
    bits: Any = image.bits()
    bits.setsize(image.sizeInBytes())
    return np.frombuffer(bits, np.uint8).reshape(image.height(), image.width(), 4)
