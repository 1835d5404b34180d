"""Notices a live picture that has gone black, has frozen or has changed size."""

import numpy as np

from vision.frame import Frame, Image, Size
from vision.sources.source import Notify

FAULT_S = 2.0  # cameras start dark, and repeat a frame or two in dim light
_BLACK_LEVEL = 20  # video black is 16, and a covered lens adds a little noise
_LIT_SHARE = 0.002  # hot pixels
_SAMPLE_ROWS = 60
_RECOVERY_FRAMES = 5  # reopening a frozen camera can yield one new frame and no more
_REOPEN_EVERY_S = 20.0  # a virtual camera may really show a still, so it is not reopened over and over


class PictureHealth:
    """Watches a sparse sample of each frame, and announces each fault once."""

    def __init__(self, name: str, noisy: bool, notify: Notify) -> None:
        self.name, self._noisy, self._notify = name, noisy, notify
        self._size: Size | None = None
        self._sample: Image = np.empty(0)
        self._good_at: float | None = None
        self._fault: str | None = None
        self._good_run = 0
        self._reopen_at = 0.0

    def needs_reopening(self, frame: Frame, now: float) -> bool:
        """Look at the next frame. True if the camera repeats itself, as some do once unplugged."""
        if self._size not in (None, frame.size):
            self._notify(f"{self.name} now sends {frame.size[0]}x{frame.size[1]} pictures.")
        self._size, image = frame.size, frame.preview
        stride = max(1, image.shape[0] // _SAMPLE_ROWS)
        sample, before = image[::stride, ::stride].copy(), self._sample
        self._sample = sample
        black = np.count_nonzero(sample > _BLACK_LEVEL) <= _LIT_SHARE * sample.size
        frozen = self._noisy and np.array_equal(sample, before)
        self._good_run = 0 if black or frozen else self._good_run + 1
        if self._fault and 0 < self._good_run < _RECOVERY_FRAMES:
            return False
        if self._good_at is None or self._good_run:
            if self._fault:
                self._notify(f"The picture from {self.name} is good again.")
            self._good_at, self._fault, self._reopen_at = now, None, now
        if now - self._good_at < FAULT_S:
            return False
        fault = "is black. Uncover the lens, or add light." if black else "is frozen. I am reconnecting."
        if self._fault is None:
            self._fault = fault
            self._notify(f"The picture from {self.name} {fault}")
        if frozen and now >= self._reopen_at:
            self._reopen_at = now + _REOPEN_EVERY_S
            return True
        return False
