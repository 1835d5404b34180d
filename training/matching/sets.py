"""The sets of objects: for each, pictures to teach from and other pictures to ask with."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator

from training.names.augment import circled, find_matte, on_backdrop, through_camera
from training.names.pictures import Picture, find_pictures
from vision.frame import Image
from vision.images import read_image, scaled

MEASURE_ONLY = ("coil", "dreambooth")
_DESK_CLASSES = [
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
]
_HOUSE_CLASSES = [
    "shoe",
    "backpack",
    "hat",
    "headphones",
    "lamp",
    "clock",
    "bowl",
    "glove",
    "toy",
    "phone",
    "umbrella",
    "cushion",
]
_THINGS_OF_A_CLASS = 5
# Model-labelled: the sorts in ETH-80, by the first letters of each object's folder.
_ETH_KINDS = {
    "apple": "7117 767a 91c2 9874 9d35",
    "car": "2bb6 5bdc 9371 941c c2d5",
    "cow": "0320 0a96 cacf e3f5 e498",
    "cup": "5466 5dd0 ba68 bd05 f024",
    "dog": "338d 34e0 64c9 d435 dd83",
    "horse": "09db 0eb6 8897 e0b8 e90e",
    "pear": "46a0 4f16 a8ae afc3 df59",
    "tomato": "074e 0ef8 67ac e0f6 e79b",
}
_ROOM_PX = ((35, 35), (35, 35), (0, 0))


@dataclass(frozen=True, eq=False)
class Item:
    group: str
    """Its set. The parts of `many` are sets of their own, as they come from different sources."""
    name: str
    taught: list[Image]
    asked: list[Image]


def kind_of(group: str, name: str) -> str:
    """Things of one kind are what a person would call by one word: two cartons, two toy cows, two mugs."""
    if group in ("desk", "house"):
        return name.split()[0]
    if group == "many eth80":
        return next((kind for kind, own in _ETH_KINDS.items() if name[:4] in own.split()), group)
    if group == "coil" or (group == "dreambooth" and "plushie" not in name):
        return name
    return group.removeprefix("many ")


def relit(image: Image, random: Generator) -> Image:
    return cv2.convertScaleAbs(scaled(image, random.uniform(0.6, 1.6)), alpha=random.uniform(0.7, 1.3))


def photographed(data: Path, random: Generator) -> Iterator[Item]:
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


def _catalogued(data: Path, labels: list[str]) -> list[Picture]:
    """A few things of each class, which were photographed on white."""
    pictures = [p for p in find_pictures(data) if p.source in ("konkle", "amazon") and p.label in labels]
    matted = [p for p in pictures if find_matte(p.read()) is not None]
    return [p for label in labels for p in [p for p in matted if p.label == label][-_THINGS_OF_A_CLASS:]]


def pictures_in_sets(data: Path) -> set[Path]:
    """The everyday pictures that the synthetic sets are made from, and that the bank must not know."""
    return {picture.path for picture in _catalogued(data, _DESK_CLASSES + _HOUSE_CLASSES)}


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

    for picture in _catalogued(data, _DESK_CLASSES):
        image, elsewhere = picture.read(), surfaces[random.integers(len(surfaces))]
        taught, asked = [seen(image, desk), seen(image, desk)], [seen(image, desk), seen(image, elsewhere)]
        yield Item("desk", f"{picture.label} {picture.path.stem}", taught, asked)


def _about_the_house(data: Path, random: Generator) -> Iterator[Item]:
    """Synthetic: each picture in another room and light, with much of the room in view."""
    pictures = find_pictures(data)
    rooms = [picture for picture in pictures if picture.source in ("door", "intel", "pde")]

    def seen(image: Image) -> Image:
        image = np.pad(
            _from_aside(image, random)[:, :: random.choice([1, -1])], _ROOM_PX, constant_values=255
        )
        room = cv2.resize(rooms[random.integers(len(rooms))].read(), image.shape[1::-1])
        if (matte := find_matte(image)) is not None:
            image = cv2.blendLinear(image, room, matte, 1 - matte)
        return through_camera(image, random)

    for picture in _catalogued(data, _HOUSE_CLASSES):
        views = [seen(picture.read()) for _ in range(4)]
        yield Item("house", f"{picture.label} {picture.path.stem}", views[:2], views[2:])


def find_items(data: Path, seed: int) -> Iterator[Item]:
    yield from photographed(data, np.random.default_rng(seed))
    yield from _on_desks(data, np.random.default_rng(seed + 1))
    yield from _about_the_house(data, np.random.default_rng(seed + 2))
