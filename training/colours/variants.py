"""More pictures from each one: closer, on other grounds, printed, repainted, and in other light."""

from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from training.colours.paints import any_paint
from training.colours.pictures import Picture
from training.quality.scenes import waves
from vision.frame import Image


def _bytes(levels: Image) -> Image:
    return np.clip(levels, 0, 255).astype(np.uint8)


def closer(random: Generator, picture: Picture) -> Picture:
    """So that the thing fills the picture, or nearly."""
    x, y, w, h = cv2.boundingRect(picture.mask)
    width, height = (max(8, round(side * random.uniform(0.45, 0.85))) for side in (w, h))
    left = max(0, x + round((w - width) * random.uniform(0.3, 0.7)))
    top = max(0, y + round((h - height) * random.uniform(0.15, 0.6)))
    box = np.s_[top : top + height, left : left + width]
    return replace(picture, image=picture.image[box], mask=picture.mask[box])


def on_ground(random: Generator, picture: Picture, ground: Image) -> Picture:
    x, y, w, h = cv2.boundingRect(picture.mask)
    side = round(max(w, h) / random.uniform(0.4, 0.98))
    image, mask = cv2.resize(ground, (side, side)), np.zeros((side, side), np.uint8)
    left, top = (round((side - length) * random.uniform(0.25, 0.75)) for length in (w, h))
    mask[top : top + h, left : left + w] = picture.mask[y : y + h, x : x + w]
    image[mask > 0] = picture.image[picture.mask > 0]
    return replace(picture, image=image, mask=mask)


def on_white(picture: Picture) -> Picture:
    return replace(picture, image=_bytes(np.where(picture.mask[..., None], picture.image, 255)))


def printed(random: Generator, picture: Picture, motif: Picture) -> Picture:
    """With another thing on its front, which must not be taken for it."""
    x, y, w, h = cv2.boundingRect(picture.mask)
    width, height = (max(2, round(side * random.uniform(0.2, 0.42))) for side in (w, h))
    left, top = x + (w - width) // 2, y + round((h - height) * random.uniform(0.25, 0.55))
    box, image = np.s_[top : top + height, left : left + width], picture.image.copy()
    ink = np.maximum(cv2.resize(motif.mask, (width, height)), random.random() < 0.3) * picture.mask[box]
    image[box][ink > 0] = cv2.resize(motif.image, (width, height), interpolation=cv2.INTER_AREA)[ink > 0]
    return replace(picture, image=image)


def _shading(picture: Picture) -> Image:
    grey = picture.image.mean(axis=2, dtype=np.float32) + 25
    return np.clip(grey / np.median(grey[picture.mask > 0]), 0.3, 1.25)[..., None]


def woven(random: Generator, picture: Picture) -> Picture:
    """With stripes or checks."""
    shape = picture.mask.shape
    down, across = np.indices(shape) + 1.5 * np.stack([waves(random, shape, 5) for _ in range(2)])
    turned = (across + 1j * down) * np.exp(1j * (random.normal(0, 0.08) + random.choice([0, 0, np.pi / 2])))
    period_px = cv2.boundingRect(picture.mask)[3] / random.uniform(5, 24) + 2
    bar = random.uniform(-0.2, 0.7)
    one, other = (
        np.clip((np.sin(2 * np.pi * at / period_px) - bar) * 3 + 0.5, 0, 1)
        for at in (turned.imag, turned.real)
    )
    pattern = str(random.choice(["striped", "checked"]))
    dye = (one if pattern == "striped" else (one + other) / 2)[..., None] * picture.mask[..., None]
    dark = picture.image[picture.mask > 0].mean() < 120
    thread = any_paint(random)[0] * 0.4 + 150 * dark
    image = _bytes(picture.image * (1 - dye) + thread * _shading(picture) * dye)
    return replace(picture, image=image, colours=(), pattern=pattern)


def repainted(random: Generator, picture: Picture) -> Picture:
    paint, names = any_paint(random)
    image = np.where(picture.mask[..., None], paint * _shading(picture) ** 0.7, picture.image)
    return replace(picture, image=_bytes(image), colours=names)


def relit(random: Generator, picture: Picture, strength: float = 1) -> Picture:
    warmth, green, gain = random.normal(0, (0.05 * strength, 0.01 * strength, 0.08))
    gains = np.exp(gain + np.array([-warmth, green, warmth]))
    return replace(
        picture, image=_bytes(picture.image * gains + random.normal(0.5, 1.2, 3))
    )  # black is never exact


def circled(random: Generator) -> Picture:
    """A painted disc in a loop, beside something white, in light that the camera has not made up for."""
    paint, names = any_paint(random)
    desk = np.full(3, random.uniform(50, 200)) if random.random() < 0.6 else any_paint(random)[0]
    image, blank = np.full((96, 96, 3), desk), np.zeros((96, 96), np.uint8)
    image[: random.integers(8, 18)] = random.uniform(220, 250)
    mask = cv2.circle(blank.copy(), (48, 48), int(random.integers(14, 30)), 1, -1)
    image[mask > 0] = paint
    warmth = random.uniform(-0.16, 0.25)
    light = np.exp(np.array([-warmth, 0, warmth]) - abs(warmth)) * random.uniform(0.5, 1.1)
    loop = cv2.circle(blank, (48, 48), 32, 255, -1)
    return Picture(np.dstack([_bytes(image * light + random.normal(0, 2, image.shape)), loop]), mask, names)
