"""Brings photos and cut-outs of any size to the form that each recogniser needs."""

import cv2
import numpy as np

from vision.frame import Image
from vision.images import shrunk_to

NEUTRAL_GREY = 127  # zero at the networks' inputs, so what is not picture says as little as it can


def opaque_box(image: Image, longest_side_px: int) -> tuple[Image, Image]:
    """Return BGR pixels cropped to what is opaque, and their opacity (0 to 255)."""
    if image.ndim == 2:
        image = cv2.cvtColor(image, cv2.COLOR_GRAY2BGR)
    if image.shape[2] == 3:
        pixels = np.ascontiguousarray(shrunk_to(image, longest_side_px))
        return pixels, np.full(pixels.shape[:2], 255, np.uint8)
    x, y, w, h = cv2.boundingRect(np.ascontiguousarray(image[..., 3]))
    image = shrunk_to(image[y : y + h, x : x + w] if w else image, longest_side_px)
    return np.ascontiguousarray(image[..., :3]), np.ascontiguousarray(image[..., 3])


def inside_loop(image: Image, longest_side_px: int) -> tuple[Image, Image]:
    """As `opaque_box`, with grey over what is not opaque."""
    pixels, opacity = opaque_box(image, longest_side_px)
    if image.shape[2:] != (4,):
        return pixels, opacity
    share = opacity.astype(np.float32) / 255
    return cv2.blendLinear(pixels, np.full_like(pixels, NEUTRAL_GREY), share, 1 - share), opacity


def is_grey(image: Image) -> bool:
    return image.ndim == 2 or bool((image[..., :1] == image[..., 1:3]).all())


def in_grey(image: Image) -> Image:
    """A BGR or BGRA picture without its colour, and with its alpha."""
    grey = image.copy()
    grey[..., :3] = cv2.cvtColor(image[..., :3], cv2.COLOR_BGR2GRAY)[..., None]
    return grey
