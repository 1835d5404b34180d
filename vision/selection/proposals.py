"""Proposes outlines for the thing that is aimed at, each with the cues by which it is judged."""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from vision.frame import Box, Image
from vision.images import scaled
from vision.recognition.vectors import Vectors
from vision.selection.aim import Aim

_WINDOW_SIDE_PX = 88
_BORDER_PX = 2
_UNLIKE_BORDER, _LIKE_SEED = (7, 14, 26), (14, 28)  # distances in Lab at which a window is split in two
_SEED_STEPS = (0.05, 0.14, 0.26)  # of the window's side, beyond the fingertip
_LEAST_AREA_PX = 70  # a smaller part is seen better in a smaller window
_STRONG_EDGE = 22  # in Lab, across two pixels
_KERNELS = {side: cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side)) for side in (3, 7)}


@dataclass(frozen=True, eq=False)
class Proposal:
    outline: Vectors
    """Convex, `(n, 2)`, in the frame's pixels."""
    area: float
    """As a share of the square on the frame's shorter side."""
    gap: float
    """From the fingertip, as a share of that side."""
    off_line: float
    """How far its middle is from the finger's line, as a share of its radius."""
    behind: float
    """The share of it that lies behind the fingertip."""
    on_edges: float
    """The share of its outline that follows an edge in the picture."""
    solidity: float
    distinctness: float
    """How little its colours occur just outside it, from 0 to 1."""
    cut_off: float
    """The share of its outline at the window's border, where the picture goes on."""


class Window:
    """A part of the frame, at a size at which trying many outlines is quick."""

    def __init__(self, image: Image, box: Box, aim: Aim) -> None:
        height, width = image.shape[:2]
        self._corner, self._zoom = box[:2], _WINDOW_SIDE_PX / max(box.w, box.h)
        self._frame_side_px = min(height, width) * self._zoom
        self._pixels = scaled(np.ascontiguousarray(box.crop(image)), self._zoom)
        self._aim = aim.within(self._corner, self._zoom)
        lab = cv2.cvtColor(self._pixels, cv2.COLOR_BGR2Lab)
        self._bins = (lab[..., 0].astype(int) // 26 * 26 + lab[..., 1] // 10) * 26 + lab[..., 2] // 10
        self._hand = self._aim.hand(lab.astype(np.float32))
        self._near_hand = cv2.dilate(self._hand.astype(np.uint8), _KERNELS[3], iterations=2) > 0
        self._colours = cv2.GaussianBlur(lab * np.array([0.55, 1, 1], np.float32), (3, 3), 0.6)
        self._ahead, self._aside = self._aim.offsets(lab.shape)
        inner = np.subtract(lab.shape[:2], 2 * _BORDER_PX)
        self._border = np.pad(np.zeros(inner, bool), _BORDER_PX, constant_values=True)
        goes_on = (box.y > 0, box.y + box.h < height), (box.x > 0, box.x + box.w < width)
        self._open_sides = np.pad(np.zeros(inner - 2, bool), _BORDER_PX + 1, constant_values=goes_on)

    def proposals(self) -> Iterator[Proposal]:
        tried = set()
        on_line = (self._aside < 0.06 * _WINDOW_SIDE_PX) & (self._ahead >= 0)
        for mask in self._masks():
            whole = cv2.morphologyEx((mask & ~self._hand).astype(np.uint8), cv2.MORPH_CLOSE, _KERNELS[3])
            outlines, _ = cv2.findContours(whole, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
            filled = cv2.drawContours(whole, outlines, -1, 1, cv2.FILLED)
            for kernel in _KERNELS.values():  # the larger parts a thing from its neighbours and its cable
                _, parts, sizes, _ = cv2.connectedComponentsWithStats(
                    cv2.morphologyEx(filled, cv2.MORPH_OPEN, kernel)
                )
                for number in np.unique(parts[on_line]):
                    box = tuple(sizes[number, :4] // 2)
                    if number and sizes[number, cv2.CC_STAT_AREA] >= _LEAST_AREA_PX and box not in tried:
                        tried.add(box)
                        yield self._proposal((parts == number).astype(np.uint8))

    def _masks(self) -> Iterator[Image]:
        """What is unlike the border, what is like a spot on the line, and what edges fence in round it."""
        colours, samples = self._colours, self._colours[self._border & ~self._hand][::6]
        if len(samples) > 8:
            squares = (colours**2).sum(axis=2)[..., None] - 2 * colours @ samples.T + (samples**2).sum(axis=1)
            unlike = np.partition(squares, 5, axis=2)[..., 5]
            yield from (unlike > distance**2 for distance in _UNLIKE_BORDER)
            usual = ((colours - np.median(samples, axis=0)) ** 2).sum(axis=2)
            yield from (usual > (1.5 * distance) ** 2 for distance in _UNLIKE_BORDER)
        start = 0.6 * self._aim.width_px
        for step in np.multiply(_SEED_STEPS, _WINDOW_SIDE_PX):
            spot = (np.hypot(self._aside, self._ahead - start - step) < 3) if start else self._aside < step
            if spot.any():
                like = ((colours - np.median(colours[spot], axis=0)) ** 2).sum(axis=2)
                yield from (like < distance**2 for distance in _LIKE_SEED)
                line = (self._aside < 2) & (self._ahead > start + 0.4 * step) & (self._ahead < start + step)
                markers = np.where(self._border | self._hand, 1, 2 * (spot | line)).astype(np.int32)
                yield cv2.watershed(self._pixels, markers) != 1

    def _on_edges(self, hull: Vectors) -> float:
        sides = np.roll(hull, -1, axis=0) - hull
        lengths = np.hypot(*sides.T)
        ends = np.cumsum(lengths)
        places = np.linspace(0, ends[-1], 48, endpoint=False)
        side = np.searchsorted(ends, places, "right")
        along = sides[side] / lengths[side, None]
        points = hull[side] + along * (places - ends[side] + lengths[side])[:, None]
        across = points + np.arange(-2, 3)[:, None, None] * (along[:, ::-1] * (1, -1))
        x, y = np.clip(np.round(across), 0, np.subtract(self._hand.shape[::-1], 1)).astype(int).T
        profiles, free = self._colours[y, x], ~self._near_hand[y[:, 2], x[:, 2]]
        steps = np.linalg.norm(profiles[:, 2:] - profiles[:, :-2], axis=2).max(axis=1)
        return float(np.minimum(steps[free] / _STRONG_EDGE, 1).sum() / max(12, free.sum()))

    def _proposal(self, part: Image) -> Proposal:
        points = cv2.findNonZero(part).reshape(-1, 2)
        hull = cv2.convexHull(points).reshape(-1, 2)
        solid = cv2.fillConvexPoly(np.zeros_like(part), hull, 1)
        inside = (solid > 0) & ~self._hand | (part > 0)
        ring = (cv2.dilate(solid, _KERNELS[7], iterations=2) > solid) & ~self._hand
        own, around = (np.bincount(self._bins[where], minlength=6760) for where in (inside, ring))
        area_px, ahead = int(inside.sum()), self._ahead[inside]
        offset = points.mean(axis=0) - self._aim.tip
        offset -= self._aim.along * (offset @ self._aim.along)
        reach_px = np.hypot(ahead, 2 * self._aside[inside]).min() - 0.6 * self._aim.width_px
        return Proposal(
            outline=(hull + 0.5) / self._zoom + self._corner,
            area=area_px / self._frame_side_px**2,
            gap=max(0.0, float(reach_px)) / self._frame_side_px,
            off_line=float(np.linalg.norm(offset) / np.sqrt(area_px / np.pi)),
            behind=float((ahead < 0).mean()),
            on_edges=self._on_edges(hull.astype(float)),
            solidity=len(points) / area_px,
            distinctness=1 - float(np.sqrt(own * around).sum() / np.sqrt(area_px * max(1, around.sum()))),
            cut_off=float((self._open_sides & inside).sum() / (3 * cv2.arcLength(hull, True))),
        )
