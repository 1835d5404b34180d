"""Where a finger points, and which pixels are the hand itself."""

from dataclasses import dataclass

import numpy as np

from vision.fingertip import Fingertip
from vision.frame import Image
from vision.recognition.vectors import Vectors

_USUAL_FINGER_WIDTH = 0.05  # of the frame's shorter side
_SKIN_DISTANCE = 14  # in Lab, with lightness counted less


@dataclass(frozen=True, eq=False)
class Aim:
    """A fingertip, its unit direction and its width. With no finger: the middle, and two zeros."""

    tip: Vectors
    along: Vectors
    width_px: float

    @classmethod
    def of(cls, finger: Fingertip | None, size: Vectors) -> "Aim":
        if finger is None:
            return cls(size / 2, np.zeros(2), 0.0)
        tip = np.clip(finger.xy, 0, size - 1).astype(float)
        # With no direction known, the arm comes from below the middle of the picture.
        along = np.array(finger.direction if any(finger.direction or ()) else tip - size * (0.5, 1.5), float)
        width_px = float(np.clip(finger.width_px or _USUAL_FINGER_WIDTH * size.min(), 1, size.min() / 3))
        return cls(tip, along / np.linalg.norm(along), width_px)

    def within(self, corner: tuple[int, int], zoom: float) -> "Aim":
        """The same, in the pixels of a scaled part of the picture."""
        return Aim((self.tip - corner) * zoom, self.along, self.width_px * zoom)

    def offsets(self, shape: tuple[int, ...]) -> tuple[Vectors, Vectors]:
        """Each pixel's distance beyond the fingertip, and from the finger's line."""
        rows, columns = np.indices(shape[:2], np.float32)
        x, y = columns - float(self.tip[0]), rows - float(self.tip[1])
        if not self.width_px:
            return np.zeros_like(x), np.hypot(x, y)
        dx, dy = self.along.tolist()
        return x * dx + y * dy, np.abs(x * dy - y * dx)

    def finger(self, shape: tuple[int, ...]) -> Image:
        ahead, aside = self.offsets(shape)
        return np.hypot(np.maximum(ahead, 0), aside) < 0.62 * self.width_px

    def hand(self, lab: Image) -> Image:
        """The finger, and what has its colour behind the fingertip."""
        ahead, aside = self.offsets(lab.shape)
        core = (aside <= max(0.7, 0.3 * self.width_px)) & (ahead < 0) & (ahead > -2.5 * self.width_px - 1)
        if not core.any():
            return self.finger(lab.shape)
        skin = np.linalg.norm((lab - np.median(lab[core], axis=0)) * (0.25, 1, 1), axis=2) < _SKIN_DISTANCE
        return self.finger(lab.shape) | (skin & (ahead < 0) & (aside < self.width_px - ahead))
