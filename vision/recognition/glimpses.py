"""Frames a circled thing as the network likes to see it: filling a square, well exposed, with no cut edge."""

from dataclasses import dataclass

import cv2
import numpy as np

from vision.frame import Image
from vision.images import scaled
from vision.recognition.pictures import opaque_box

SIDE_PX = 224
_WORKING_SIDE_PX = 448
_MAX_KEPT_ASPECT = 2.0  # a longer thing is squashed further, so that its ends stay in view
_MAX_GAIN, _WHITE_LEVEL = 4.0, 250  # more gain than this only shows the sensor's noise
_FILL_SIDE_PX = 24


@dataclass(frozen=True)
class Framing:
    """One way to fit the loop's box to the square."""

    zoom: float = 1.0
    proportion: float = 0.5
    """0 squashes the box to a square, and 1 keeps its shape and crops it."""
    mirrored: bool = False
    corners: bool = False
    """Whether the pixels outside the loop are shown. They must then be the real scene."""


FRAMINGS = (Framing(), Framing(proportion=0, mirrored=True), Framing(zoom=1.3))  # loops are often loose
WITH_SURROUNDINGS = Framing(mirrored=True, corners=True)


def loop_box(image: Image) -> tuple[Image, Image]:
    """The BGR pixels of the box round what is opaque, untouched, and their opacity (0 to 255)."""
    return opaque_box(image, _WORKING_SIDE_PX)


def _placed(image: Image, framing: Framing) -> Image:
    height, width = image.shape[:2]
    aspect = np.clip((width / height) ** framing.proportion, 1 / _MAX_KEPT_ASPECT, _MAX_KEPT_ASPECT)
    size = [round(SIDE_PX * framing.zoom * aspect**power) for power in (0.5, -0.5)]
    if (factor := max(size[0] / width, size[1] / height)) < 1:
        image = scaled(image, factor)
    image = cv2.resize(image, size, interpolation=cv2.INTER_CUBIC)
    shift = np.array([[1, 0, (SIDE_PX - size[0]) // 2], [0, 1, (SIDE_PX - size[1]) // 2]], np.float32)
    image = cv2.warpAffine(image, shift, (SIDE_PX, SIDE_PX), flags=cv2.INTER_NEAREST)
    return cv2.flip(image, 1) if framing.mirrored else image


def _continued(pixels: Image, known: Image) -> Image:
    """Spread the rim's colours outward. A flat fill makes the loop itself look like a plate or a mirror."""
    if known.all():
        return pixels
    mask = known.astype(np.uint8)
    weighted = np.dstack([cv2.bitwise_and(pixels, pixels, mask=mask), mask]).astype(np.float32)
    small = cv2.resize(weighted, (_FILL_SIDE_PX, _FILL_SIDE_PX), interpolation=cv2.INTER_AREA)
    spread = cv2.GaussianBlur(small, (0, 0), 1) + 0.01 * cv2.GaussianBlur(small, (0, 0), 5)
    fill = cv2.resize(cv2.convertScaleAbs(spread[..., :3] / (spread[..., 3:] + 1e-9)), (SIDE_PX, SIDE_PX))
    return cv2.copyTo(pixels, mask, fill)


def glimpse(pixels: Image, opacity: Image, framing: Framing) -> tuple[Image, Image]:
    """Return a BGR square of `SIDE_PX`, and the loop's opacity in it."""
    square, cover = _placed(pixels, framing), _placed(opacity, framing)
    inside = cover > 250  # at the rim, erased pixels are mixed in
    if (sample := square[::4, ::4][inside[::4, ::4]]).size:
        gain = min(_MAX_GAIN, _WHITE_LEVEL / max(1.0, float(np.percentile(sample, 99))))
        square = cv2.convertScaleAbs(square, alpha=gain)
    known = _placed(np.full_like(opacity, 255), framing) > 0 if framing.corners else inside
    return _continued(square, known), cover
