"""Parts a taught view into the thing and what it lay on."""

from dataclasses import dataclass

import cv2
import numpy as np

from vision.frame import Box, Image
from vision.images import shrunk_to
from vision.locating.poses import Pose, resampled, whole_pose
from vision.recognition.pictures import opaque_box
from vision.recognition.vectors import Vectors

_SIDE_PX, _CUTTING_SIDE_PX = 400, 96
_MIN_THING_SHARE = 0.06  # of the view; a smaller cut has found a mark on the thing
_GROUND_WEIGHT = 0.15  # what is cut away may be a pack's own plain ground
_MAX_EDGES_CROPPED = 0.12  # a cut that loses more only weights the view, and does not crop it
_MARGIN = 0.06  # of the thing's size, kept round it
_MAX_GAIN, _WHITE_LEVEL = 3.0, 240


@dataclass(frozen=True, eq=False)
class Cutout:
    pixels: Image
    weights: Vectors
    """From 0 to 1: how surely each pixel is the thing."""

    @property
    def aspect(self) -> float:
        return self.pixels.shape[1] / self.pixels.shape[0]

    def placed(self, pose: Pose, size: tuple[int, int]) -> tuple[Image, Vectors]:
        """Pixels and weights at a pose. The rim's colours go on outward, so that the view has no edge."""
        own = whole_pose(self.pixels)
        pixels = resampled(self.pixels, own, pose, size, cv2.BORDER_REPLICATE)
        weights = resampled(self.weights, own, pose, size, cv2.BORDER_CONSTANT)
        ground = cv2.blur(pixels, (31, 31))
        return cv2.copyTo(pixels, (weights > _GROUND_WEIGHT / 2).astype(np.uint8), ground), weights


def well_exposed(pixels: Image) -> Image:
    white = max(1.0, float(np.percentile(pixels[::4, ::4], 99)))
    return cv2.convertScaleAbs(pixels, alpha=min(_MAX_GAIN, _WHITE_LEVEL / white))


def _unlike_the_rim(pixels: Image, opacity: Image) -> Image:
    """GrabCut's mask, from the rim of the loop or the picture. All of the inside, if that finds nothing."""
    small, cover = (shrunk_to(each, _CUTTING_SIDE_PX) for each in (pixels, opacity))
    inside = cv2.erode((cover > 127).astype(np.uint8), np.ones((3, 3), np.uint8), borderValue=(0,)) > 0
    if min(inside.sum(), (~inside).sum()) < 25:
        return opacity
    labels = np.where(inside, cv2.GC_PR_FGD, cv2.GC_BGD).astype(np.uint8)
    cv2.setRNGSeed(0)
    cv2.grabCut(small, labels, (0, 0, 0, 0), np.zeros((1, 65)), np.zeros((1, 65)), 2, cv2.GC_INIT_WITH_MASK)
    thing = np.zeros_like(labels)
    found = cv2.findContours(
        (labels == cv2.GC_PR_FGD).astype(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE
    )[0]
    largest = max(map(cv2.contourArea, found), default=0.0)
    if largest < _MIN_THING_SHARE * inside.sum():
        return opacity
    cv2.drawContours(thing, [each for each in found if cv2.contourArea(each) > largest / 20], -1, (255,), -1)
    return cv2.resize(thing, opacity.shape[::-1])


def _share_of_edges_outside(pixels: Image, thing: Image) -> float:
    """A cut that loses many edges has parted a pack from its own print, or the ground is too busy to tell."""
    small, mask = (shrunk_to(each, 2 * _CUTTING_SIDE_PX) for each in (pixels, thing))
    edges = cv2.Canny(cv2.blur(well_exposed(small), (3, 3)), 70, 160) > 0
    outside = cv2.dilate(mask, np.ones((9, 9), np.uint8)) == 0
    return float((edges & outside).sum() / max(edges.sum(), 1))


def cut_out(view: Image) -> Cutout:
    """The thing in a grey, BGR or BGRA view, with a small margin."""
    pixels, opacity = opaque_box(view, _SIDE_PX)
    if not (inside := opacity > 127).any():
        inside, opacity = ~inside, np.full_like(opacity, 255)
    if not inside.all():  # what was outside the loop is lost
        rim = inside & ~(cv2.erode(inside.astype(np.uint8), np.ones((7, 7), np.uint8), borderValue=(0,)) > 0)
        pixels = np.where(inside[..., None], pixels, np.median(pixels[rim], axis=0).astype(np.uint8))
    thing = _unlike_the_rim(pixels, opacity)
    lost = _share_of_edges_outside(pixels, thing)
    x, y, w, h = cv2.boundingRect(thing if lost < _MAX_EDGES_CROPPED else opacity)
    margin = round(_MARGIN * (w * h) ** 0.5)
    box = Box(x - margin, y - margin, w + 2 * margin, h + 2 * margin).clipped(opacity.shape[::-1])
    weights = np.maximum(thing / np.float32(255), np.float32(np.clip(2 * lost, _GROUND_WEIGHT, 0.7)) * inside)
    return Cutout(well_exposed(box.crop(pixels)), np.ascontiguousarray(box.crop(weights), np.float32))
