"""Composes rooms with things in them, some taught and some not.

Covers, cartons and toys are taught from some photos and pasted from others. Things on white have one photo,
which is bent, tilted and relit. Untaught twins are another of the same class, or a cover with a part changed.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from vision.frame import Box, Image
from vision.images import read_image, scaled

Random = np.random.Generator
SCENE_SIZE, SCENES_A_HOUSEHOLD = (960, 640), 4
_PARTLY_HIDDEN = 0.3  # of the things, by something in front
_CLASSES = (
    "salt_shaker game_controller jug bag nail_polish can scissors knife hairbrush razor padlock telephone "
    "glove candle binder key_ring spoon toothpaste keys tape torch lipstick bowl grater hammer camera watch "
    "stapler calculator mug headphones pen shoe teddy_bear"
)


@dataclass(frozen=True, eq=False)
class Thing:
    views: list[Image]
    looks: list[Image]
    """BGRA pictures to paste."""
    twin: Image
    kind: str


@dataclass(frozen=True, eq=False)
class Household:
    things: list[Thing]
    scenes: list[tuple[Image, dict[int, Box]]]
    """Each picture, with the boxes of the things that are in it."""


def _masked(pixels: Image, mask: Image) -> Image:
    mask = cv2.morphologyEx(mask.astype(np.uint8) * 255, cv2.MORPH_CLOSE, np.ones((5, 5), np.uint8))
    mask = cv2.GaussianBlur(cv2.erode(mask, np.ones((2, 2), np.uint8)), (3, 3), 0)
    return Box(*cv2.boundingRect(mask)).crop(np.dstack([pixels, mask]))


def _off_white(path: Path) -> Image:
    pixels = read_image(path)
    return _masked(pixels, pixels.min(axis=2) < 238)


def _off_blue(path: Path) -> Image:
    pixels = read_image(path)
    return _masked(pixels, cv2.medianBlur(cv2.subtract(pixels[..., 0], pixels[..., 2]), 5) < 25)


def _middle(path: Path, width: float = 1.0, height: float = 1.0) -> Image:
    pixels = cv2.cvtColor(read_image(path), cv2.COLOR_BGR2BGRA)
    rows, columns = pixels.shape[:2]
    top, left = round(rows * (1 - height) / 2), round(columns * (1 - width) / 2)
    return pixels[top : rows - top, left : columns - left]


def _paste(scene: Image, thing: Image, centre: Image, size_px: float, angle: float, random: Random) -> Box:
    """Lay a BGRA thing on the scene, tilted and unevenly lit."""
    thing = scaled(thing, size_px / (thing.shape[0] * thing.shape[1]) ** 0.5)
    rows, columns = thing.shape[:2]
    light = cv2.resize(random.uniform(0.65, 1.15, (3, 3)), (columns, rows), interpolation=cv2.INTER_CUBIC)
    thing = np.dstack([np.clip(thing[..., :3] * light[..., None], 0, 255).astype(np.uint8), thing[..., 3]])
    corners = np.array([(0, 0), (columns, 0), (columns, rows), (0, rows)], np.float32)
    laid = (corners - corners[2] / 2) * random.uniform(0.85, 1.15, (4, 2))
    laid = laid @ cv2.getRotationMatrix2D((0, 0), angle, 1)[:, :2] * (1, random.uniform(0.6, 1)) + centre
    warp = cv2.getPerspectiveTransform(corners, laid.astype(np.float32))
    thing = cv2.warpPerspective(thing, warp, scene.shape[1::-1])
    box = Box(*cv2.boundingRect(thing[..., 3].copy()))
    cover = box.crop(thing)[..., 3:] / np.float32(255)
    box.crop(scene)[:] = box.crop(scene) * (1 - cover) + box.crop(thing)[..., :3] * cover
    return box


def _photographed(scene: Image, random: Random) -> Image:
    warmth = random.normal(0.03, 0.09)
    gains = random.uniform(0.6, 1.1) * np.exp([-warmth, 0, warmth])
    scene = cv2.GaussianBlur(cv2.transform(scene, np.diag(gains)), (0, 0), random.uniform(0.4, 1.2))
    return np.asarray(cv2.imdecode(cv2.imencode(".jpg", scene, (cv2.IMWRITE_JPEG_QUALITY, 75))[1], 1))


def _view(thing: Image, ground: Image, random: Random) -> Image:
    view = cv2.resize(ground, (420, 420))
    x, y, w, h = _paste(
        view,
        thing,
        np.array([210, 210]),
        300 * (min(thing.shape[:2]) / max(thing.shape[:2])) ** 0.5,
        0,
        random,
    )
    margin = int(random.uniform(4, 30))
    return Box(x - margin, y - margin, w + 2 * margin, h + 2 * margin).clipped((420, 420)).crop(view)


def _things(data: Path, ground: Image, random: Random) -> Iterator[Thing]:
    def some(pattern: str, count: int, folder: Path = data) -> list[Path]:
        paths = sorted(folder.glob(pattern))
        return [paths[index] for index in random.permutation(len(paths))[:count]]

    for name in random.choice(_CLASSES.split(), 4, replace=False):
        thing, twin = map(_off_white, some(f"things/{name}/konkle*", 2))
        yield Thing([_view(thing, ground, random)], [thing], twin, "on white")
    toy, other = some("objects/many/*_eth80", 2)
    sides = [_off_blue(path) for path in some("*", 6, toy)]
    yield Thing(
        [_view(side, ground, random) for side in sides[:2]], sides[2:], _off_blue(other / "0.webp"), "toy"
    )
    film, other = some("objects/many/*_dvd", 2)
    photos = [_middle(film / f"{number}.webp", 0.9, 0.9) for number in range(4)]
    twin = photos[random.integers(4)].copy()
    twin[..., :3] = twin[..., [2, 0, 1]]
    rows = len(twin) * 2 // 5
    twin[-rows:] = cv2.resize(_middle(other / "0.webp", 0.9, 0.9), twin.shape[1::-1])[-rows:]
    yield Thing([read_image(film / "4.webp")], photos, twin, "cover")
    cartons = sorted(data.glob("objects/grocery/*/"))  # neighbours in this order are of one brand
    first = random.integers(len(cartons) - 1)
    own, neighbour = (
        [_middle(path, 0.6, 0.9) for path in some("*", 6, cartons[first + step])] for step in (0, 1)
    )
    yield Thing([view[..., :3].copy() for view in own[:2]], own[2:], neighbour[0], "carton")


def household(data: Path, seed: int) -> Household:
    """Each thing is in half the scenes, and its untaught twin in half the rest."""
    random, rooms = np.random.default_rng(seed), sorted(data.glob("hands/backdrop-rooms/*.webp"))
    grounds = sorted(data.glob("things/nothing/*"))
    ground = read_image(grounds[random.integers(len(grounds))])
    clutter = sorted(data.glob("things/other/konkle*"))
    things = list(_things(data, ground, random))
    turns = [random.permutation(SCENES_A_HOUSEHOLD) for _ in things]
    scenes = []
    for number in range(SCENES_A_HOUSEHOLD):
        others = grounds if number == 1 else rooms
        backdrop = read_image(others[random.integers(len(others))]) if number else ground
        scene, boxes = cv2.resize(backdrop, SCENE_SIZE, interpolation=cv2.INTER_CUBIC), {}
        spots = random.permutation([(x, y) for x in (140, 370, 590, 820) for y in (170, 470)])
        for index, thing in enumerate(things):
            if (turn := turns[index][number]) == 3:
                continue
            look = thing.twin if turn == 2 else thing.looks[number % len(thing.looks)]
            size = np.exp(
                random.uniform(*np.log((75, 200) if thing.kind in ("on white", "toy") else (150, 280)))
            )
            angle = random.uniform(0, 360) if random.random() < 0.5 else random.normal(0, 10)
            box = _paste(scene, look, spots[index] + random.uniform(-25, 25, 2), size, angle, random)
            if random.random() < _PARTLY_HIDDEN:
                side = np.array(box.centre) + np.array((box.w * random.choice((-0.38, 0.38)), 0.1 * box.h))
                _paste(
                    scene, _off_white(clutter[random.integers(len(clutter))]), side, 0.75 * size, 0, random
                )
            if turn < 2:
                boxes[index] = box
        scenes.append((_photographed(scene, random), boxes))
    return Household(things, scenes)
