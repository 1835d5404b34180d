"""Good pictures of the kinds that are asked about: rooms, things, print and plain cloth."""

import string
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator

from vision.frame import Image
from vision.images import read_image, without_alpha
from vision.quality.faults import halved
from vision.quality.measures import SIDE_PX, resized

_LETTERS = list(string.ascii_letters + string.digits + " " * 12)


def waves(random: Generator, shape: tuple[int, ...], count: int) -> Image:
    """A smooth random plane, with about `count` rises each way and a spread near 1."""
    coarse = random.normal(size=(count, count)).astype(np.float32)
    return cv2.resize(coarse, shape[1::-1], interpolation=cv2.INTER_CUBIC)


def cropped(random: Generator, image: Image, least_share: float, most_share: float = 1) -> Image:
    height, width = (round(side * random.uniform(least_share, most_share)) for side in image.shape[:2])
    top, left = random.integers(image.shape[0] - height + 1), random.integers(image.shape[1] - width + 1)
    return image[top : top + height, left : left + width]


def _paint(random: Generator) -> Image:
    return random.uniform(35, 240) * (1 - random.uniform(0, 1, 3) * random.choice([0.1, 0.4, 0.9]))


def cloth(random: Generator) -> Image:
    """A plain surface that fills the picture, with more or less of a weave and of folds."""
    shape = SIDE_PX * 3 // 4, SIDE_PX
    weave = random.normal(0, random.uniform(0, 0.06) * random.choice([0.15, 1]), shape)
    folds = np.abs(waves(random, shape, int(random.integers(3, 9)))) ** 0.5 * random.uniform(0, 0.14)
    paint = _paint(random)
    if random.random() < 0.35:  # red and pink cloth is what a finger on the lens is most like
        paint = np.array([*random.uniform(0.05, 0.7) * random.uniform(0.8, 1.2, 2), 1]) * random.uniform(
            100, 270
        )
    return np.clip(paint * (1 + weave - folds)[..., None], 0, 255).astype(np.uint8)


def garment(random: Generator) -> Image:
    """Cloth from close by, perhaps with a badge, and with some ground showing beside it."""
    image = cloth(random)
    if random.random() < 0.5:
        origin, ink = random.integers(20, 170, 2).tolist(), _paint(random).tolist()
        cv2.putText(image, "".join(random.choice(_LETTERS, 3)), origin, 0, random.uniform(0.3, 1), ink, 1)
    ground = 255 if random.random() < 0.5 else _paint(random)
    for _ in range(random.integers(3)):
        edge = random.uniform(0, 35) + 8 * waves(random, image.shape, 3)[0]
        image[np.arange(len(image))[:, None] < edge] = ground
        image = image[::-1].copy()
    return cv2.GaussianBlur(image, (0, 0), random.uniform(0.3, 0.8))


def _print(random: Generator) -> Image:
    """A scanned page, or a label of any colour."""
    paper = np.full(3, 255.0) if random.random() < 0.4 else _paint(random)
    ink = paper * random.uniform(0, 0.6) if paper.mean() > 100 else paper + random.uniform(80, 200)
    page = np.full((512, random.choice([224, 384, 512]), 3), paper, np.uint8)
    size = float(np.exp(random.uniform(-1.4, 0.7)))
    for y in np.arange(random.uniform(30, 200), random.uniform(330, 512), size * random.uniform(32, 70)):
        words = "".join(random.choice(_LETTERS, random.integers(5, 50)))
        origin = int(random.integers(10, 90)), int(y)
        cv2.putText(page, words, origin, 0, size, ink.tolist(), 1 + int(size * 1.5), cv2.LINE_AA)
    margin = int(random.choice([0, 0, 100, 300]))
    return cv2.copyMakeBorder(page, margin, margin, margin, margin, cv2.BORDER_CONSTANT, value=paper.tolist())


class Scenes:
    def __init__(self, data: Path) -> None:
        self._things = [
            path for path in sorted(data.glob("things/*/*.webp")) if path.parent.name != "nothing"
        ]
        self._rooms = sorted(data.glob("hands/*/*.webp"))

    def any(self, random: Generator) -> Image:
        """A picture with something in it, at the size that is measured."""
        kind = random.choice(["thing", "room", "print", "on plain ground"], p=[0.45, 0.27, 0.18, 0.1])
        if kind == "print":
            return halved(resized(_print(random), 2 * SIDE_PX))
        paths = self._rooms if kind == "room" else self._things
        image = without_alpha(read_image(paths[random.integers(len(paths))]))
        if kind == "on plain ground":
            ground, side = cloth(random), int(random.integers(40, 190))
            if random.random() < 0.25:
                ground[:] = random.integers(35)
            top, left = (random.integers(length - side) for length in ground.shape[:2])
            outline = cv2.circle(np.zeros((side, side), np.uint8), (side // 2, side // 2), side // 2, 1, -1)
            thing = cv2.resize(image if random.random() < 0.7 else cloth(random), (side, side))
            cv2.copyTo(thing, outline, ground[top : top + side, left : left + side])
            return ground
        image = cropped(random, image, 0.6 if kind == "room" else 0.85)
        return halved(resized(image, 2 * min(SIDE_PX, max(image.shape))))
