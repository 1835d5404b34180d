"""Hard negatives: photographed animals, food and tools, whose legs and ends are much like fingers."""

from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np

from training.augment import blended
from training.picture import STORED_FINGER_PX, Picture
from vision.frame import Image

DEBIAN_STAMPS = Path("/usr/share/tuxpaint/stamps")
_SIDE = 256
_WITH_HANDS_OR_PLAIN = ("alphabets", "math", "hand.png", "glove", "fireman", "mermaid", "grannysmith")


def cut_outs(folder: Path) -> list[Image]:
    """The BGRA pictures of Debian's package tuxpaint-stamps-default."""
    paths = [p for p in sorted(folder.rglob("*.png")) if not any(w in str(p) for w in _WITH_HANDS_OR_PLAIN)]
    images = [cv2.imread(str(path), cv2.IMREAD_UNCHANGED) for path in paths]
    return [i for i in images if i is not None and i.shape[2:] == (4,) and i.dtype == np.uint8]


def things_on_scenery(
    random: np.random.Generator, things: Sequence[Image], scenery: Sequence[Picture]
) -> Picture:
    image = cv2.resize(scenery[int(random.integers(len(scenery)))].image, (_SIDE, _SIDE))
    if random.random() < 0.5:  # out of focus, as behind a thing that is being photographed
        image = cv2.GaussianBlur(image, (0, 0), random.uniform(2, 12))
    for _ in range(random.integers(2, 6)):
        thing = things[int(random.integers(len(things)))]
        zoom = min(1.5, random.uniform(70, 330) / max(thing.shape))
        thing = cv2.resize(thing, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
        corner = random.uniform(0.2, 0.8, 2) * _SIDE - np.array(thing.shape[1::-1]) / 2
        placed = cv2.warpAffine(thing, np.column_stack([np.eye(2), corner.round()]), (_SIDE, _SIDE))
        image = blended(image, np.ascontiguousarray(placed[..., :3]), placed[..., 3])
    return Picture(image, STORED_FINGER_PX, mask=np.zeros((_SIDE, _SIDE), np.uint8), scene="things")
