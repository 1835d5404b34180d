"""Finds the outline of the thing that a finger points at, or that is held up, when no loop was drawn.

The thing's size is unknown, so it is cut out of windows of several sizes. The cut whose outline lies best on
the picture's edges wins. Where nothing stands out, the answer is a circle.
"""

from dataclasses import dataclass

import cv2
import numpy as np

from vision.fingertip import Fingertip
from vision.frame import Box, Image, Point
from vision.recognition.pictures import scaled
from vision.recognition.vectors import Vectors

# Sizes are shares of the frame's shorter side, unless they say otherwise.
_POINTED_WINDOWS, _HELD_WINDOWS = (0.24, 0.42, 0.7, 1.1), (0.55, 0.85, 1.2)
_POINTED_RADIUS, _HELD_RADIUS = 0.13, 0.36
_USUAL_FINGER_WIDTH = 0.05
_WINDOW_AHEAD = 0.24  # of the window's side: how far its middle lies beyond the fingertip
_WINDOW_SIDE_PX = 80  # GrabCut's cost grows with area
_SKIN_DISTANCE = 16  # in Lab, with lightness counted less
_LEAST_MERIT = 0.1
_MARGIN = 0.07  # of the thing's size; names are learnt from loops, which leave some room too


@dataclass(frozen=True, eq=False)
class _Aim:
    """Where the pointing starts, and where it goes. `along` is zero when nothing points."""

    tip: Vectors
    along: Vectors
    width_px: float


def _aim(size: Vectors, finger: Fingertip | None) -> _Aim:
    if finger is None:
        return _Aim(size / 2, np.zeros(2), 0.0)
    tip = np.clip(finger.xy, 0, size - 1).astype(float)
    # With no direction known, the arm comes from below the middle of the picture.
    along = np.array(finger.direction if any(finger.direction or ()) else tip - size * (0.5, 1.5), float)
    width_px = float(np.clip(finger.width_px or _USUAL_FINGER_WIDTH * size.min(), 1, size.min() / 3))
    return _Aim(tip, along / np.linalg.norm(along), width_px)


def _offsets(shape: tuple[int, ...], aim: _Aim) -> tuple[Vectors, Vectors]:
    """Each pixel's distance beyond the fingertip, and to the side of the finger's line."""
    rows, columns = np.indices(shape[:2], np.float32)
    x, y = columns - aim.tip[0], rows - aim.tip[1]
    if not aim.along.any():
        return np.zeros_like(x), np.hypot(x, y)
    return x * aim.along[0] + y * aim.along[1], np.abs(x * aim.along[1] - y * aim.along[0])


def _finger(shape: tuple[int, ...], aim: _Aim) -> Image:
    ahead, aside = _offsets(shape, aim)
    return np.hypot(np.maximum(ahead, 0), aside) < 0.62 * aim.width_px


def _hand(lab: Image, aim: _Aim) -> Image:
    """The finger, and what has its colour behind the fingertip."""
    ahead, aside = _offsets(lab.shape, aim)
    core = (aside <= max(0.7, 0.3 * aim.width_px)) & (ahead < 0) & (ahead > -2.5 * aim.width_px - 1)
    if not (aim.along.any() and core.any()):
        return _finger(lab.shape, aim)
    skin = np.linalg.norm((lab - np.median(lab[core], axis=0)) * (0.25, 1, 1), axis=2) < _SKIN_DISTANCE
    return _finger(lab.shape, aim) | (skin & (ahead < 0.5 * aim.width_px) & (aside < aim.width_px - ahead))


def _foreground(window: Image, lab: Image, hand: Image, nearness: Image) -> Image:
    """GrabCut, begun from what is near the aim and unlike the window's border."""
    border = np.pad(np.zeros(np.subtract(hand.shape, 4), bool), 2, constant_values=True)
    weighted = lab * np.float32([0.5, 1, 1])
    samples = weighted[border & ~hand][::5]
    if len(samples) < 8:
        return np.zeros_like(hand)
    squares = (weighted**2).sum(axis=2)[..., None] - 2 * weighted @ samples.T + (samples**2).sum(axis=1)
    unlike = np.sqrt(np.maximum(np.partition(squares, 4, axis=2)[..., 4], 0)) * ~hand
    hope = cv2.blur(np.minimum(unlike, 30) * (0.3 + nearness), (3, 3))
    labels = np.where(hope > max(4, 0.45 * hope.max()), cv2.GC_PR_FGD, cv2.GC_PR_BGD).astype(np.uint8)
    labels[border | hand] = cv2.GC_BGD
    if np.count_nonzero(labels == cv2.GC_PR_FGD) < 20:
        return np.zeros_like(hand)
    labels[(hope > 0.8 * hope.max()) & (labels == cv2.GC_PR_FGD)] = cv2.GC_FGD
    cv2.setRNGSeed(0)  # its k-means start is random
    cv2.grabCut(window, labels, (0, 0, 0, 0), np.zeros((1, 65)), np.zeros((1, 65)), 2, cv2.GC_INIT_WITH_MASK)
    return (labels & 1) > 0


def _cut(window: Image, aim: _Aim, open_sides: Image) -> tuple[float, Vectors] | None:
    """The merit and the convex outline of the thing nearest the aim. It must not run into `open_sides`."""
    lab = cv2.cvtColor(window, cv2.COLOR_BGR2Lab).astype(np.float32)
    hand, (ahead, aside) = _hand(lab, aim), _offsets(window.shape, aim)
    reach_px = 0.1 * _WINDOW_SIDE_PX + 0.7 * aim.width_px
    gap = np.hypot(aside, np.where(ahead > 0, 0.45 * ahead, 1.5 * ahead)) / reach_px
    nearness = np.exp(-0.5 * gap**2).astype(np.float32)
    thing = _foreground(window, lab, hand, nearness).astype(np.uint8)
    count, parts = cv2.connectedComponents(
        cv2.morphologyEx(thing, cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
    )
    if count < 2:
        return None
    part = parts == 1 + np.bincount(parts.ravel(), nearness.ravel() ** 2)[1:].argmax()
    hull = cv2.convexHull(cv2.findNonZero(part.astype(np.uint8)))
    contours, _ = cv2.findContours(part.astype(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_NONE)
    x, y = contours[0][:, 0].T
    edges = np.linalg.norm(cv2.morphologyEx(lab, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8)), axis=2)
    free = ~cv2.dilate(hand.astype(np.uint8), np.ones((5, 5), np.uint8))[y, x].astype(bool)
    if free.sum() < 12:
        return None
    on_edges = np.minimum(edges[y, x][free] / 45, 1).mean()
    solidity = cv2.contourArea(contours[0]) / max(1.0, cv2.contourArea(hull))
    closed = max(0.0, 1 - 3 * open_sides[y, x].mean())
    return float(on_edges * solidity**0.5 * closed * nearness[part].max()), hull[:, 0].astype(float)


def _best_cut(image: Image, aim: _Aim, windows: tuple[float, ...]) -> Vectors | None:
    size, best, best_merit = (image.shape[1], image.shape[0]), None, _LEAST_MERIT
    for share in windows:
        side_px = share * min(size)
        box = Box.around(tuple(aim.tip + aim.along * _WINDOW_AHEAD * side_px), side_px, size)
        zoom = _WINDOW_SIDE_PX / max(box.w, box.h)
        window = scaled(np.ascontiguousarray(box.crop(image)), zoom)
        # A thing may run out of the picture, but one that runs out of the window is larger than it.
        cut_off = (box.y > 0, box.y + box.h < size[1]), (box.x > 0, box.x + box.w < size[0])
        sides = np.pad(np.zeros(np.subtract(window.shape[:2], 8), bool), 4, constant_values=cut_off)
        cut = _cut(window, _Aim((aim.tip - box[:2]) * zoom, aim.along, aim.width_px * zoom), sides)
        if cut is not None:
            outline = (cut[1] + 0.5) / zoom + box[:2]
            # Of two good cuts the larger is the thing, and the smaller its label or its handle.
            merit = cut[0] * (cv2.contourArea(outline.astype(np.float32)) / min(size) ** 2 / 0.05) ** 0.17
            if merit > best_merit:
                best, best_merit = outline, merit
    return best


def pointed_region(image: Image, finger: Fingertip | None) -> tuple[Point, ...]:
    """The outline of the thing just beyond the fingertip, without the finger; or of that in the middle."""
    size = np.array(image.shape[1::-1], float)
    aim = _aim(size, finger)
    windows, radius = (_HELD_WINDOWS, _HELD_RADIUS) if finger is None else (_POINTED_WINDOWS, _POINTED_RADIUS)
    outline = _best_cut(image[..., :3], aim, windows) if size.min() >= 32 else None
    zoom = min(1.0, 320 / size.max())
    mask = np.zeros(np.ceil(size[::-1] * zoom).astype(int), np.uint8)
    if outline is None:
        radius_px = radius * size.min()
        centre = np.clip(aim.tip + aim.along * 0.8 * radius_px, 0, size - 1)
        cv2.circle(mask, (centre * zoom).astype(int).tolist(), int(radius_px * zoom), 1, -1)
    else:
        corners = [np.round(outline * zoom).astype(np.int32)]
        margin_px = _MARGIN * zoom * np.ptp(outline, axis=0).mean() + 1
        cv2.polylines(cv2.fillPoly(mask, corners, 1), corners, True, 1, round(2 * margin_px))
    without_finger = mask * ~_finger(mask.shape, _Aim(aim.tip * zoom, aim.along, aim.width_px * zoom))
    found, _ = cv2.findContours(without_finger, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    largest = max(found, key=cv2.contourArea, default=None)
    if (
        largest is None or cv2.contourArea(largest) < 16
    ):  # a speck of a picture, or a finger that points out of it
        x, y, w, h = Box.around(tuple(aim.tip), 2 * radius * size.min(), (image.shape[1], image.shape[0]))
        return (x, y), (x + w, y), (x + w, y + h), (x, y + h)
    return tuple((float(x), float(y)) for x, y in cv2.approxPolyDP(largest, 0.7, True)[:, 0] / zoom)
