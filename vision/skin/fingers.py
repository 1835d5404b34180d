"""Finds the finger-shaped parts of an outline, at any scale and in any direction."""

import math
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from vision.fingertip import Fingertip
from vision.frame import Image, Point
from vision.skin.reduced import Reduced

Outline = NDArray[np.int32]
"""`(n, 2)` boundary pixels of one blob, in the order that `cv2.findContours` gives them."""

# The sides count as parallel once the tip lies this many chords beyond them.
_PARALLEL_DEPTH = 0.7
# A finger ends where its sides part to this many times its width.
_BASE_WIDTHS = 1.9
# The pad lies this many widths inside the end of the outline.
_PAD_WIDTHS = 0.45


@dataclass(frozen=True)
class Finger:
    """A protrusion, in the mask's pixels. `end` lies on the outline; `direction` is a unit vector."""

    end: Point
    direction: Point
    width_px: float
    length_px: float
    smoothness: float = 1.0
    """Its length over that of its sides: near 1 for a finger, less for a ragged shape."""

    @property
    def pad(self) -> Point:
        inset = _PAD_WIDTHS * self.width_px
        return self.end[0] - inset * self.direction[0], self.end[1] - inset * self.direction[1]

    def fingertip(self, view: Reduced, confidence: float) -> Fingertip:
        return Fingertip(view.to_frame(self.pad), confidence, self.width_px / view.scale, self.direction)


def outlines(mask: Image) -> list[Outline]:
    """The outer boundary of each blob."""
    found, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_NONE)
    return [np.asarray(contour, np.int32).reshape(-1, 2) for contour in found]


def filled(outline: Outline, shape: tuple[int, ...]) -> Image:
    """A mask of one blob, without its holes."""
    return cv2.drawContours(np.zeros(shape[:2], np.uint8), [outline], 0, 255, cv2.FILLED)


@compiled
def curvature(outline: Outline, step: int) -> NDArray[np.float64]:
    """`cos θ` of `P[i−step] − P[i]` and `P[i+step] − P[i]`; −1 in valleys, by their cross product."""
    count = len(outline)
    cosines = np.full(count, -1.0)
    for i in range(count):
        before, after = (i - step) % count, (i + step) % count
        ax, ay = outline[before, 0] - outline[i, 0], outline[before, 1] - outline[i, 1]
        bx, by = outline[after, 0] - outline[i, 0], outline[after, 1] - outline[i, 1]
        if ax * by - ay * bx > 0:
            cosines[i] = (ax * bx + ay * by) / math.sqrt((ax * ax + ay * ay) * (bx * bx + by * by))
    return cosines


@compiled
def curvature_peaks(cosines: NDArray[np.float64], threshold: float, reach: int) -> list[int]:
    """Cluster the points above `threshold`: keep each that is the sharpest within `reach` points."""
    count = len(cosines)
    peaks = []
    for i in range(count):
        sharpest = cosines[i] > threshold
        k = 1
        while sharpest and k <= reach:
            sharpest = cosines[i] > cosines[(i - k) % count] and cosines[i] >= cosines[(i + k) % count]
            k += 1
        if sharpest:
            peaks.append(i)
    return peaks


@compiled
def _walk_down(
    outline: Outline, peak: int, min_depth: float, max_width: float
) -> tuple[float, float, float, float, float]:
    """Descend both sides in step. Returns width, length, the midpoint of the base and the sides' length."""
    count = len(outline)
    x, y = outline[peak, 0], outline[peak, 1]
    left = right = peak
    width = length = base_x = base_y = walked = sides = taper_end = 0.0
    for _ in range(count // 2):
        to_left = (outline[left, 0] - x) ** 2 + (outline[left, 1] - y) ** 2
        to_right = (outline[right, 0] - x) ** 2 + (outline[right, 1] - y) ** 2
        if to_left <= to_right:
            last, left = left, (left - 1) % count
            now = left
        else:
            last, right = right, (right + 1) % count
            now = right
        walked += math.hypot(outline[now, 0] - outline[last, 0], outline[now, 1] - outline[last, 1])
        chord = 1 + math.hypot(outline[left, 0] - outline[right, 0], outline[left, 1] - outline[right, 1])
        mid_x, mid_y = (outline[left, 0] + outline[right, 0]) / 2, (outline[left, 1] + outline[right, 1]) / 2
        depth = math.hypot(mid_x - x, mid_y - y)
        if width == 0 and depth >= max(_PARALLEL_DEPTH * chord, min_depth):
            width, taper_end = chord, 1.5 * chord
        elif chord < depth < taper_end:
            width = max(width, chord)
        if chord > (_BASE_WIDTHS * width if width else max_width) or depth > 6 * max(width, chord):
            break
        if width and depth > length:
            length, base_x, base_y, sides = depth, mid_x, mid_y, walked / 2
    return width, length, base_x, base_y, sides


def finger_at(outline: Outline, peak: int, min_depth_px: float, max_width_px: float) -> Finger | None:
    """Measure the protrusion that ends at `outline[peak]`; None if its sides never run parallel."""
    width, length, base_x, base_y, sides = _walk_down(outline, peak, min_depth_px, float(max_width_px))
    if length == 0 or width > max_width_px:
        return None
    x, y = map(float, outline[peak])
    direction = (x - base_x) / length, (y - base_y) / length
    return Finger((x, y), direction, width, length, min(1.0, (length + 0.3 * width) / sides))


def fingers_of(outline: Outline, shape: tuple[int, ...], max_width_px: float) -> list[Finger]:
    """Every protrusion of a blob in a mask of `shape`, but for those that the mask's edge cuts off."""
    found: list[Finger] = []
    for step in (round(max_width_px * 0.45), round(max_width_px)):
        if len(outline) < 4 * step:
            break
        for peak in curvature_peaks(curvature(outline, step), 0.0, step):
            x, y = outline[peak].tolist()
            if not (1 < x < shape[1] - 2 and 1 < y < shape[0] - 2):
                continue
            if finger := finger_at(outline, peak, 0.4 * step, max_width_px):
                found.append(finger)
    distinct: list[Finger] = []
    for finger in sorted(found, key=lambda each: -each.length_px):
        if all(math.dist(finger.end, other.end) > 0.8 * other.width_px for other in distinct):
            distinct.append(finger)
    return distinct
