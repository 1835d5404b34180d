"""Derives the labels that the data sets lack: which fingers are up, and where the hand is."""

import cv2
import numpy as np
from numpy.typing import NDArray

from training.fingertips.picture import UNKNOWN, Tips, tip_rows
from vision.frame import Image

Landmarks = NDArray[np.float64]
_FINGER_BASES = (5, 9, 13, 17)


def _distance(points: Landmarks, a: int, b: int) -> float:
    return float(np.linalg.norm(points[a] - points[b]))


def _palm_length(points: Landmarks) -> float:
    return max(_distance(points, 0, 5), _distance(points, 0, 9), 1.4 * _distance(points, 5, 17))


def finger_width(points: Landmarks) -> float:
    """From the hand's proportions. Foreshortening only shortens, so the larger estimate is the truer."""
    index_length = sum(_distance(points, joint, joint + 1) for joint in (5, 6, 7))
    return max(index_length / 4.3, _palm_length(points) / 4.8)


def _finger_is_up(points: Landmarks, base: int) -> float:
    reach = _distance(points, 0, base + 3) / _distance(points, 0, base + 1)
    if reach > 1.15 and _distance(points, base, base + 3) > 0.55 * _palm_length(points):
        return 1.0
    return 0.0 if reach < 0.97 else UNKNOWN


def _thumb_is_up(points: Landmarks) -> float:
    others = cv2.convexHull(points[[0, *range(5, 21)]].astype(np.float32))
    clearance = -cv2.pointPolygonTest(others, tuple(points[4]), True) / finger_width(points)
    return 1.0 if clearance > 1.6 else 0.0 if clearance < 0.7 else UNKNOWN


def tips_from_landmarks(points: Landmarks, pointing: bool) -> Tips:
    """Label the five tips of 21 landmarks. `pointing`: the index finger is known to be the only one up."""
    up = [1.0, 0.0, 0.0, 0.0] if pointing else [_finger_is_up(points, base) for base in _FINGER_BASES]
    # Some people point with two fingers, or with the middle one.
    pointer = [0.0, up[0], 0.0 if up[1] == 0 else UNKNOWN, 0.0, 0.0]
    rows = []
    for tip, is_pointer, is_up in zip((4, 8, 12, 16, 20), pointer, [_thumb_is_up(points), *up], strict=True):
        along = points[tip] - points[tip - 2]
        along /= np.linalg.norm(along) + 1e-9
        rows.append([*points[tip], *along, finger_width(points), is_pointer, is_up])
    return tip_rows(rows)


def _skeleton(points: Landmarks, shape: tuple[int, ...], thickness: float) -> Image:
    mask = np.zeros(shape[:2], np.uint8)
    pixels = points.round().astype(np.int32)
    fingers = [pixels[[0, *range(first, first + 4)]] for first in (1, *_FINGER_BASES)]
    cv2.polylines(mask, fingers, False, 255, max(1, round(thickness)))
    cv2.fillConvexPoly(mask, cv2.convexHull(pixels[[0, 1, *_FINGER_BASES]]), 255)
    return mask


def mask_from_landmarks(image: Image, points: Landmarks, width_px: float) -> Image | None:
    """Cut the hand and forearm out with GrabCut, or give None if the cut disagrees with the landmarks."""
    wrist, knuckles = points[0], points[list(_FINGER_BASES)].mean(axis=0)
    down = (wrist - knuckles) / np.linalg.norm(wrist - knuckles)
    across = np.array([-down[1], down[0]])
    possible = _skeleton(points, image.shape, 2.2 * width_px)
    cone = [
        wrist + (down * far + across * side) * width_px
        for far, side in ((-2, 3), (-2, -3), (16, 14), (16, -14))
    ]
    cv2.fillConvexPoly(possible, cv2.convexHull(np.array(cone, np.int32)), 255)
    likely = _skeleton(points, image.shape, 0.9 * width_px)
    seeds = np.where(possible, cv2.GC_PR_BGD, cv2.GC_BGD).astype(np.uint8)
    seeds[likely > 0] = cv2.GC_PR_FGD
    seeds[_skeleton(points, image.shape, 1) > 0] = cv2.GC_FGD
    x, y, w, h = cv2.boundingRect(cv2.dilate(possible, np.ones((9, 9), np.uint8)))
    part = seeds[y : y + h, x : x + w].copy()
    cv2.setRNGSeed(0)
    cv2.grabCut(
        image[y : y + h, x : x + w],
        part,
        (0, 0, w, h),
        np.zeros((1, 65)),
        np.zeros((1, 65)),
        2,
        cv2.GC_INIT_WITH_MASK,
    )
    seeds[y : y + h, x : x + w] = part
    _, parts = cv2.connectedComponents(seeds & 1)
    mask = parts == np.bincount(parts[(likely > 0) & (parts > 0)]).argmax()
    near_tip = np.zeros(mask.shape, np.uint8)
    cv2.circle(near_tip, tuple(points[8].round().astype(int)), round(2 * width_px), 255, -1)
    found, expected = mask[near_tip > 0], likely[near_tip > 0] > 0
    if (found & expected).sum() < 0.6 * max(1, (found | expected).sum()):
        return None
    return mask.astype(np.uint8) * 255


def tips_from_mask(mask: Image, count: int, first_is_pointer: float) -> tuple[Tips, float] | None:
    """Find `count` fingers as the thin parts of a true mask. Gives the tips and the finger's width."""
    depth = cv2.distanceTransform(mask, cv2.DIST_L2, 5)
    palm_radius = float(depth.max())
    width = 0.45 * palm_radius
    core = (depth > 0.5 * palm_radius).astype(np.uint8)
    beyond_core = cv2.distanceTransform(1 - core, cv2.DIST_L2, 5) - 0.5 * palm_radius
    parts_count, parts = cv2.connectedComponents(((mask > 0) & (beyond_core > 0.25 * width)).astype(np.uint8))
    fingers = []
    for part in range(1, parts_count):
        pixels = np.argwhere(parts == part)[:, ::-1].astype(np.float64)
        reach = beyond_core[parts == part]
        if reach.max() > 0.9 * width:
            end = pixels[reach > reach.max() - 0.75 * width].mean(axis=0)
            along = end - pixels.mean(axis=0)
            along /= np.linalg.norm(along) + 1e-9
            fingers.append([*end, *along, width, first_is_pointer, 1.0])
    return (tip_rows(fingers), width) if len(fingers) == count else None
