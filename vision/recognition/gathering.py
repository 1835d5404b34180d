"""Collects varied, sharp views of a thing that is held up and turned."""

from dataclasses import dataclass

import cv2
import numpy as np

from vision.frame import Box, Frame, Image
from vision.recognition.vectors import Vectors, unit

GATHERING_S = 6.0
MAX_VIEWS = 10
_SETTLING_S = 0.6  # the thing is still on its way up
_SAME_VIEW = 0.95  # correlation of thumbnails above which a view adds nothing
_MIN_CONTRAST = 4.0  # grey levels; below this the lens is covered or the box is empty
_SHARPNESS_SIDE_PX, _THUMBNAIL_SIDE_PX = 128, 16


@dataclass(frozen=True, eq=False)
class _View:
    image: Image
    sharpness: float
    thumbnail: Vectors


class ViewGatherer:
    """Keeps the sharpest picture of `box` from each stretch of a few seconds, leaving out repeats."""

    def __init__(self, box: Box, duration_s: float = GATHERING_S) -> None:
        self.box = box
        self._duration_s = duration_s
        self._started_at: float | None = None
        self._sharpest: dict[int, _View] = {}

    def update(self, frame: Frame) -> float:
        """Take in a frame, and return the progress from 0 to 1."""
        if self._started_at is None or frame.t < self._started_at:  # or the source began again
            self._started_at = frame.t
        elapsed_s = frame.t - self._started_at
        stretch = int((elapsed_s - _SETTLING_S) / (self._duration_s - _SETTLING_S) * MAX_VIEWS)
        picture = self.box.clipped(frame.size).crop(frame.image)
        if elapsed_s >= _SETTLING_S and stretch < MAX_VIEWS and picture.size:
            self._consider(picture, stretch)
        return min(elapsed_s / self._duration_s, 1.0)

    @property
    def views(self) -> list[Image]:
        """The pictures worth teaching, sharpest first. There are none if the box was blank."""
        kept: list[_View] = []
        for view in sorted(self._sharpest.values(), key=lambda view: -view.sharpness):
            if all(view.thumbnail @ other.thumbnail < _SAME_VIEW for other in kept):
                kept.append(view)
        return [view.image for view in kept]

    def _consider(self, picture: Image, stretch: int) -> None:
        small = cv2.resize(picture, (_SHARPNESS_SIDE_PX,) * 2)
        grey = cv2.cvtColor(small, cv2.COLOR_BGR2GRAY)
        sharpness = float(cv2.Laplacian(grey, cv2.CV_32F).var())
        rival = self._sharpest.get(stretch)
        if grey.std() >= _MIN_CONTRAST and (rival is None or sharpness > rival.sharpness):
            thumbnail = cv2.resize(small, (_THUMBNAIL_SIDE_PX,) * 2, interpolation=cv2.INTER_AREA)
            pattern = unit(np.ravel(thumbnail - thumbnail.mean(axis=(0, 1))))
            self._sharpest[stretch] = _View(picture.copy(), sharpness, pattern)
