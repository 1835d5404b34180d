"""The marks on a strip, found without the network, so that what it read can be checked against them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import cv2
import numpy as np

from vision.frame import Image

INK_HEIGHT_PX = 72
_CLEAN_SEPARATION = 0.72  # the share of the variance that two levels explain on plain print
_POINT_SIZES = (0.05, 0.32)  # of the figures' height


class Mark(NamedTuple):
    """The box of a patch of ink, in the strip's pixels."""

    left: int
    top: int
    right: int
    bottom: int
    area: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    def joined(self, other: "Mark") -> "Mark":
        left, top = min(self.left, other.left), min(self.top, other.top)
        right, bottom = max(self.right, other.right), max(self.bottom, other.bottom)
        return Mark(left, top, right, bottom, self.area + other.area)


def levels(grey: Image, *percents: float) -> list[int]:
    """Percentiles of eight-bit values, by counting them, which is many times quicker than sorting."""
    counts = np.cumsum(cv2.calcHist([np.atleast_2d(grey)], [0], None, [256], [0, 256]))
    return [int(np.searchsorted(counts, max(percent / 100 * counts[-1], 1))) for percent in percents]


def darkness(strip: Image) -> Image:
    """How much each pixel differs from the ground round it, whether the print is dark or light."""
    sample = strip[::2, ::2].reshape(-1, 3).astype(np.float32)
    axis = cv2.PCACompute(sample, np.empty(0), maxComponents=1)[1][0]  # red on green has no contrast in grey
    weights = axis / np.abs(axis).sum()
    grey = cv2.transform(strip, np.array([[*weights, -255 * weights.clip(max=0).sum()]]))
    height = len(grey)
    middle = grey[height // 5 : -(height // 5)]
    (rim,) = levels(np.concatenate([grey[: height // 8], grey[-(height // 8) :]]), 50)
    low, lower, higher, high = levels(middle, 3, 27, 73, 97)
    # The rim may be a display's frame. Where most of the middle is on one side, that is the ground.
    ground = lower if 2 * lower > low + high else higher if 2 * higher < low + high else rim
    kind = cv2.MORPH_BLACKHAT if ground - low > high - ground else cv2.MORPH_TOPHAT
    return cv2.morphologyEx(grey, kind, np.ones((height // 2 | 1,) * 2, np.uint8))


def evened(strip: Image, softness: float = 0.0) -> Image:
    """Black on white at full contrast. `softness`, a share of the height, blurs; below zero it sharpens."""
    dark: Image = darkness(strip).astype(np.float32)
    if softness > 0:
        dark = cv2.GaussianBlur(dark, (0, 0), softness * len(strip))
    ground, full = np.percentile(dark, (35, 97))
    grey = (245 - 235 * ((dark - ground) / max(full - ground, 4)).clip(0, 1)).astype(np.uint8)
    if softness < 0:
        grey = cv2.addWeighted(grey, 2.5, cv2.GaussianBlur(grey, (0, 0), -softness * len(strip)), -1.5, 0)
    return cv2.cvtColor(grey, cv2.COLOR_GRAY2BGR)


@dataclass(frozen=True, eq=False)
class Ink:
    """A strip in black and white."""

    dark: Image
    mask: Image
    marks: list[Mark]
    """From left to right, without those of the lines above and below."""

    @classmethod
    def of(cls, strip: Image) -> "Ink":
        dark = darkness(strip)
        _, mask = cv2.threshold(dark, 0, 1, cv2.THRESH_OTSU)
        _, labels, boxes, _ = cv2.connectedComponentsWithStats(mask)
        height, marks, kept = len(mask), [], np.zeros(len(boxes), np.uint8)
        for label, (x, y, w, h, area) in enumerate(boxes.tolist()):
            neighbour = (y == 0 and h < 0.4 * height) or (y + h == height and h < 0.4 * height)
            if label and area >= 4 and not neighbour:
                marks.append(Mark(x, y, x + w, y + h, area))
                kept[label] = 1
        return cls(dark, kept[labels], sorted(marks))

    @property
    def width(self) -> int:
        return self.mask.shape[1]

    @cached_property
    def band(self) -> tuple[int, int]:
        """The top and the bottom of the letters."""
        rows = np.cumsum(self.mask.sum(axis=1))
        top, bottom = np.searchsorted(rows, np.array([0.015, 0.985]) * rows[-1])
        return int(top), int(max(bottom + 1, top + 4))

    @property
    def size(self) -> int:
        return self.band[1] - self.band[0]

    @cached_property
    def letters(self) -> list[Mark]:
        """Marks that lie over one another, taken together."""
        letters: list[Mark] = []
        for mark in self.marks:
            if letters and letters[-1].right - mark.left > 0.3 * min(mark.width, letters[-1].width):
                letters[-1] = letters[-1].joined(mark)
            else:
                letters.append(mark)
        return letters

    @cached_property
    def clean(self) -> bool:
        """Whether this is print on a plain ground, so that its marks mean something."""
        dark = self.dark[self.band[0] : self.band[1]].astype(np.float32)
        inked = self.mask[self.band[0] : self.band[1]] > 0
        if not 0.02 < inked.mean() < 0.75:
            return False
        between = inked.mean() * (1 - inked.mean()) * (dark[inked].mean() - dark[~inked].mean()) ** 2
        return bool(between > _CLEAN_SEPARATION * dark.var())

    @property
    def stands_alone(self) -> bool:
        """Whether there are several marks with plain ground all round them."""
        inner = [
            m for m in self.marks if min(m.left, m.top, self.width - m.right, len(self.mask) - m.bottom) > 0
        ]
        return self.clean and len(inner) >= 2 and sum(mark.area for mark in inner) > 0.8 * self.mask.sum()

    @property
    def evenly_spaced(self) -> bool:
        """Whether no two letters are far enough apart to have had a point between them."""
        pitches = np.diff([letter.x for letter in self.letters])
        return not len(pitches) or pitches.max() < min(1.25 * pitches.min(), self.size)

    @cached_property
    def blur(self) -> float:
        """The width of the letters' edges, as a share of their height."""
        dark = self.dark[min(self.band[0], len(self.dark) - 4) : self.band[1]]
        steps = cv2.absdiff(dark[2:], dark[:-2]), cv2.absdiff(dark[:, 2:], dark[:, :-2])
        steepest = min(levels(step, 99)[0] for step in steps) / 2
        low, high = levels(dark, 5, 99)
        return (high - low) / max(steepest, 0.1) / self.size

    @cached_property
    def dotted(self) -> bool:
        """Whether the letters are made of dots."""
        specks = sum(mark.area for mark in self.marks if max(mark.width, mark.height) < 0.25 * self.size)
        return specks > 0.4 * self.mask.sum()

    def points(self, low: bool = True) -> list[Mark]:
        """Round marks on the baseline, where decimal points are, or else along the top."""
        specks = [
            mark
            for mark in self.marks
            if all(_POINT_SIZES[0] < side / self.size < _POINT_SIZES[1] for side in (mark.width, mark.height))
            and 0.55 < mark.width / mark.height < 1.6
            and mark.area > 0.55 * mark.width * mark.height
        ]
        near = [[mark for mark in specks if abs(mark.y - level) < 0.17 * self.size] for level in self.band]
        stray = len(specks) - len(near[0]) - len(near[1])  # two are a colon, and more are ink-jet dots
        return [] if self.dotted or stray > 2 else near[low]
