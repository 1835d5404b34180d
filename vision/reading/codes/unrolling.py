"""Flattens a code that is printed round a can, a bottle or a tube."""

from collections.abc import Iterator
from itertools import chain, combinations

import cv2
import numpy as np

from vision.frame import Image
from vision.images import scaled

_SEARCH_SIDE_PX = 420
_JOINING_PX = (5, 15)  # gaps closed to make one patch of a code, whose squares' size is unknown
_LEAST_SIDE_PX = 44
_MAX_ASPECT = 2.5
_LEAST_FILL = 0.72  # of its rectangle, by a patch whose sides bow
_INK_SHARES = (0.33, 0.7)  # a code is about half ink, and bold print seldom a third
_LEAST_CHANGES = 3  # between ink and paper, along most rows and columns of the smallest code
_MOST_UNEVEN = 0.38  # how far from half ink a sixteenth of a code may be
_LEAST_CLEAR = 0.85  # of a ring just outside it, since every code has a margin
_LEAST_TWO_TONED = 0.88  # the correlation of its greys with plain black and white; small print has less
_MAX_PATCHES = 3
_EDGE_SAMPLES = 21  # with fewer, an Aztec code's ragged edge is missed
_TRIPLES = np.array(list(combinations(range(_EDGE_SAMPLES), 3)))
_FLAT_SIDE_PX, _QUIET_PX, _RING_PX, _GRID = 280, 20, 10, 40
# Half the angle that the code wraps through, and how far its middle is turned away. The likeliest first.
_WRAPS_DEG = (
    *((half, 0) for half in (42, 55, 28, 66)),
    *(
        (half, way * turn)
        for half, turn in ((42, 14), (28, 25), (55, 12), (42, 28), (28, 42))
        for way in (1, -1)
    ),
)


def unrolled(grey: Image) -> Iterator[tuple[Image, Image]]:
    """Guesses at the flat code, dark on light, each with its corners `(4, 2)` in `grey`."""
    scale = min(1.0, _SEARCH_SIDE_PX / max(grey.shape))
    for ink, inverted in _patches(scaled(grey, scale)):
        corners = cv2.boxPoints(cv2.minAreaRect(_hull(ink))) / np.float32(scale)
        flats = _flattened(255 - grey if inverted else grey, ink, scale)
        if _is_black_on_clear_white(first := next(flats)):  # each guess costs a decoding
            yield from ((flat, corners) for flat in chain([first], flats))


def _flattened(grey: Image, ink: Image, scale: float) -> Iterator[Image]:
    """`ink` is in `grey` as scaled."""
    centre, _, degrees = cv2.minAreaRect(_hull(ink))
    poses = []
    for angle in np.radians((degrees, degrees + 90)):  # the can may stand or lie
        axes = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        poses.append((axes, _edges((ink - np.array(centre)) @ axes.T)))
    for wrap in _WRAPS_DEG:
        for axes, edges in poses:
            places = (_grid(edges, *np.radians(wrap)) @ axes + centre + 0.5) / scale - 0.5
            columns, rows = cv2.split(cv2.resize(places.astype(np.float32), (_FLAT_SIDE_PX, _FLAT_SIDE_PX)))
            yield cv2.remap(grey, columns, rows, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)


def _is_black_on_clear_white(flat: Image) -> bool:
    inside = flat[_QUIET_PX:-_QUIET_PX, _QUIET_PX:-_QUIET_PX]
    bar, light = cv2.threshold(inside, 0, 1, cv2.THRESH_OTSU)
    ring = np.concatenate([flat[[_RING_PX, -_RING_PX]], flat.T[[_RING_PX, -_RING_PX]]])
    if not (inside.std() and light.any() and (ring > bar).mean() >= _LEAST_CLEAR):
        return False
    return bool(np.corrcoef(inside[::3, ::3].ravel(), light[::3, ::3].ravel())[0, 1] >= _LEAST_TWO_TONED)


def _patches(grey: Image) -> list[tuple[Image, bool]]:
    """The ink `(n, 2)` of each squarish patch that is half ink, and whether it is light on dark."""
    found: dict[tuple[int, ...], tuple[Image, bool]] = {}
    reach = np.ones((max(grey.shape) // 8 | 1,) * 2, np.uint8)
    lightest, darkest = cv2.dilate(grey, reach), cv2.erode(grey, reach)
    middle, printed = lightest // 2 + darkest // 2, lightest - darkest > np.ptp(grey) / 3
    for inverted in (False, True):
        ink = (printed & (grey > middle if inverted else grey < middle)).astype(np.uint8)
        for size in _JOINING_PX:
            joined = cv2.morphologyEx(ink, cv2.MORPH_CLOSE, np.ones((size, size), np.uint8))
            _, labels, boxes, _ = cv2.connectedComponentsWithStats(joined)
            for label in np.flatnonzero(boxes[1:, 2:4].min(axis=1) >= _LEAST_SIDE_PX) + 1:
                x, y, w, h = boxes[label, :4]
                part = np.s_[y : y + h, x : x + w]
                own = cv2.findNonZero(ink[part] * (labels[part] == label))
                if own is not None and _is_like_a_code(
                    points := own.reshape(-1, 2) + np.array([x, y], np.int32)
                ):
                    found[inverted, x, y, w, h] = points, inverted  # the most joined of the same outline
    return sorted(found.values(), key=lambda patch: (patch[1], -len(patch[0])))[:_MAX_PATCHES]


def _hull(ink: Image) -> Image:
    """The ink comes row by row, and only the rows' ends can be on its hull."""
    starts = np.flatnonzero(np.diff(ink[:, 1], prepend=-1))
    return cv2.convexHull(ink[np.concatenate((starts, starts - 1))])


def _is_like_a_code(ink: Image) -> bool:
    hull = _hull(ink)
    area, (short, long) = cv2.contourArea(hull), sorted(cv2.minAreaRect(hull)[1])
    squarish = short > 0 and long <= _MAX_ASPECT * short and area >= _LEAST_FILL * short * long
    return bool(squarish and _INK_SHARES[0] <= len(ink) / area <= _INK_SHARES[1]) and _is_chequered(ink)


def _is_chequered(ink: Image) -> bool:
    """Ink and paper alternate both ways, and neither has a large part to itself."""
    side = 96
    corners = cv2.boxPoints(cv2.minAreaRect(_hull(ink)))
    drawn = np.zeros(ink.max(axis=0)[::-1] + 1, np.uint8)
    drawn[ink[:, 1], ink[:, 0]] = 255
    upright = cv2.getAffineTransform(corners[:3], np.array([(0, 0), (side, 0), (side, side)], np.float32))
    square = cv2.warpAffine(drawn, upright, (side, side))[8:-8, 8:-8] > 127
    shares = cv2.resize(square.astype(np.float32), (4, 4), interpolation=cv2.INTER_AREA)
    changes = [np.percentile(np.diff(square, axis=axis).sum(axis=axis), 20) for axis in (0, 1)]
    return bool(min(changes) >= _LEAST_CHANGES and np.abs(shares - 0.5).max() < _MOST_UNEVEN)


def _edges(ink: Image) -> list[Image]:
    """Parabolas for the left and right, as x of y, and for the top and bottom, as y of x."""
    x, y = ink.T
    return [way * _envelope(along, way * across) for along, across in ((y, x), (x, y)) for way in (1, -1)]


def _envelope(along: Image, across: Image) -> Image:
    """The highest parabola that has all the points above it. It rests on three of them."""
    bins = ((along - along.min()) / (np.ptp(along) + 1e-6) * _EDGE_SAMPLES).astype(int)
    least = np.full(_EDGE_SAMPLES, np.inf)
    np.minimum.at(least, bins, across)
    outer = np.flatnonzero(across == least[bins])
    lowest = outer[np.unique(bins[outer], return_index=True)[1]]
    powers, heights = np.vander(along[lowest], 3), across[lowest]
    triples = _TRIPLES[_TRIPLES[:, 2] < len(lowest)]
    curves = np.linalg.solve(powers[triples], heights[triples][..., None])[..., 0]
    gaps = heights - curves @ powers.T
    best = np.argmin(np.where(gaps.min(axis=1) > -0.01, gaps.sum(axis=1), np.inf))
    return np.asarray(curves[best] - (0, 0, 0.25))  # the outermost pixels' middles are just inside the edge


def _grid(edges: list[Image], half_wrap: float, turn: float) -> Image:
    """Where each point of the flat code and its margin is seen, `(_GRID, _GRID, 2)`."""
    left, right, top, bottom = edges
    margin = _QUIET_PX / _FLAT_SIDE_PX
    steps = np.linspace(-margin, 1 + margin, _GRID)
    seen = np.sin(np.clip(turn + half_wrap * (2 * steps - 1), -np.pi / 2, np.pi / 2))
    first, last = np.sin(turn - half_wrap), np.sin(turn + half_wrap)
    above, below = (np.polyval(right - left, edge[2]) for edge in (top, bottom))  # the nearer end is wider
    ratio = np.clip(above / max(below, 1), 0.5, 2)
    across, down = np.meshgrid((seen - first) / (last - first), steps * ratio / (1 - steps + steps * ratio))
    x = y = np.zeros_like(across)
    for _ in range(3):  # each pair of edges depends a little on the other
        x = np.polyval(left, y) * (1 - across) + np.polyval(right, y) * across
        y = np.polyval(top, x) * (1 - down) + np.polyval(bottom, x) * down
    return np.dstack((x, y))
