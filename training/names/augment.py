"""Makes a catalogue photo look like something that was circled through a webcam."""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.random import Generator

from vision.frame import Image
from vision.images import scaled
from vision.recognition.glimpses import Framing, glimpse, loop_box

_PAPER_LEVEL = 236  # a backdrop is at least this bright in every channel
_SKIN_BGR = np.array([[170, 190, 235], [45, 60, 95]])  # fingers are drawn between these two


def find_matte(image: Image) -> Image | None:
    """Where the thing is, from 0 to 1, if it was photographed on white."""
    white = (image.min(axis=2) >= _PAPER_LEVEL).astype(np.uint8)
    if np.concatenate([white[0], white[-1], white[:, 0], white[:, -1]]).mean() < 0.7:
        return None
    _, parts = cv2.connectedComponents(np.pad(white, 1, constant_values=1), connectivity=4)
    thing = (parts[1:-1, 1:-1] != parts[0, 0]) & (image.min(axis=2) < 252)
    kept = cv2.morphologyEx(thing.astype(np.uint8), cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
    # A white thing runs into its backdrop, and would be left as a few specks.
    if kept.sum() < 0.25 * np.prod(cv2.boundingRect(kept)[2:]) and image[kept > 0].mean() > 190:
        return None
    return (
        np.clip(2 * cv2.GaussianBlur(kept.astype(np.float32), (0, 0), 0.8) - 1, 0, 1) if kept.any() else None
    )


def _turned(image: Image, degrees: float, border: int) -> Image:
    height, width = image.shape[:2]
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1)
    return cv2.warpAffine(image, turn, (width, height), borderMode=border)


def on_backdrop(image: Image, matte: Image, backdrop: Image, degrees: float, random: Generator) -> Image:
    """The thing, with a shadow, on another picture and with room round it."""
    layer = np.pad(np.dstack([image, (matte * 255).astype(np.uint8)]), ((110, 110), (110, 110), (0, 0)))
    layer = _turned(layer, degrees, cv2.BORDER_CONSTANT)
    x, y, w, h = cv2.boundingRect(np.ascontiguousarray(layer[..., 3]))
    room = random.uniform(0.05, 0.32)
    rows, columns = (round(room * (0.7 * side + 0.3 * max(w, h))) + 1 for side in (h, w))
    layer = np.pad(layer[y : y + h, x : x + w], ((rows, rows), (columns, columns), (0, 0)))
    share = layer[..., 3].astype(np.float32) / 255
    shadow = cv2.blur(np.roll(share, random.integers(-6, 7, 2), (0, 1)), (11, 11)) * random.uniform(0, 0.6)
    ground = (cv2.resize(backdrop, share.shape[::-1]) * (1 - shadow[..., None])).astype(np.uint8)
    thing = cv2.convertScaleAbs(layer[..., :3], alpha=random.uniform(0.65, 1.0))
    return cv2.blendLinear(thing, ground, share, 1 - share)


def _part(image: Image, least_share: float, random: Generator) -> Image:
    size = np.array(image.shape[:2])
    kept = np.maximum(size * random.uniform(least_share, 1, 2), 1).astype(int)
    top, left = random.integers(0, size - kept + 1)
    return image[top : top + kept[0], left : left + kept[1]]


def _with_finger(image: Image, random: Generator) -> Image:
    """A shaded fingertip that reaches in from below or from a side."""
    image, size = image.copy(), np.array(image.shape[1::-1])
    angle = random.uniform(-0.3, np.pi + 0.3)
    outward = np.array([np.cos(angle), np.sin(angle)])
    tip = size / 2 * (1 + outward * random.uniform(0.55, 0.95))
    base = tip + (outward + random.normal(0, 0.3, 2)) * size.max()
    skin = _SKIN_BGR[0] + random.random() * (_SKIN_BGR[1] - _SKIN_BGR[0]) + random.normal(0, 6, 3)
    width = size.mean() * random.uniform(0.1, 0.24)
    for share, light in ((1.0, 0.7), (0.85, 0.82), (0.65, 0.92), (0.4, 1.0)):
        ends = tip.astype(int).tolist(), base.astype(int).tolist()
        cv2.line(image, *ends, (skin * light).tolist(), max(1, int(width * share)), cv2.LINE_AA)
    return image


def through_camera(image: Image, random: Generator) -> Image:
    """Another light, and at times few pixels, shake, noise or no colour."""
    cast = np.exp(random.normal(0, 0.06) * np.array([-1, 0, 1]) + random.normal(0, 0.02, 3))
    levels = np.linspace(0, 1, 256)[:, None] ** np.exp(random.normal(0, 0.2))
    haze = random.uniform(0, 0.1)
    curves = (haze + (1 - haze) * levels) * cast * random.uniform(0.6, 1.15) * 255
    image = cv2.LUT(image, curves.clip(0, 255).astype(np.uint8)[None])
    if random.random() < 0.25:
        image = scaled(image, min(1.0, random.uniform(56, 130) / max(image.shape[:2])))
    elif random.random() < 0.15:
        streak = np.zeros((7, 7), np.float32)
        streak[3, random.integers(0, 3) : -1] = 1
        streak = _turned(streak, random.uniform(0, 180), cv2.BORDER_CONSTANT)
        image = cv2.filter2D(image, -1, streak / streak.sum())
    if random.random() < 0.2:
        noise = random.normal(0, random.uniform(1, 5), image.shape[:2])[..., None]
        image = (image + noise).clip(0, 255).astype(np.uint8)
    if random.random() < 0.03:
        image = cv2.cvtColor(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), cv2.COLOR_GRAY2BGR)
    return image


def circled(image: Image, random: Generator) -> Image:
    """Make all outside a wobbly loop transparent."""
    angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    around = np.stack([np.cos(angles), np.sin(angles)], axis=1)
    squareness = random.uniform(2, 2.8)
    radii = random.uniform(0.95, 1.1) * (np.abs(around) ** squareness).sum(axis=1) ** (-1 / squareness)
    for waves in (1, 2, 3, 5):
        radii += random.normal(0, 0.025) * np.sin(waves * angles + random.uniform(0, 2 * np.pi))
    outline = (1 + around * radii[:, None]) * image.shape[1::-1] / 2
    return np.dstack([image, cv2.fillPoly(np.zeros(image.shape[:2], np.uint8), [outline.astype(int)], 255)])


def varied_glimpse(
    image: Image, surfaces: Sequence[Image], scenes: Sequence[Image], random: Generator
) -> tuple[Image, Image]:
    """One random glimpse of a picture. A white backdrop is mostly replaced by a surface or a scene."""
    matte = find_matte(image) if random.random() < 0.85 else None
    degrees = random.normal(0, 8)
    if matte is not None:
        backdrops, share = (surfaces, 0.7) if random.random() < 0.55 else (scenes, 0.35)
        backdrop = _part(backdrops[int(random.integers(len(backdrops)))], share, random)
        degrees = random.uniform(-180, 180) if random.random() < 0.2 else degrees
        image = on_backdrop(image, matte, backdrop, degrees, random)
    elif random.random() < 0.5:
        image = _turned(image, degrees, cv2.BORDER_REFLECT)
    image = _part(image, 0.6 if random.random() < 0.2 else 0.85, random)
    if random.random() < 0.15:
        image = _with_finger(image, random)
    image = through_camera(image, random)
    if random.random() < 0.7:
        image = circled(image, random)
    framing = Framing(
        zoom=random.uniform(0.8, 1.3) if random.random() < 0.4 else 1.0,
        proportion=random.uniform(0, 0.8),
        mirrored=random.random() < 0.5,
        corners=random.random() < 0.2,
    )
    return glimpse(*loop_box(image), framing)
