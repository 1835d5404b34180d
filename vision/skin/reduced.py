"""A part of a frame at a fixed working scale, so that every camera resolution behaves alike."""

from dataclasses import dataclass

import cv2

from vision.frame import Box, Image, Point, Size


@dataclass(frozen=True, eq=False)
class Reduced:
    """`image` shows `box` of the frame."""

    image: Image
    box: Box

    @classmethod
    def of(cls, frame_image: Image, long_side_px: int, box: Box | None = None) -> "Reduced":
        """Cut `box` out, at the scale that gives the whole frame a longer side of `long_side_px`."""
        height, width = frame_image.shape[:2]
        box = box or Box(0, 0, width, height)
        scale = long_side_px / max(width, height)
        size = max(1, round(box.w * scale)), max(1, round(box.h * scale))
        image = box.crop(frame_image)[..., :3]
        if scale < 0.45:  # two linear steps average about as well as INTER_AREA, in a fraction of its time
            image = cv2.resize(image, (2 * size[0], 2 * size[1]))
        return cls(cv2.resize(image, size), box)

    @property
    def size(self) -> Size:
        return self.image.shape[1], self.image.shape[0]

    @property
    def scale(self) -> float:
        """Working pixels for each pixel of the frame."""
        return float(self.image.shape[1] / self.box.w)

    def to_frame(self, point: Point) -> Point:
        width, height = self.size
        return (
            float(self.box.x + (point[0] + 0.5) * self.box.w / width - 0.5),
            float(self.box.y + (point[1] + 0.5) * self.box.h / height - 0.5),
        )

    def from_frame(self, point: Point) -> Point:
        width, height = self.size
        return (
            (point[0] + 0.5 - self.box.x) * width / self.box.w - 0.5,
            (point[1] + 0.5 - self.box.y) * height / self.box.h - 0.5,
        )

    def box_to_frame(self, box: Box) -> Box:
        x, y = self.box.x + box.x / self.scale, self.box.y + box.y / self.scale
        return Box(round(x), round(y), round(box.w / self.scale), round(box.h / self.scale))

    def box_from_frame(self, box: Box) -> Box:
        x, y = (box.x - self.box.x) * self.scale, (box.y - self.box.y) * self.scale
        small = Box(int(x), int(y), max(1, round(box.w * self.scale)), max(1, round(box.h * self.scale)))
        return small.clipped(self.size)


def stretched(box: Box, point: Point, margin_px: float) -> Box:
    """The smallest box that holds `box`, and `point` with a margin. It may leave the frame."""
    left, top = min(box.x, int(point[0] - margin_px)), min(box.y, int(point[1] - margin_px))
    right, bottom = (
        max(box.x + box.w, int(point[0] + margin_px)),
        max(box.y + box.h, int(point[1] + margin_px)),
    )
    return Box(left, top, right - left, bottom - top)
