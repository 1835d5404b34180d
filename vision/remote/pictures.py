"""The pictures that a vision model is sent, as JPEG files with no metadata."""

from collections.abc import Sequence

import cv2
import numpy as np

from vision.frame import Image, Point
from vision.images import encode_image, shrunk_to, without_alpha

_CUT_OUT_SIDE_PX = 768
_SCENE_SIDE_PX = 1280  # print on a thing in the hand stays legible, at about 1,000 tokens
_GREY = 127
_RED = (0, 0, 255)
_LINE_SHARE = 1 / 200  # of the longer side: still seen by a model that shrinks its input to 400 pixels


def cut_out(image: Image) -> bytes:
    """Only what is opaque in a grey, BGR or BGRA picture, on grey."""
    if image.shape[2:] == (4,):
        x, y, w, h = cv2.boundingRect(np.ascontiguousarray(image[..., 3]))
        image = shrunk_to(image[y : y + h, x : x + w] if w else image, _CUT_OUT_SIDE_PX)
        image = without_alpha(image, _GREY)
    return encode_image(shrunk_to(image, _CUT_OUT_SIDE_PX), ".jpg")


def marked_scene(scene: Image, outline: Sequence[Point]) -> bytes:
    """The whole scene, with a red line just outside `outline`, where it covers none of the subject."""
    picture = without_alpha(shrunk_to(scene, _SCENE_SIDE_PX), _GREY)
    picture = cv2.cvtColor(picture, cv2.COLOR_GRAY2BGR) if picture.ndim == 2 else picture.copy()
    if len(outline):
        corners = [np.round(np.array(outline) * picture.shape[1] / scene.shape[1]).astype(np.int32)]
        line = np.zeros(picture.shape[:2], np.uint8)
        cv2.polylines(line, corners, True, 1, 2 * max(2, round(max(line.shape) * _LINE_SHARE)))
        cv2.fillPoly(line, corners, 0)
        picture[line > 0] = _RED
    return encode_image(picture, ".jpg")
