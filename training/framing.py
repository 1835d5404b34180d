"""Chooses how a crop frames a picture, and cuts it."""

import cv2
import numpy as np
from numpy.typing import NDArray

from training.picture import DIRECTION_X, DIRECTION_Y, EXTENDED, POINTER, WIDTH, Picture, X, Y, unlabel
from vision.detectors.fused.network import FINGER_PX, HAND_OFFSET_WIDTHS
from vision.detectors.fused.peak import Peak
from vision.frame import Image

Vector = NDArray[np.float64]
# Seen from too far, a fist on its forearm has the shape of a finger. Such views teach that it is none.
_TOO_FAR_SHARE = 0.06
_TOO_FAR_FINGER_PX = (1.3, 2.3)
# The detector turns its window until the finger points up, so most of a small network goes to that pose.
_UPRIGHT_SHARE = 0.68
_UPRIGHT_SPREAD_RAD = 0.42
_CENTRED_SHARE = 0.75


def _aim(random: np.random.Generator, picture: Picture, side: int) -> tuple[Vector, Vector, Vector | None]:
    """A point of a hand, where it goes in the crop, and the way its finger points, if that is known."""
    if not len(picture.tips):  # a fist
        assert picture.mask is not None
        rows, columns = np.nonzero(picture.mask[::4, ::4])
        chosen = random.integers(len(rows) // 2)
        return 4.0 * np.array([columns[chosen], rows[chosen]]), random.uniform(0.25, 0.7, 2) * side, None
    pointers = picture.tips[picture.tips[:, POINTER] == 1]
    choices = pointers if len(pointers) and random.random() < 0.8 else picture.tips
    tip = choices[random.integers(len(choices))]
    point, direction = tip[[X, Y]], None if np.isnan(tip[DIRECTION_X]) else tip[[DIRECTION_X, DIRECTION_Y]]
    if random.random() > _CENTRED_SHARE:
        return point, random.uniform(0.06, 0.94, 2) * side, direction
    if direction is not None:
        point = point - HAND_OFFSET_WIDTHS * picture.finger_px * direction
    return point, random.normal(0.5, 0.08, 2) * side, direction


def _turned(random: np.random.Generator, direction: Vector | None, upright_share: float) -> Vector:
    """A turn, a mirroring and a slight stretch."""
    angle = random.uniform(-np.pi, np.pi)
    if random.random() < upright_share:
        angle = random.normal(0, _UPRIGHT_SPREAD_RAD)
        if direction is not None:
            angle -= np.arctan2(direction[0], -direction[1])
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    stretch = np.exp(random.normal(0, 0.07))
    return np.diag([random.choice([-1, 1]) * stretch, 1 / stretch]) @ turn


def _cut(picture: Picture, side: int, zoom: float, matrix: Vector) -> Picture:
    h, w = picture.image.shape[:2]
    corners = np.array([[0, 0, 1], [w - 1, 0, 1], [w - 1, h - 1, 1], [0, h - 1, 1]]) @ matrix.T
    inside = cv2.fillConvexPoly(np.zeros((side, side), np.uint8), corners.round().astype(np.int32), 255)

    def warp(pixels: Image) -> Image:
        # Twice the size, then halved, against aliasing.
        doubled = 2 * matrix + [[0, 0, 0.5], [0, 0, 0.5]]
        large = cv2.warpAffine(pixels, doubled, (2 * side, 2 * side), borderMode=cv2.BORDER_REPLICATE)
        small = cv2.resize(large, (side, side), interpolation=cv2.INTER_AREA)
        return cv2.copyTo(small, inside)

    tips, linear = picture.tips.copy(), matrix[:, :2]
    tips[:, [X, Y]] = tips[:, [X, Y]] @ linear.T + matrix[:, 2]
    tips[:, [DIRECTION_X, DIRECTION_Y]] = tips[:, [DIRECTION_X, DIRECTION_Y]] @ linear.T / zoom
    tips[:, WIDTH] *= zoom
    mask = None if picture.mask is None else warp(picture.mask)
    return Picture(warp(picture.image), picture.finger_px * zoom, tips, mask)


def _finger_px(random: np.random.Generator, spread: float) -> float:
    return FINGER_PX * float(np.exp(np.clip(random.normal(0, spread), -0.8, 0.8)))


def _at_any_scale(crop: Picture) -> Picture:
    if not 0.65 < crop.finger_px / FINGER_PX < 1.55:  # another scale of the search finds these fingers
        unlabel(crop.tips)
    return crop


def beyond_an_edge(random: np.random.Generator, crop: Picture, most_widths: float) -> Image:
    """Where the frame might end: across a finger, so that no palm is in view, or else anywhere."""
    side = len(crop.image)
    tips = crop.tips[(crop.tips[:, POINTER] == 1) & ~np.isnan(crop.tips[:, DIRECTION_X])]
    point, angle = np.full(2, side / 2), random.uniform(-np.pi, np.pi)
    if len(tips):
        point, angle = (
            tips[-1, [X, Y]],
            np.arctan2(tips[-1, DIRECTION_Y], tips[-1, DIRECTION_X]) + random.normal(0, 0.3),
        )
    rows, columns = np.ogrid[:side, :side]
    ahead = (columns - point[0]) * np.cos(angle) + (rows - point[1]) * np.sin(angle)
    return ahead < -random.uniform(2, most_widths) * FINGER_PX


def view_of_anywhere(random: np.random.Generator, picture: Picture, side: int) -> Picture:
    zoom = _finger_px(random, 0.5) / picture.finger_px
    size = np.array(picture.image.shape[1::-1])
    margin = np.minimum(0.4 * side / zoom, size / 2)
    linear = zoom * _turned(random, None, 0.5)
    shift = side / 2 - linear @ random.uniform(margin, size - margin + 1e-6)
    return _at_any_scale(_cut(picture, side, zoom, np.column_stack([linear, shift])))


def view_of_candidate(random: np.random.Generator, picture: Picture, peak: Peak, side: int) -> Picture:
    zoom = _finger_px(random, 0.18) / peak.width_px
    linear = zoom * _turned(random, np.array([peak.dx, peak.dy]), 0.85)
    shift = random.normal(0.5, 0.08, 2) * side - linear @ peak.behind(HAND_OFFSET_WIDTHS)
    return _at_any_scale(_cut(picture, side, zoom, np.column_stack([linear, shift])))


def view_of_lone_finger(random: np.random.Generator, picture: Picture, side: int) -> Picture:
    """A finger close to the lens, where it looks long, and its hand may be out of view."""
    zoom = _finger_px(random, 0.18) / picture.finger_px
    point, target, direction = _aim(random, picture, side)
    longer = np.diag([random.uniform(0.75, 1), random.uniform(1, 1.45)])
    linear = zoom * _turned(random, None, 0.8) @ longer @ _turned(random, direction, 1)
    return _cut(picture, side, zoom, np.column_stack([linear, target - linear @ point]))


def view_of_hand(random: np.random.Generator, picture: Picture, side: int) -> Picture:
    if not len(picture.tips) and picture.mask is None:
        return view_of_anywhere(random, picture, side)
    too_far = random.random() < _TOO_FAR_SHARE
    zoom = (random.uniform(*_TOO_FAR_FINGER_PX) if too_far else _finger_px(random, 0.24)) / picture.finger_px
    point, target, direction = _aim(random, picture, side)
    linear = zoom * _turned(random, direction, _UPRIGHT_SHARE if direction is not None else 0.5)
    crop = _cut(picture, side, zoom, np.column_stack([linear, target - linear @ point]))
    if too_far:
        crop.tips[:, [POINTER, EXTENDED]] = 0
    return crop
