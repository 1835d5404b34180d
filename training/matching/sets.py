"""The sets of objects: for each, pictures to teach from and other pictures to ask with."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator

from training.names.augment import circled, find_matte, on_backdrop, through_camera
from training.names.pictures import find_pictures
from vision.frame import Image
from vision.images import read_image, scaled

MEASURE_ONLY = ("coil", "dreambooth")
_DESK_CLASSES = (
    "mug",
    "stapler",
    "calculator",
    "keys",
    "pen",
    "scissors",
    "camera",
    "bottle",
    "tape",
    "watch",
)
_DESK_THINGS_OF_A_CLASS, _HOUSE_THINGS = 6, 30
_ROOM_PX = ((35, 35), (35, 35), (0, 0))


@dataclass(frozen=True, eq=False)
class Item:
    group: str
    """Its set. The parts of `many` are sets of their own, as they come from different sources."""
    name: str
    taught: list[Image]
    asked: list[Image]


def relit(image: Image, random: Generator) -> Image:
    return cv2.convertScaleAbs(scaled(image, random.uniform(0.6, 1.6)), alpha=random.uniform(0.7, 1.3))


def _photographed(data: Path, random: Generator) -> Iterator[Item]:
    """Teach from the even pictures, and ask about the odd ones."""
    for folder in sorted(path for path in data.glob("objects/*/*") if path.is_dir()):
        files, group = sorted(folder.iterdir()), folder.parent.name
        asked = [relit(read_image(file), random) for file in files[1::2][:5]]
        group = f"many {folder.name.rpartition('_')[2]}" if group == "many" else group
        yield Item(group, folder.name, [read_image(file) for file in files[::2][:10]], asked)


def _from_aside(image: Image, random: Generator) -> Image:
    size = np.array(image.shape[1::-1])
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    moved = np.abs(corners - random.uniform(0, 0.25, (4, 2)))
    warp = cv2.getPerspectiveTransform((corners * size).astype(np.float32), (moved * size).astype(np.float32))
    return cv2.warpPerspective(image, warp, size.tolist(), borderValue=(255, 255, 255))


def _on_desks(data: Path, random: Generator) -> Iterator[Item]:
    """Synthetic: catalogue things, all circled on one desk, and asked about there and elsewhere."""
    pictures = find_pictures(data)
    surfaces = [p.read() for p in pictures if p.label == "nothing" and p.source in ("pen", "snack", "door")]
    desk = surfaces[random.integers(len(surfaces))]

    def seen(image: Image, backdrop: Image) -> Image:
        image = _from_aside(image, random)
        matte = find_matte(image)
        if matte is not None:
            image = on_backdrop(image, matte, backdrop, random.normal(0, 25), random)
        return circled(cv2.convertScaleAbs(image, alpha=random.uniform(0.75, 1.2)), random)

    for label in _DESK_CLASSES:
        own = [p for p in pictures if (p.label, p.source) == (label, "konkle")]
        for picture in [p for p in own if find_matte(p.read()) is not None][:_DESK_THINGS_OF_A_CLASS]:
            image, elsewhere = picture.read(), surfaces[random.integers(len(surfaces))]
            taught = [seen(image, desk) for _ in range(2)]
            yield Item(
                "desk", f"{label} {picture.path.stem}", taught, [seen(image, desk), seen(image, elsewhere)]
            )


def _about_the_house(data: Path, random: Generator) -> Iterator[Item]:
    """Synthetic: unlike things, each picture in another room and light, with much of the room in view."""
    pictures = find_pictures(data)
    rooms = [picture for picture in pictures if picture.source in ("door", "intel", "pde")]
    own = {picture.label: picture for picture in pictures if picture.source == "konkle"}

    def seen(image: Image) -> Image:
        image = np.pad(
            _from_aside(image, random)[:, :: random.choice([1, -1])], _ROOM_PX, constant_values=255
        )
        room = cv2.resize(rooms[random.integers(len(rooms))].read(), image.shape[1::-1])
        if (matte := find_matte(image)) is not None:
            image = cv2.blendLinear(image, room, matte, 1 - matte)
        return through_camera(image, random)

    labels = [label for label in sorted(own) if find_matte(own[label].read()) is not None]
    for label in random.permutation(labels)[:_HOUSE_THINGS].tolist():
        views = [seen(own[label].read()) for _ in range(4)]
        yield Item("house", label, views[:2], views[2:])


def find_items(data: Path, seed: int) -> Iterator[Item]:
    random = np.random.default_rng(seed)
    yield from _photographed(data, random)
    yield from _on_desks(data, random)
    yield from _about_the_house(data, np.random.default_rng(seed + 1))
