"""Keeps a few recent frames, each with the move that has happened since."""

import math
from dataclasses import dataclass, field

import cv2

from vision.frame import Frame
from vision.similarity import Points, Similarity

MAX_AGE_S = 8.0  # a slow loop; the hand is clear of it only while drawing its near side
MAX_FRAMES = 16
MAX_BYTES = 128 * 2**20  # five frames of 4K
_AGE_OFFSET_S = 0.5  # spacing grows in step with age plus this, so that the newest frames are not all kept
_SAMPLE_ROWS = 8


@dataclass(eq=False)
class PastFrame:
    """A frame that a snap may be cut from."""

    frame: Frame
    hand: Points
    detail: float
    """A rough measure of sharpness, good for comparing neighbours in time."""
    to_now: Similarity = field(default_factory=Similarity)
    unmeasured_s: float = 0.0
    """For how long since this frame the scene's movement was unknown."""


class History:
    """Dense for the last second and ever sparser before it, oldest first."""

    def __init__(self) -> None:
        self.frames: list[PastFrame] = []

    def move(self, step: Similarity) -> None:
        """Note that the scene has moved."""
        for past in self.frames:
            past.to_now = past.to_now.then(step)

    def lose_track(self, elapsed_s: float) -> None:
        """Note that the scene may have moved, by an unknown amount."""
        for past in self.frames:
            past.unmeasured_s += elapsed_s

    def add(self, frame: Frame, hand: Points) -> None:
        """Keep the newest frame, and thin the others to stay within the limits."""
        self.frames = [past for past in self.frames if 0 <= frame.t - past.frame.t <= MAX_AGE_S]
        self.frames.append(PastFrame(frame, hand, _detail(frame)))
        room = max(3, min(MAX_FRAMES, MAX_BYTES // (3 * math.prod(frame.size))))
        while len(self.frames) > room:
            pairs = zip(self.frames[:-2], self.frames[1:-1], strict=True)
            closest = min(
                pairs,
                key=lambda pair: (
                    (pair[1].frame.t - pair[0].frame.t) / (frame.t - pair[1].frame.t + _AGE_OFFSET_S)
                ),
            )
            spare = [past for past in closest if past is not self.frames[0]]  # the oldest goes only by age
            self.frames.remove(min(spare, key=lambda past: (not len(past.hand), past.detail)))


def _detail(frame: Frame) -> float:
    """The energy of the differences between neighbouring pixels, across and down, in a sample of rows."""
    if min(frame.size) < 2:
        return 0.0
    image = frame.preview
    stride = max(1, image.shape[0] // _SAMPLE_ROWS)
    rows, below = image[:-1:stride], image[1::stride]
    return cv2.norm(rows[:, 1:], rows[:, :-1]) * cv2.norm(rows, below)
