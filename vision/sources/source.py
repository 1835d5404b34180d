"""What every source of frames offers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Self

import cv2

from vision.errors import VisionError
from vision.frame import Frame, Image

Notify = Callable[[str], None]
"""Takes one line for the user. A live source calls it from its own thread."""

_TURNS = {90: cv2.ROTATE_90_CLOCKWISE, 180: cv2.ROTATE_180, 270: cv2.ROTATE_90_COUNTERCLOCKWISE}
_POLL_S = 0.2  # short enough for Ctrl-C to feel instant where a wait cannot be interrupted


class Source(ABC):
    """Frames, upright and in order of time. One thread reads and closes it."""

    name: str
    """Fit to show and to log: it holds no password."""
    live: bool = False
    """True of cameras and streams, which keep only their newest frame and end only when closed."""
    ended: bool = False
    started_at: float | None = None
    """Add a frame's `t` to get its arrival on `time.monotonic()`. None unless live or played in real time."""
    min_step_s: float = 0.0
    """A reader that needs fewer frames sets this. A source that runs by the clock may then pass some over."""
    half_size: bool = False
    """A reader that needs little but each frame's `preview` sets this. Large MJPG then decodes faster."""

    @abstractmethod
    def read(self, timeout_s: float = _POLL_S) -> Frame | None:
        """Return the next frame, or None if none came in time or the source has ended."""

    @abstractmethod
    def close(self) -> None:
        """Let go of the device or file. Closing twice does no harm."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def frames(source: Source) -> Iterator[Frame]:
    """Yield a source's frames until it ends, waiting out any gaps."""
    while not source.ended:
        if (frame := source.read()) is not None:
            yield frame


def turner(degrees: int) -> Callable[[Image], Image]:
    """Return a function that turns pictures clockwise."""
    if degrees % 90:
        raise VisionError(f"Cannot turn the picture by {degrees} degrees. Use 0, 90, 180 or 270.")
    code = _TURNS.get(degrees % 360)
    return lambda image: image if code is None else cv2.rotate(image, code)
