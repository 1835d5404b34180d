"""Cuts out what lies inside a loop."""

from dataclasses import dataclass

import cv2
import numpy as np

from vision.errors import VisionError
from vision.frame import Box, Image, Point
from vision.similarity import as_complex, filled

OUT_OF_VIEW = "The loop is out of view. Look back at the thing, or circle it again."
_TIGHTEN_SIDE_PX = 200  # GrabCut's cost grows with area, and a finer edge gains little
_SURROUND = 0.08  # of the loop's size: the band from which the background's colours are learnt
_TIGHT_SHARES = (0.06, 0.95)  # of the loop; outside these, GrabCut found a speck or nothing to remove
_RARE_SHARE = 0.004  # of the surround; a colour rarer there belongs to the thing
_MIN_PART = 0.15  # of the largest part; smaller islands are clutter


@dataclass(frozen=True, eq=False)
class Snap:
    """A whole BGR frame, the loop in its pixels, and the BGRA cut-out, transparent outside the loop."""

    frame: Image
    polygon: tuple[Point, ...]
    cutout: Image


def cut_snap(image: Image, polygon: tuple[Point, ...]) -> Snap:
    """Cut a polygon from a picture at full resolution."""
    mask = filled(as_complex(polygon), image.shape)
    if not mask.any():
        raise VisionError(OUT_OF_VIEW)
    return Snap(image, polygon, _cut(image, mask))


def tightened(snap: Snap) -> Image | None:
    """The cut-out shrunk to the thing's own outline by GrabCut, or None if nothing stands out. Slow."""
    loop_mask = filled(as_complex(snap.polygon), snap.frame.shape)
    x, y, w, h = cv2.boundingRect(loop_mask)
    band = round(_SURROUND * max(w, h))
    height, width = loop_mask.shape
    box = Box(x - band, y - band, w + 2 * band, h + 2 * band).clipped((width, height))
    image, loop_mask = box.crop(snap.frame), box.crop(loop_mask)
    if min(w, h) < 16:
        return None
    zoom = min(1.0, _TIGHTEN_SIDE_PX / max(box.w, box.h))
    size = (max(1, round(box.w * zoom)), max(1, round(box.h * zoom)))
    inside = cv2.resize(loop_mask, size, interpolation=cv2.INTER_NEAREST) > 0
    thing = _foreground(cv2.resize(image, size, interpolation=cv2.INTER_AREA), inside)
    if not _TIGHT_SHARES[0] <= np.count_nonzero(thing) / max(1, inside.sum()) <= _TIGHT_SHARES[1]:
        return None
    smooth = cv2.resize(cv2.GaussianBlur(thing, (0, 0), 1.0), (box.w, box.h))
    # Steepening the blurred edge leaves it smooth, and about a pixel wide.
    mask = cv2.bitwise_and(cv2.addWeighted(smooth, 3, smooth, 0, -255), loop_mask)
    return _cut(image, mask) if mask.any() else None


def _foreground(image: Image, inside: Image) -> Image:
    thing = np.zeros(inside.shape, np.uint8)
    if min(inside.sum(), (~inside).sum()) < 25:  # too few pixels to learn either side's colours
        return thing
    labels = np.where(inside, cv2.GC_PR_FGD, cv2.GC_BGD).astype(np.uint8)
    # Left alone, GrabCut gives a dark thing's body to a dark desk and keeps only its label.
    unlike = _unlike_surround(image, inside)
    labels[cv2.erode(unlike.astype(np.uint8), np.ones((3, 3), np.uint8)) > 0] = cv2.GC_FGD
    cv2.setRNGSeed(0)  # its k-means start is random
    cv2.grabCut(image, labels, (0, 0, 0, 0), np.zeros((1, 65)), np.zeros((1, 65)), 4, cv2.GC_INIT_WITH_MASK)
    found = cv2.morphologyEx((labels & 1) * np.uint8(255), cv2.MORPH_OPEN, np.ones((3, 3), np.uint8))
    parts, _ = cv2.findContours(found, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    largest = max(map(cv2.contourArea, parts), default=0)
    kept = [part for part in parts if cv2.contourArea(part) >= _MIN_PART * largest]
    return cv2.drawContours(thing, kept, -1, 255, cv2.FILLED)


def _unlike_surround(image: Image, inside: Image) -> Image:
    """Where, inside the loop, the colour is one that hardly occurs around it."""
    lightness, *chroma = cv2.split(cv2.cvtColor(image, cv2.COLOR_BGR2Lab))
    # Lightness is binned coarsely, so that the thing's shadow counts as desk.
    shape = (6, 64, 64)
    bins = (lightness.astype(int) // 43 * 64 + chroma[0] // 4) * 64 + chroma[1] // 4
    around = np.bincount(bins[~inside], minlength=np.prod(shape)).reshape(shape) / (~inside).sum()
    near = np.array([cv2.boxFilter(level, -1, (3, 3), normalize=False) for level in around])
    near[:-1] += near[1:].copy()  # a darker shade of a background colour
    return inside & (near.ravel()[bins] < _RARE_SHARE)


def _cut(image: Image, mask: Image) -> Image:
    box = Box(*cv2.boundingRect(mask))
    cutout = np.dstack([box.crop(image), box.crop(mask)])
    # What is outside is erased, not merely hidden: the cut-out may be shared.
    cutout[cutout[..., 3] == 0, :3] = 255
    return cutout
