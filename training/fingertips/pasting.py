"""Puts a cut-out or rendered hand before another scene."""

import cv2
import numpy as np

from training.fingertips.augment import blended, motion_blurred, recoloured
from training.fingertips.picture import EXTENDED, POINTER, Picture, X, Y
from vision.frame import Image

_NEAR = np.ones((7, 7), np.uint8)


def _shadowed(random: np.random.Generator, backdrop: Image, cover: Image, finger_px: float) -> Image:
    shift = np.column_stack([np.eye(2), random.normal(0, 0.7 * finger_px, 2)])
    softness = 1 + 2 * round(random.uniform(0.1, 0.7) * finger_px)
    shadow = cv2.blur(cv2.warpAffine(cover, shift, cover.shape), (softness, softness))
    return blended(backdrop, cv2.convertScaleAbs(backdrop, alpha=random.uniform(0.3, 0.9)), shadow)


def pasted(
    random: np.random.Generator, below: Picture, hand: Picture, colour: Image, shadow_share: float
) -> Picture:
    """`hand` before `below`, with skin of the given colour."""
    assert hand.mask is not None
    cover = hand.mask if hand.cover is None else hand.cover
    image = below.image
    if random.random() < shadow_share:
        image = _shadowed(random, image, cover, hand.finger_px)
    skin = recoloured(hand.image, hand.mask, np.clip(colour, 6, 250), random.uniform(0.6, 1.25))
    if hand.cover is not None:
        skin = cv2.copyTo(hand.image, cv2.compare(cover // 2, hand.mask, cv2.CMP_GT), skin)
    image = blended(image, skin, cv2.GaussianBlur(cover, (3, 3), random.uniform(0.3, 0.7)))
    near = cv2.dilate(cover, _NEAR)
    if random.random() < 0.12:  # a fast hand before a still scene
        image = blended(image, motion_blurred(random, image), near)
    behind = below.tips.copy()
    columns, rows = np.clip(behind[:, [X, Y]], 0, len(image) - 1).astype(int).T
    behind[np.ix_(near[rows, columns] > 0, [POINTER, EXTENDED])] = np.nan
    mask: Image | None
    if below.mask is not None:
        mask = np.maximum(hand.mask, cv2.subtract(below.mask, cover))
    else:  # scenery seldom holds a hand
        mask = None if len(behind) else hand.mask
    return Picture(np.maximum(image, 1), hand.finger_px, np.vstack([behind, hand.tips]), mask)
