"""Brings a whole frame, or an outline in its scene, to the one form that colours are judged in."""

from dataclasses import dataclass

import cv2
import numpy as np

from vision.frame import Image
from vision.images import shrunk_to
from vision.recognition.glimpses import SIDE_PX

_SAMPLES = 48  # each way


@dataclass(frozen=True)
class View:
    square: Image
    """The outline's box, stretched for the network. Beyond the outline it has the colour of the rim."""
    pixels: Image
    """Samples of `square`. They are not averaged, so that thin stripes keep their two colours."""
    inside: Image
    """Which of the samples are within the outline."""
    around: Image
    """BGR rows of the scene beyond the outline. There may be none."""

    @property
    def outlined(self) -> bool:
        return len(self.around) > 0 or not self.inside.all()

    @property
    def seen(self) -> Image:
        """BGR rows of all that shows the light, with the inside first."""
        return np.concatenate([self.pixels[self.inside], self.around])


def sampled(image: Image) -> Image:
    return cv2.resize(image, (_SAMPLES, _SAMPLES), interpolation=cv2.INTER_NEAREST_EXACT)


def view_of(image: Image, surroundings: bool = False) -> View:
    if image.ndim == 2:
        image = cv2.cvtColor(image, cv2.COLOR_GRAY2BGR)
    around, opaque = np.zeros((0, 3), np.uint8), np.ones((SIDE_PX, SIDE_PX), np.uint8)
    if image.shape[2] == 4:
        outline = (image[..., 3] == image[..., 3].max()).astype(np.uint8)
        if surroundings:
            around = sampled(image)[sampled(outline) == 0, :3]
        x, y, w, h = cv2.boundingRect(outline)
        image = image[y : y + h, x : x + w, :3]
        opaque = cv2.resize(
            outline[y : y + h, x : x + w], opaque.shape, interpolation=cv2.INTER_NEAREST_EXACT
        )
    square = cv2.resize(shrunk_to(image, 3 * SIDE_PX // 2), opaque.shape)
    if not sampled(opaque).any():  # an outline as thin as a hair
        opaque[:] = 1
    if not opaque.all():
        rim = opaque > cv2.erode(opaque, np.ones((9, 9), np.uint8))
        square[opaque == 0] = np.median(square[rim], axis=0)
    return View(square, sampled(square), sampled(opaque) > 0, around)
