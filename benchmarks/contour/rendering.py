"""Renders a hand of known pose. It is built from jointed bones, and shares nothing with the splines."""

import math
from dataclasses import dataclass
from functools import lru_cache

import cv2
import numpy as np

from vision.frame import Image, Point

_FINGER_PX = 24
_SPRITE_SIZE = (13 * _FINGER_PX, 28 * _FINGER_PX)
_PAD = np.array([6.0, 1.5]) * _FINGER_PX
_THUMB_STEPS = 8
_EXPOSURE_S = 1 / 100
Bone = tuple[Point, Point, float, float]
"""Start, end and the radius at each, in finger widths from the pad, with y running toward the wrist."""


@dataclass(frozen=True)
class Person:
    """How one hand differs from another."""

    bgr: tuple[int, int, int] = (120, 150, 200)
    finger_length: float = 4.2
    palm_width: float = 1.0
    thumb_degrees: float = 42.0
    thumb_on_left: bool = False


@dataclass(frozen=True)
class Pose:
    """Where the pad is, and how the hand is held. `thumb` is 1 when out and 0 against the finger."""

    pad: Point
    degrees: float = 0.0
    finger_px: float = 26.0
    thumb: float = 1.0
    velocity: Point = (0.0, 0.0)
    """In pixels a second. It blurs the hand."""


def _bones(person: Person, thumb: float) -> list[Bone]:
    knuckle, wide = person.finger_length, person.palm_width
    wrist = (-1.3 * wide, knuckle + 5.6)
    bones: list[Bone] = [((0, 0), (0, knuckle), 0.43, 0.6), (wrist, (-2.6, 26), 1.6, 2.3)]
    for finger in range(4):
        top = (-0.95 * finger * wide, knuckle + 0.25 + 0.12 * finger**2)
        bones.append((top, (wrist[0] + 0.7 - 0.5 * finger, wrist[1] - 0.6), 0.62, 1.0))
    joint = (-0.3, knuckle + 5.0)
    angles = (24 + thumb * (person.thumb_degrees - 24), -6 + thumb * (person.thumb_degrees + 2))
    for degrees, length, radii in zip(angles, (2.7, 1.9), ((1.0, 0.62), (0.62, 0.47)), strict=True):
        angle = math.radians(degrees)
        end = joint[0] + length * math.sin(angle), joint[1] - length * math.cos(angle)
        bones.append((joint, end, *radii))
        joint = end
    return bones


@lru_cache(maxsize=4 * _THUMB_STEPS)
def _sprite(person: Person, thumb_step: int) -> Image:
    """BGRA, with the colours multiplied by alpha."""
    mask = np.zeros(_SPRITE_SIZE[::-1], np.uint8)
    for start, end, first, last in _bones(person, thumb_step / _THUMB_STEPS):
        for x, y, radius in np.linspace((*start, first), (*end, last), 40) * _FINGER_PX:
            cv2.circle(mask, (round(x + _PAD[0]), round(y + _PAD[1])), round(radius), (255,), cv2.FILLED)
    height = cv2.GaussianBlur(np.sqrt(cv2.distanceTransform(mask, cv2.DIST_L2, 5) * 14), (0, 0), 2.5)
    slope_y, slope_x = np.gradient(height)
    facing = (0.85 + 0.4 * slope_x + 0.3 * slope_y) / np.sqrt(1 + slope_x**2 + slope_y**2)
    blotches = cv2.resize(np.random.default_rng(0).normal(1, 0.03, (70, 32)), _SPRITE_SIZE)
    light = (0.55 + 0.5 * facing.clip(0, 1)) * blotches * (mask > 0)
    colours = (light[..., None] ** np.array([1.15, 1.05, 0.9]) * person.bgr).clip(0, 255)
    return np.dstack([colours.astype(np.uint8), mask])


def render(background: Image, person: Person, pose: Pose) -> Image:
    """The hand over a copy of `background`."""
    sprite = _sprite(person, round(min(max(pose.thumb, 0), 1) * _THUMB_STEPS))
    cos, sin = math.cos(math.radians(pose.degrees)), math.sin(math.radians(pose.degrees))
    turn = np.array([[cos, -sin], [sin, cos]]) * [-1 if person.thumb_on_left else 1, 1]
    turn *= pose.finger_px / _FINGER_PX
    hand = cv2.warpAffine(sprite, np.column_stack([turn, pose.pad - turn @ _PAD]), background.shape[1::-1])
    smear_x, smear_y = (2 * round(abs(speed) * _EXPOSURE_S / 2) + 1 for speed in pose.velocity)
    hand = cv2.blur(hand, (max(smear_x, 3), max(smear_y, 3)))
    uncovered = cv2.cvtColor(255 - hand[..., 3], cv2.COLOR_GRAY2BGR)
    return cv2.add(cv2.multiply(background, uncovered, scale=1 / 255), cv2.cvtColor(hand, cv2.COLOR_BGRA2BGR))
