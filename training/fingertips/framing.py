"""Chooses how a crop frames a picture, and cuts it."""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from training.fingertips.picture import (
    DIRECTION_X,
    DIRECTION_Y,
    EXTENDED,
    POINTER,
    WIDTH,
    Picture,
    X,
    Y,
    unlabel,
)
from vision.detectors.fused.network import HAND_OFFSET_WIDTHS
from vision.detectors.fused.peak import Peak
from vision.frame import Image

Vector = NDArray[np.float64]
# Seen from too far, a fist on its forearm has the shape of a finger. Such views teach that it is none.
_TOO_FAR_SHARE = 0.04
_TOO_FAR_FINGER_PX = (1.2, 2.0)
_TELLING_FINGER_PX = (3.0, 26.0)  # another scale of the search finds the others
_MOST_ZOOM = 2.0
_ALIASING_ZOOM = 0.6


class Framing(NamedTuple):
    """What a network is shown."""

    side: int
    finger_px: tuple[float, float]
    facing: bool
    """The finger is upright and central, as in a second look; otherwise anywhere, as in a search."""

    def zoom(self, random: np.random.Generator, finger_px: float) -> float:
        return float(np.exp(random.uniform(*np.log(self.finger_px)))) / finger_px


def _turned(random: np.random.Generator, direction: Vector | None) -> Vector:
    """A mirroring, a stretch as at the rim of a wide lens, and a turn that sets `direction` about upright."""
    if direction is not None:
        angle = random.normal(0, 0.33) - np.arctan2(direction[0], -direction[1])
    else:
        angle = random.choice([random.normal(0, 0.25), random.normal(0, 0.7), random.uniform(-np.pi, np.pi)])
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    stretch = np.exp(random.normal(0, 0.08))
    return np.array([[random.choice([-1, 1]) * stretch, random.normal(0, 0.08)], [0, 1 / stretch]]) @ turn


def _cut(picture: Picture, side: int, zoom: float, matrix: Vector, border: int | None) -> Picture:
    """With no `border`, what lies outside the picture is 0."""
    mode = cv2.BORDER_REPLICATE if border is None else border

    def warp(pixels: Image) -> Image:
        if zoom > _ALIASING_ZOOM:
            return cv2.warpAffine(pixels, matrix, (side, side), borderMode=mode)
        doubled = 2 * matrix + [[0, 0, 0.5], [0, 0, 0.5]]
        large = cv2.warpAffine(pixels, doubled, (2 * side, 2 * side), borderMode=mode)
        return cv2.resize(large, (side, side), interpolation=cv2.INTER_AREA)

    image = np.maximum(warp(picture.image), 1)
    if border is None:
        h, w = picture.image.shape[:2]
        corners = np.array([[0, 0, 1], [w - 1, 0, 1], [w - 1, h - 1, 1], [0, h - 1, 1]]) @ matrix.T
        inside = cv2.fillConvexPoly(np.zeros((side, side), np.uint8), corners.round().astype(np.int32), 255)
        image = cv2.copyTo(image, inside)
    tips, linear = picture.tips.copy(), matrix[:, :2]
    tips[:, [X, Y]] = tips[:, [X, Y]] @ linear.T + matrix[:, 2]
    tips[:, [DIRECTION_X, DIRECTION_Y]] = tips[:, [DIRECTION_X, DIRECTION_Y]] @ linear.T / zoom
    tips[:, WIDTH] *= zoom
    if not _TELLING_FINGER_PX[0] < picture.finger_px * zoom < _TELLING_FINGER_PX[1]:
        unlabel(tips)
    mask, cover = (None if each is None else warp(each) for each in (picture.mask, picture.cover))
    return Picture(image, picture.finger_px * zoom, tips, mask, picture.scene, cover)


def _view_of(
    random: np.random.Generator,
    picture: Picture,
    framing: Framing,
    zoom: float,
    tip: Peak,
    border: int | None = None,
) -> Picture:
    direction = np.array([tip.dx, tip.dy]) if framing.facing and not np.isnan(tip.dx) else None
    point = tip.xy if direction is None else tip.behind(HAND_OFFSET_WIDTHS)
    target = random.normal(0.49, 0.07, 2) if framing.facing else random.uniform(0.12, 0.88, 2)
    linear = zoom * _turned(random, direction)
    return _cut(
        picture, framing.side, zoom, np.column_stack([linear, target * framing.side - linear @ point]), border
    )


def view_of_hand(
    random: np.random.Generator, picture: Picture, framing: Framing, to_paste: bool = False
) -> Picture:
    pointers = picture.tips[picture.tips[:, POINTER] == 1]
    choices = pointers if len(pointers) and random.random() < 0.72 else picture.tips
    if len(standing_out := choices[choices[:, EXTENDED] != 0]):
        choices = standing_out
    if len(choices):
        x, y, dx, dy = choices[random.integers(len(choices)), :WIDTH]
    else:  # a fist, which is drawn at the top
        x, y, dx, dy = picture.image.shape[1] / 2, picture.finger_px, 0, -1
    too_far = not to_paste and random.random() < _TOO_FAR_SHARE
    zoom = min(framing.zoom(random, picture.finger_px), _MOST_ZOOM)
    if too_far:
        zoom = random.uniform(*_TOO_FAR_FINGER_PX) / picture.finger_px
    tip = Peak(x, y, 1, picture.finger_px, dx, dy)
    crop = _view_of(random, picture, framing, zoom, tip, cv2.BORDER_REPLICATE if to_paste else None)
    if too_far:
        crop.tips[:, [POINTER, EXTENDED]] = 0
    return crop


def view_of_candidate(random: np.random.Generator, picture: Picture, peak: Peak, framing: Framing) -> Picture:
    return _view_of(random, picture, framing, framing.zoom(random, peak.width_px), peak)


def view_of_anywhere(
    random: np.random.Generator, picture: Picture, side: int, endless: bool = False
) -> Picture:
    """`endless`: as a backdrop, which must fill the crop. Fingers are never mirrored to do so."""
    size = np.array(picture.image.shape[1::-1])
    zoom = float(np.exp(random.uniform(np.log(min(0.9 * side / size.max(), 0.9)), 0.3)))
    if endless:
        zoom = max(zoom, 0.4)
    margin = np.minimum(0.45 * side / zoom, size / 2)
    linear = zoom * _turned(random, None)
    shift = side / 2 - linear @ random.uniform(margin, size - margin + 1e-6)
    border = cv2.BORDER_REPLICATE if len(picture.tips) else cv2.BORDER_REFLECT
    return _cut(picture, side, zoom, np.column_stack([linear, shift]), border if endless else None)


def outside_a_frame(random: np.random.Generator, crop: Picture, widths: tuple[float, float]) -> Image:
    """Where a frame might end: so many finger widths behind the last pointing tip, or behind the middle."""
    side = len(crop.image)
    tips = crop.aimed_pointers
    finger_px = crop.finger_px if len(tips) else side / 12
    point, angle = complex(side / 2, side / 2 - HAND_OFFSET_WIDTHS * finger_px), -np.pi / 2
    if len(tips):
        point, angle = complex(*tips[-1, [X, Y]]), np.arctan2(tips[-1, DIRECTION_Y], tips[-1, DIRECTION_X])
    behind = np.exp(random.uniform(*np.log(widths)))
    ahead, left, right = np.exp(random.uniform(0.5, 3.5) + random.uniform(0, 1.5, 3))
    corners = np.array([-behind - 1j * left, -behind + 1j * right, ahead + 1j * right, ahead - 1j * left])
    corners = point + corners * finger_px * np.exp(1j * (angle + random.normal(0, 0.45)))
    outline = np.column_stack([corners.real, corners.imag]).round().astype(np.int32)
    return cv2.fillConvexPoly(np.zeros((side, side), np.uint8), outline, 255) == 0
