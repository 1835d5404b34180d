"""A hand model's shapes, sampled and normalised for the tracker, each as a left and a right hand."""

import math
from collections.abc import Sequence

import cv2
import numpy as np

from trackers.compiled import compiled
from trackers.particles.dynamics import Axis, Floats
from trackers.particles.sampling import THUMB_LIMITS
from vision.detectors.contour.hand_model import HandShape
from vision.detectors.contour.spline import curve, finger_of, signed_area

NORMALS = 32
# numba's cache holds these too: after changing them, delete this package's __pycache__.
_THUMB_STEP = 0.1
_LOWEST_THUMB = THUMB_LIMITS[0]
_THUMBS = np.arange(_LOWEST_THUMB, THUMB_LIMITS[1] + _THUMB_STEP / 2, _THUMB_STEP)
_FINE_PLACES = np.linspace(0, 1, 160)
# The fingertip and the thumb are what is reported, so normals crowd there by these factors.
_TIP_CROWDING, _THUMB_CROWDING = 2.0, 0.7
# In finger widths: the places beyond the pad, and off the outline, where there should be no hand.
_BEYOND_PAD = np.array([1.0, 1.3, 1.7, 2.1])
_CLEARANCE, _RING_DISTANCES = 0.6, (1.1, 2.0)
_THUMB_PROBES, _RING_PROBES = 8, 16


@compiled
def linear_part(state: Floats) -> tuple[float, float, float, float]:
    """`rotation · shear · scale`, row by row."""
    cos, sin = math.cos(state[2]), math.sin(state[2])
    across, along = math.exp(state[3] + state[4]), math.exp(state[3] - state[4])
    return cos * across, (cos * state[5] - sin) * along, sin * across, (sin * state[5] + cos) * along


@compiled
def thumb_level(thumb: float) -> int:
    """The index of the sampled pose that is nearest."""
    return min(max(int((thumb - _LOWEST_THUMB) / _THUMB_STEP + 0.5), 0), len(_THUMBS) - 1)


def upright_poses(shape: HandShape) -> Floats:
    """`(2, n, 2)`: the click pose, then the point pose, in finger widths, with the pad above the wrist."""
    poses = np.array([shape.click, shape.point], np.float64)
    finger = finger_of(poses[1], shape.tip)
    up = finger.pad - (poses[1, 0] + poses[1, -1]) / 2
    x, y = up / np.hypot(*up)
    return (poses - poses[1].mean(axis=0)) @ np.array([[-y, -x], [x, -y]]) / finger.width


def _offset(samples: Floats, distance: float) -> Floats:
    """Points that lie `distance` outside the outline."""
    return samples[:, :2] + distance * samples[:, [3, 2]] * [1, -1]


def _normals(outline: Floats, tangents: Floats, pad: Floats, moves: Floats) -> Floats:
    """Space normals by length, or they would bunch where the thumb folds and count one edge many times."""
    speeds = np.maximum(np.hypot(*tangents.T), 1e-9)
    travel = np.hypot(*moves.T) + 1e-9
    near_tip = np.exp(-0.5 * ((outline - pad) ** 2).sum(axis=1))
    share = (speeds * (1 + _TIP_CROWDING * near_tip + _THUMB_CROWDING * travel / travel.max())).cumsum()
    chosen = np.searchsorted(share, (np.arange(NORMALS) + 0.5) / NORMALS * share[-1])
    return np.hstack([outline, tangents / speeds[:, None], moves])[chosen]


def _clear_of(outline: Floats, points: Floats, count: int) -> Floats:
    """`count` of the points that lie well outside, evenly chosen; NaN fills in for any that lack."""
    polygon = outline[::3].astype(np.float32)
    clear = points[[cv2.pointPolygonTest(polygon, xy, True) < -_CLEARANCE for xy in points.tolist()]]
    chosen = np.linspace(0, len(clear) - 1, min(count, len(clear))).round().astype(int)
    return np.vstack([clear[chosen], np.full((count - len(chosen), 2), np.nan)])


def _sampled(shape: HandShape) -> tuple[Floats, Floats, Floats]:
    """The normals, the finger and the surroundings at each level of the thumb."""
    poses = upright_poses(shape)
    click, point = (np.hstack(curve(pose, _FINE_PLACES)) for pose in poses)
    if signed_area(poses[1]) < 0:
        click, point = (samples[::-1] * [1, 1, -1, -1] for samples in (click, point))
    moves = (point - click)[:, :2]
    travel = np.hypot(*moves.T)
    fingers = np.array(
        [np.hstack(finger_of(poses[0] + t * (poses[1] - poses[0]), shape.tip)[:2]) for t in _THUMBS]
    )
    curves = [click + thumb * (point - click) for thumb in _THUMBS]
    normals = np.array(
        [_normals(c[:, :2], c[:, 2:], f[:2], moves) for c, f in zip(curves, fingers, strict=True)]
    )
    moving = travel >= 0.6 * travel.max()
    swept = np.vstack([curves[thumb_level(thumb)][moving][::3, :2] for thumb in (0.6, 0.9, 1.2)])
    surroundings = []
    for fine, samples, finger in zip(curves, normals, fingers, strict=True):
        beyond = finger[:2] + _BEYOND_PAD[:, None] * finger[2:]
        groups = [(beyond, len(beyond)), (swept, _THUMB_PROBES), (swept * [-1, 1], _THUMB_PROBES)]
        groups += [(_offset(samples, distance), _RING_PROBES) for distance in _RING_DISTANCES]
        surroundings.append(np.vstack([_clear_of(fine[:, :2], *group) for group in groups]))
    return normals, fingers, np.array(surroundings)


class Templates:
    """Each array is indexed by template, then by `thumb_level`. Lengths are finger widths."""

    def __init__(self, shapes: Sequence[HandShape]) -> None:
        normals, fingers, surroundings = zip(*map(_sampled, shapes), strict=True)
        self.normals = np.array(
            [hand for one in normals for hand in (one, one[:, ::-1] * [-1, 1, 1, -1, -1, 1])]
        )
        """`(..., NORMALS, 6)`: a point, its clockwise unit tangent, and its move from click to point."""
        self.fingers = np.array([hand for one in fingers for hand in (one, one * [-1, 1, -1, 1])])
        """`(..., 4)`: the finger's pad and direction."""
        self.surroundings = np.array([hand for one in surroundings for hand in (one, one * [-1, 1])])
        """`(..., k, 2)`: where a longer finger, a thumb or a bigger hand would show; padded with NaN."""

    def __len__(self) -> int:
        return len(self.normals)

    def outline(self, state: Floats, template: int, inset: float = 0.0) -> Floats:
        """`(NORMALS, 2)` points in the state's units, `inset` finger widths inside the outline."""
        samples = self.normals[template, thumb_level(state[Axis.THUMB])]
        return placed(_offset(samples, -inset), state)

    def thumb(self, state: Floats, template: int) -> Floats:
        """Where the thumb's outline would be if it were out."""
        samples = self.normals[template, thumb_level(1.0)]
        travel = np.hypot(samples[:, 4], samples[:, 5])
        return placed(samples[travel >= 0.4 * travel.max(), :2], state)

    def finger(self, state: Floats, template: int) -> tuple[Floats, Floats]:
        """The pad, and the unit vector along which the finger points."""
        pad, direction = (
            self.fingers[template, thumb_level(state[Axis.THUMB])].reshape(2, 2) @ _matrix(state).T
        )
        return pad + state[:2], direction / np.hypot(*direction)


def placed(points: Floats, state: Floats) -> Floats:
    """Points of a template, in the state's units."""
    return points @ _matrix(state).T + state[:2]


def _matrix(state: Floats) -> Floats:
    return np.array(linear_part(state)).reshape(2, 2)
