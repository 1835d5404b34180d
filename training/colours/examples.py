"""The pictures that the rules are fitted on, with what the network sees in each."""

import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator

from training.colours import variants
from training.colours.pictures import Picture, labelled_pictures, masked
from training.quality.scenes import cloth
from vision.colour.thing import describe_cells
from vision.colour.view import view_of
from vision.frame import Image
from vision.images import read_image

_PARTS = 5
_UNLABELLED = 350
# Rows of print, keys and shelves are not what people mean by a pattern.
_NEVER_PATTERNED = (
    "receipt paper book keyboard calculator remote laptop carton packet bottle banknote bookcase"
)


@dataclass(frozen=True)
class Example:
    picture: Picture
    kind: str
    cells: Image

    @property
    def part(self) -> int:
        """All that is made from one picture is in one part."""
        return zlib.crc32(self.picture.name.encode()) % _PARTS


def _pictures(data: Path, random: Generator) -> Iterator[tuple[Picture, str]]:
    def some(paths: list[Path], count: int) -> list[Path]:
        return [paths[index] for index in random.permutation(len(paths))[:count]]

    def ground() -> Image:
        return cloth(random) if random.random() < 0.25 else read_image(some(grounds, 1)[0])

    grounds = sorted(data.glob("things/nothing/*")) + sorted(data.glob("hands/*/*.webp"))[::6]
    motifs = [masked(path) for path in some(sorted(data.glob("things/*/konkle_*")), _UNLABELLED)]
    motifs = [motif for motif in motifs if motif.mask.any()]
    for motif in motifs:
        yield variants.on_ground(random, motif, ground()), "moved"
    for path in some(
        sorted(p for name in _NEVER_PATTERNED.split() for p in data.glob(f"things/{name}/*")), 200
    ):
        yield masked(path, pattern="plain"), "print"
    for _ in range(60):
        image = cloth(random)
        yield Picture(image, np.ones(image.shape[:2], np.uint8), pattern="plain"), "close"
    for picture in labelled_pictures(data):
        yield picture, "whole"
        if not picture.mask.any():
            continue
        flipped = replace(picture, image=cv2.flip(picture.image, 1), mask=cv2.flip(picture.mask, 1))
        yield variants.closer(random, flipped), "close"
        yield variants.on_ground(random, flipped, ground()), "moved"
        if picture.pattern == "plain" and "clothing" in picture.name:
            shirt = variants.printed(random, picture, motifs[random.integers(len(motifs))])
            yield (
                variants.closer(random, variants.on_white(shirt) if random.random() < 0.6 else shirt),
                "close",
            )
            other = variants.woven(random, picture) if random.random() < 0.7 else shirt
            yield variants.closer(random, other) if random.random() < 0.4 else other, "altered"
        elif picture.pattern not in ("", "plain"):
            yield variants.closer(random, picture), "close"
            yield flipped, "altered"


def make_examples(data: Path, random: Generator) -> list[Example]:
    return [
        Example(picture, kind, describe_cells(view_of(picture.image)).astype(np.float16))
        for picture, kind in _pictures(data, random)
    ]
