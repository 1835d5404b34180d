"""Finds the outline of the thing that a finger points at, or that is held up, when no loop was drawn.

The thing's size is unknown, so outlines are proposed in windows of several sizes, and the one that looks most
like a whole thing in the finger's line wins. Where nothing does, the answer is a circle.
"""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from vision.fingertip import Fingertip
from vision.frame import Box, Image, Point
from vision.recognition.vectors import Vectors
from vision.selection.aim import Aim
from vision.selection.proposals import Proposal, Window

_WINDOW_AHEAD = 0.25  # of the window's side: how far its middle lies beyond the fingertip
_MARGIN = 0.07  # of the thing's size; names are learnt from loops, which leave some room too
_MASK_SIDE_PX = 320
_LEAST_PICTURE_PX = 32


@dataclass(frozen=True)
class _Search:
    """Lengths are shares of the frame's shorter side, and areas of its square."""

    windows: tuple[float, ...]
    usual_area: float
    area_weight: float
    least_merit: float
    radius: float
    """Of the circle that is taken when no outline has that merit."""


_POINTED = _Search((0.26, 0.45, 0.75, 1.2), usual_area=0.035, area_weight=0.22, least_merit=7, radius=0.12)
# A thing is held up to fill the picture, and a small outline there is more often its label.
_HELD = _Search((0.55, 0.85, 1.3), usual_area=0.25, area_weight=0.45, least_merit=8.7, radius=0.38)


def _merit(found: Proposal, search: _Search) -> float:
    """The weights are rounded from a fit to the first two desks of benchmarks/telling/pointing.py."""
    whole = 5.5 * found.on_edges + 3 * found.solidity + 5 * found.distinctness - min(35 * found.cut_off, 3.5)
    astray = 13 * found.gap + 2.7 * found.off_line + 3 * found.behind
    return whole - astray - search.area_weight * math.log(found.area / search.usual_area) ** 2


def _outline(image: Image, aim: Aim, search: _Search) -> Vectors:
    size = image.shape[1], image.shape[0]
    found: list[Proposal] = []
    for side_px in np.multiply(search.windows, min(size)):
        box = Box.around(tuple(aim.tip + aim.along * _WINDOW_AHEAD * side_px), side_px, size)
        found += Window(image, box, aim).proposals() if min(size) >= _LEAST_PICTURE_PX else ()
    best = max(found, key=lambda proposal: _merit(proposal, search), default=None)
    if best is not None and _merit(best, search) > search.least_merit:
        return best.outline
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    return aim.tip + search.radius * min(size) * (
        aim.along + np.stack([np.cos(angles), np.sin(angles)], axis=1)
    )


def pointed_region(image: Image, finger: Fingertip | None) -> tuple[Point, ...]:
    """The outline of the thing just beyond the fingertip, without the finger; or of that in the middle."""
    size = np.array(image.shape[1::-1], float)
    aim = Aim.of(finger, size)
    search = _HELD if finger is None else _POINTED
    zoom = min(1.0, _MASK_SIDE_PX / size.max())
    outline = _outline(image[..., :3], aim, search) * zoom
    mask, corners = (
        np.zeros(np.ceil(size[::-1] * zoom).astype(int), np.uint8),
        [np.round(outline).astype(int)],
    )
    margin_px = _MARGIN * np.ptp(outline, axis=0).mean() + 0.5
    cv2.polylines(cv2.fillPoly(mask, corners, 1), corners, True, 1, round(2 * margin_px))
    mask[aim.within((0, 0), zoom).finger(mask.shape)] = 0
    found, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    largest = max(found, key=cv2.contourArea, default=None)
    if largest is None or cv2.contourArea(largest) < 16:  # the finger points out of the picture
        x, y, w, h = Box.around(
            tuple(aim.tip), 2 * search.radius * size.min(), (image.shape[1], image.shape[0])
        )
        return (x, y), (x + w, y), (x + w, y + h), (x, y + h)
    return tuple((float(x), float(y)) for x, y in cv2.approxPolyDP(largest, 0.7, True).reshape(-1, 2) / zoom)
