"""The labelled pictures, and which sources train, tune and test."""

from dataclasses import dataclass
from pathlib import Path

import cv2

from vision.frame import Image
from vision.recognition.everyday import BARE, UNNAMED, categories

# Pictures of one source resemble each other, so whole sources are set aside.
TUNING_SOURCES = frozenset({"c101", "epicure", "pde", "recycle", "ewnet"})
TEST_SOURCES = frozenset({"cocomini", "c256", "desk", "ecoera", "lvis", "pacs", "rawdesk", "sizes", "books"})
SCENE_SOURCES = frozenset({"coco", "cocomini"})  # boxes cut from cluttered scenes, as loops are
_TUNING_SCENE_STEP = 4  # only two sources are scenes, so every fourth picture of the larger tunes the loops
_RENAMED = {
    "key ring": "keys",
    "remote": "remote control",
    "traffic sign": "sign",
    "nothing": BARE,
    "other": UNNAMED,
}
_INDICES = {category.name: index for index, category in enumerate(categories())}


@dataclass(frozen=True)
class Picture:
    path: Path

    @property
    def label(self) -> str:
        return self.path.parent.name.replace("_", " ")

    @property
    def category(self) -> int:
        if (name := _RENAMED.get(self.label, self.label)) not in _INDICES:
            raise SystemExit(f"The name {name!r} is unknown. Add it to assets/everyday-names.toml.")
        return _INDICES[name]

    @property
    def source(self) -> str:
        return self.path.stem.rpartition("_")[0]

    @property
    def part(self) -> str:
        """One of "training", "tuning" and "test"."""
        number = int(self.path.stem.rpartition("_")[2])
        if self.source in TUNING_SOURCES or (self.source == "coco" and number % _TUNING_SCENE_STEP == 0):
            return "tuning"
        return "test" if self.source in TEST_SOURCES else "training"

    def read(self) -> Image:
        if (image := cv2.imread(str(self.path))) is None:
            raise SystemExit(f"Cannot read {self.path}. Replace or remove it.")
        return image


def find_pictures(data: Path) -> list[Picture]:
    return [Picture(path) for path in sorted(data.glob("things/*/*.webp"))]
