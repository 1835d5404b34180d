"""Draws what gets mistaken for a finger: wood, clutter, pointed things and faces."""

import cv2
import numpy as np

from training.picture import STORED_FINGER_PX, Picture
from vision.frame import Image

_SIDE = 288
_FINGER = STORED_FINGER_PX


def _noise(random: np.random.Generator, rows: int, columns: int) -> Image:
    coarse = random.normal(size=(rows, columns)).astype(np.float32)
    return cv2.resize(coarse, (_SIDE, _SIDE), interpolation=cv2.INTER_CUBIC)[..., None]


def _colour(random: np.random.Generator, skin: Image, skin_share: float) -> list[float]:
    if random.random() < skin_share:
        return skin[random.integers(len(skin))].astype(float).tolist()
    grey = random.uniform(10, 245)
    return np.clip(grey + random.normal(0, random.choice([8, 60]), 3), 0, 255).tolist()


def _wood(random: np.random.Generator, skin: Image) -> Image:
    grain = 0.07 * _noise(random, 5, int(random.integers(20, 140))) + 0.05 * _noise(random, 3, 9)
    return np.clip(
        np.array(_colour(random, skin, 0.8)) * (1 + random.uniform(0.3, 2) * grain), 0, 255
    ).astype(np.uint8)


def _draw_thing(random: np.random.Generator, image: Image, colour: list[float]) -> None:
    centre = random.uniform(0, _SIDE, 2)
    size = 5 / random.uniform(0.04, 1)  # many small things and few large, as in photos
    angle = random.choice([0, 90, random.uniform(0, 180)])
    along = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))]) * random.choice([-1, 1])
    across = np.array([-along[1], along[0]])
    kind = random.integers(4)
    if kind == 0:
        cv2.ellipse(
            image,
            (tuple(centre), (2 * size, 2 * size * random.uniform(0.25, 1)), angle),
            colour,
            -1,
            cv2.LINE_AA,
        )
        return
    if kind == 1:
        corners = cv2.boxPoints((tuple(centre), (3 * size, 3 * size * random.uniform(0.1, 1)), angle))
    elif kind == 2:
        corners = centre + random.normal(0, size, (random.integers(3, 6), 2))
    else:  # a pen: as wide as a finger, but its end is sharp or square
        half, length = random.uniform(0.1, 0.6) * _FINGER, random.uniform(3, 12) * _FINGER
        point = random.choice([0, 3, 5]) * half
        outline = ((-point, 0), (0, half), (length, half), (length, -half), (0, -half))
        corners = np.array([centre + along * far + across * side for far, side in outline])
    cv2.fillPoly(image, [corners.astype(np.int32)], colour, cv2.LINE_AA)


def _draw_face(random: np.random.Generator, image: Image, skin: Image) -> None:
    tone = np.array(_colour(random, skin, 1))
    hair = random.uniform(5, 70) * np.array([0.8, 0.9, 1.1])
    radius = random.uniform(2, 5) * _FINGER

    def oval(x: float, y: float, w: float, h: float, colour: Image, filled: bool = True) -> None:
        centre = _SIDE / 2 + radius * (np.array([x, y]) + random.normal(0, 0.03, 2))
        axes = 2 * radius * np.array([w, h]) * random.uniform(0.85, 1.15, 2)
        cv2.ellipse(image, (tuple(centre), tuple(axes), 0), colour.tolist(), -1 if filled else 2, cv2.LINE_AA)

    oval(0, 2.7, 2.3, 1.3, np.array(_colour(random, skin, 0)))
    oval(0, random.uniform(-0.4, 0.3), 1.2, random.uniform(1.2, 1.9), hair)
    oval(0, 1.3, 0.5, 0.8, tone * 0.8)
    oval(0, 0.1, 0.95, 1.25, tone)
    oval(0.05, 0.35, 0.22, 0.18, tone * 0.7)
    oval(0, 0.1, 0.12, 0.33, tone * 1.15)
    oval(0, 0.75, 0.33, 0.09, tone * [0.6, 0.55, 0.8])
    glasses = random.random() < 0.4
    for side in (-1, 1):
        oval(side, 0.1, 0.13, 0.28, tone * 0.9)
        oval(side * 0.42, -0.15, 0.18, 0.08, hair)
        oval(side * 0.42, -0.38, 0.25, 0.05, hair)
        if glasses:
            oval(side * 0.42, -0.12, 0.33, 0.26, hair, filled=False)


def drawn_scenery(random: np.random.Generator, skin: Image) -> Picture:
    """A hand-free picture. `skin` holds `(n, 3)` skin colours, which things here borrow."""
    image = _wood(random, skin)
    for _ in range(random.choice([0, 6, 25, 120])):
        _draw_thing(random, image, _colour(random, skin, 0.25))
    if random.random() < 0.2:
        _draw_face(random, image, skin)
    light = 1 + 0.12 * _noise(random, 4, 4) + random.uniform(0, 0.07) * _noise(random, 40, 40)
    lit = np.clip(image * light, 0, 255).astype(np.uint8)
    return Picture(lit, _FINGER, mask=np.zeros((_SIDE, _SIDE), np.uint8), scene="drawn")
