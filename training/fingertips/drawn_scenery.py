"""Draws what gets mistaken for a finger: wood, clutter, pointed things, print and full shelves."""

from collections.abc import Sequence

import cv2
import numpy as np

from training.fingertips.picture import Picture
from vision.frame import Image

_SIDE = 288
_FINGER = 12.0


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


def _draw_print(random: np.random.Generator, image: Image) -> None:
    paper = random.uniform(150, 250) + random.normal(0, 8, 3)
    image[random.choice([0, int(random.integers(_SIDE // 2))]) :] = np.clip(paper, 0, 255)
    size, ink = 0.3 * 6 ** random.random(), random.uniform(0, 90, 3).tolist()
    for y in range(0, _SIDE, round(size * random.uniform(30, 60))):
        line = "".join(random.choice(list("etaoinshrdlucmpg   TA15"), 70))
        cv2.putText(image, line, (0, y), int(random.choice([0, 2, 3])), size, ink, 1 + int(size), cv2.LINE_AA)


def shelves(random: np.random.Generator, things: Sequence[Picture]) -> Picture:
    """Rows of photographed things, each several times over, as in a shop."""
    rows: list[Image] = []
    while sum(map(len, rows)) < _SIDE:
        height = int(random.integers(14, 70))
        goods: list[Image] = []
        while sum(each.shape[1] for each in goods) < _SIDE:
            size = round(height * random.uniform(0.3, 1)), height
            thing = cv2.resize(
                things[int(random.integers(len(things)))].image, size, interpolation=cv2.INTER_AREA
            )
            goods += [cv2.convertScaleAbs(thing, alpha=random.uniform(0.5, 1.2))] * random.integers(1, 5)
        board = np.full((random.integers(1, 9), _SIDE, 3), random.integers(20, 250), np.uint8)
        rows += [np.hstack(goods)[:, :_SIDE], board]
    return Picture(np.vstack(rows), _FINGER, scene="drawn")


def drawn_scenery(random: np.random.Generator, skin: Image) -> Picture:
    """A hand-free picture. `skin` holds `(n, 3)` skin colours, which things here borrow."""
    image = _wood(random, skin)
    if random.random() < 0.25:
        _draw_print(random, image)
    for _ in range(random.choice([0, 0, 6, 25])):
        _draw_thing(random, image, _colour(random, skin, 0.25))
    light = 1 + 0.12 * _noise(random, 4, 4) + random.uniform(0, 0.07) * _noise(random, 40, 40)
    lit = np.clip(image * light, 0, 255).astype(np.uint8)
    return Picture(lit, _FINGER, mask=np.zeros((_SIDE, _SIDE), np.uint8), scene="drawn")
