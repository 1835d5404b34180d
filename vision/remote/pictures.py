"""The pictures that a vision model is sent, as JPEG files with no metadata."""

import cv2
import numpy as np

from vision.frame import Image
from vision.images import encode_image, shrunk_to

_CUT_OUT_SIDE_PX = 768
_GREY = 127


def cut_out(image: Image) -> bytes:
    """Only what is opaque in a grey, BGR or BGRA picture, on grey."""
    if image.shape[2:] == (4,):
        x, y, w, h = cv2.boundingRect(np.ascontiguousarray(image[..., 3]))
        image = shrunk_to(image[y : y + h, x : x + w] if w else image, _CUT_OUT_SIDE_PX)
        share = image[..., 3:] / 255
        image = (image[..., :3] * share + _GREY * (1 - share)).round().astype(np.uint8)
    return encode_image(shrunk_to(image, _CUT_OUT_SIDE_PX), ".jpg")
