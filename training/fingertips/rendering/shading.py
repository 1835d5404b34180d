"""Colours a rasterised hand: skin, nails, creases, plasters, cloth and light."""

import cv2
import numpy as np
from numpy.typing import NDArray

from training.fingertips.rendering.rig import BACK, TIPS, Rig, Vector, unit
from training.fingertips.rendering.surfaces import ARM, HAND, SLEEVE
from vision.frame import Image

_SKIN = np.array([112.0, 135, 180])  # crops give it other tones
_REDDER = np.array([-0.6, -0.8, 0.15])
_THUMB_BACK = unit(np.array([-0.8, -0.2, 0.55]))
_GRAIN = np.random.default_rng(0).normal(size=(64, 64)).astype(np.float32)


def _mottle(rest: Vector, cycles: float) -> Vector:
    """Smooth noise that is fixed to the surface."""
    u, v = (rest[:, 0] + 0.7 * rest[:, 2]) * cycles % 63, (rest[:, 1] + 0.4 * rest[:, 2]) * cycles % 63
    column, row = u.astype(int) % 63, v.astype(int) % 63
    upper = _GRAIN[row, column] * (1 - u % 1) + _GRAIN[row, column + 1] * (u % 1)
    lower = _GRAIN[row + 1, column] * (1 - u % 1) + _GRAIN[row + 1, column + 1] * (u % 1)
    return (upper + (lower - upper) * (v % 1))[:, None]


def _hand_colours(random: np.random.Generator, rig: Rig, rest: Vector, backness: Vector) -> Vector:
    colours = _SKIN * (1 + random.uniform(0, 0.4) ** 2 * 2.5 * np.clip(-2 * backness, 0, 1))[:, None]
    if random.random() < 0.08:  # a glove, which shows none of what follows
        return np.tile(_SKIN, (len(rest), 1))
    nail = (
        _SKIN * random.uniform(1, 1.3) * (1.12, 1.03, 1)
        if random.random() < 0.9
        else random.uniform(20, 240, 3)
    )
    flush, creases = random.uniform(0, 0.2), random.uniform(0.05, 0.25)
    for tip in TIPS:
        near = np.flatnonzero(np.linalg.norm(rest - rig.joints[tip - 1], axis=1) < 2.2)
        along = unit(rig.joints[tip] - rig.joints[tip - 1])
        across = unit(np.cross(along, _THUMB_BACK if tip == TIPS[0] else BACK))
        u, v, w = ((rest[near] - rig.joints[tip]) @ np.array([across, along, np.cross(across, along)]).T).T
        part = colours[near] * (1 + flush * np.exp(-(v**2 + u**2))[:, None] * _REDDER)
        for joint in (tip - 1, tip - 2):
            past = (rest[near] - rig.joints[joint]) @ along
            part *= (
                1
                - (creases * np.exp(-((past / 0.25) ** 2) - u**2) * (0.6 + 0.5 * np.cos(28 * past)))[:, None]
            )
        oval = np.where(w > 0, (np.abs(u) / 0.3) ** 3 + (np.abs(v - 0.2) / 0.38) ** 3, 9)
        part[oval < 1.5] *= 0.88
        part[oval < 1] = nail
        if tip == TIPS[1] and random.random() < 0.08:  # a plaster
            dressing = (_SKIN * random.uniform(0.75, 1.3), np.full(3, 240.0), random.uniform(30, 240, 3))
            part[(np.abs(v + random.uniform(-0.2, 0.6)) < 0.65) & (np.abs(u) < 0.7)] = dressing[
                random.integers(3)
            ]
        colours[near] = part
    return colours


def _cloth(random: np.random.Generator, rest: Vector) -> Vector:
    colour = np.clip(
        random.uniform(0.25, 1) ** 2.5 * 220 * np.exp(random.normal(0, random.choice([0.08, 0.4]), 3)), 5, 250
    )
    pattern = 0.07 * _mottle(rest, 5)
    if random.random() < 0.25:
        pattern = 0.4 * np.sign(
            _mottle(rest * random.choice([0, 1], 3, p=(0.4, 0.6)), random.uniform(0.6, 2))
        )
    return colour * (1 + pattern)


def _mean_depth_about(depth: NDArray, covered: NDArray, side: int) -> NDArray:
    weights = covered.astype(np.float32)
    return cv2.blur(depth * weights, (side, side)) / (cv2.blur(weights, (side, side)) + 1e-4)


def shaded(random: np.random.Generator, rig: Rig, depth: NDArray, drawn: NDArray, finger_px: float) -> Image:
    """`drawn` holds each pixel's normal, place at rest, backness and material."""
    covered = drawn[..., 7] > 0
    values = drawn[covered]
    normals, rest, material = unit(values[:, :3]), values[:, 3:6], np.rint(values[:, 7])
    normals *= np.where(normals[:, 2:] < -0.3, -1, 1)
    colours = np.tile(_SKIN, (len(values), 1))
    hand = material == HAND
    colours[hand] = _hand_colours(random, rig, rest[hand], values[hand, 6])
    colours *= 1 + 0.035 * _mottle(rest, 0.9) * (1 - _REDDER) + random.uniform(0, 0.04) * _mottle(rest, 5)
    if random.random() < 0.15:  # a watch
        colours[(material == ARM) & (np.abs(rest[:, 1] + 1.5) < 0.6)] = random.uniform(10, 120)
    sleeve = material == SLEEVE
    colours[sleeve] = _cloth(random, rest[sleeve])

    light = unit(np.array([random.normal(0, 0.9), random.normal(0.4, 0.8), random.uniform(-0.1, 1.2)]))
    facing = np.clip((normals @ light + 0.2) / 1.2, 0, 1)
    gloss = np.clip(normals @ unit(light + BACK), 0, 1) ** random.uniform(6, 30) * random.uniform(0, 45)
    sunk = (depth - _mean_depth_about(depth, covered, round(1.4 * finger_px)))[covered]
    open_sky = np.clip(1 - random.uniform(0.15, 1) * sunk, 0.4, 1)
    open_sky *= 1 - random.uniform(0, 0.35) * (1 - np.abs(normals[:, 2]))
    ambient = random.uniform(0.25, 0.95)
    brightness = (ambient + 1.35 * (1 - ambient) * facing) * open_sky
    # Light that passes through flesh keeps its shadows red.
    lit = colours * brightness[:, None] ** np.where(sleeve[:, None], 1, (1.12, 1.06, 0.85))
    lit += (gloss * np.where(sleeve, 0.4, 1))[:, None]
    image = np.zeros((*depth.shape, 3), np.uint8)
    image[covered] = np.clip(lit, 1, 255)
    # The colours run on past the outline, so that resampling leaves no dark rim.
    return np.where(covered[..., None], image, cv2.dilate(image, np.ones((5, 5), np.uint8)))
