"""Makes frames of what a source gives, which may be a JPEG that is still to be decoded."""

from collections.abc import Callable
from functools import cached_property, partial

import cv2

from vision.frame import Frame, Image, Size

MJPG = cv2.VideoWriter.fourcc(*"MJPG")
_SMALLEST_HALVED_SIDE_PX = 720  # half of a smaller picture is too coarse to look at


class HalvedFrame(Frame):
    """Its preview has half its size. The whole picture is decoded when `image` is first asked for."""

    def __init__(self, half: Image, decode_whole: Callable[[], Image], t: float, index: int) -> None:
        object.__setattr__(self, "t", t)
        object.__setattr__(self, "index", index)
        self._half, self._decode_whole = half, decode_whole

    @cached_property
    def image(self) -> Image:  # type: ignore[override]
        return self._decode_whole()

    @property
    def preview(self) -> Image:
        return self._half

    @property
    def size(self) -> Size:
        return 2 * self._half.shape[1], 2 * self._half.shape[0]

    def turned(self, turn: Callable[[Image], Image]) -> Frame:
        decode_whole = self._decode_whole
        return HalvedFrame(turn(self._half), lambda: turn(decode_whole()), self.t, self.index)


class Decoder:
    """Serves one source, whose size it learns from the pictures that it decodes whole."""

    def __init__(self) -> None:
        self._size: Size = (0, 0)

    def frame(self, picture: Image, t: float, index: int, halved: bool) -> Frame | None:
        """None if the picture is damaged. With `halved`, a large JPEG is decoded at half its size."""
        if halved and _is_undecoded(picture) and _can_halve(self._size):
            half = decode_jpeg(picture, cv2.IMREAD_REDUCED_COLOR_2)
            if half is not None:
                frame = HalvedFrame(half, partial(_whole, picture, half, self._size), t, index)
                if frame.size == self._size:
                    return frame
        if (image := as_bgr(picture)) is None:
            return None
        self._size = image.shape[1], image.shape[0]
        return Frame(image, t, index)


def as_bgr(picture: Image) -> Image | None:
    """The pixels of a colour, grey or undecoded picture. None if it is damaged."""
    if _is_undecoded(picture):
        return decode_jpeg(picture)
    return cv2.cvtColor(picture, cv2.COLOR_GRAY2BGR) if picture.ndim == 2 else picture


def decode_jpeg(packet: Image, mode: int = cv2.IMREAD_COLOR) -> Image | None:
    try:
        return cv2.imdecode(packet, mode | cv2.IMREAD_IGNORE_ORIENTATION)
    except cv2.error:
        return None


def _is_undecoded(picture: Image) -> bool:
    """OpenCV's back ends give a packet as one row of bytes."""
    return picture.size == picture.shape[-1] and picture.ndim < 3


def _can_halve(size: Size) -> bool:
    return min(size) >= _SMALLEST_HALVED_SIDE_PX and not (size[0] % 2 or size[1] % 2)


def _whole(packet: Image, half: Image, size: Size) -> Image:
    """The frame has been promised at this size, so the half stands in for a whole that fails."""
    image = decode_jpeg(packet)
    return image if image is not None and image.shape[1::-1] == size else cv2.resize(half, size)
