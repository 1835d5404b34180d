"""Pulls a few outlines onto the nearest boundary by least squares, to propose well-placed particles.

Random steps find a hand, but seldom its best fit in seven dimensions. Each iteration finds the boundary
at offset `dᵢ` along each normal `nᵢ`, and takes the step `δ` that minimises `Σ wᵢ (nᵢ·Jᵢ δ − dᵢ)²` plus the
pose's prior, where `Jᵢ` is how the outline's point moves with the state.
"""

import math

import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from trackers.particles.dynamics import Floats
from trackers.particles.particle_set import Indices
from trackers.particles.sampling import THUMB_LIMITS
from vision.detectors.contour.templates import linear_part, thumb_level
from vision.frame import Image

Picture = tuple[Image, NDArray[np.uint16], NDArray[np.float32]]
"""The green channel, each pixel's colour bin, and each bin's log ratio of hand to background."""
# How far each iteration looks along a normal, in finger widths.
_REACHES = (1.8, 1.3, 0.8, 0.5)
_TIP_REACHES = (0.6, 0.4)
_STEPS = 8
_SIDE_STEPS = 3
# A step in green of this many levels counts as much as a clear change of colour.
_FULL_EDGE = 25.0
_EDGE_GAIN = 0.6
# A boundary's usual distance from the best outline, in finger widths.
_MISFIT = 0.35
_DAMPING = np.array([0.5, 0.5, 12.0, 20.0, 0.0, 0.0, 3.0])
# The finger's end is the normals within this many widths of the pad.
_END_OF_FINGER = 1.2
_TIP_DAMPING = 4.0
# The walk along a finger: its stride and how far it looks, in finger widths, and the fan that it looks in.
_WALK_STEPS, _WALK_STRIDE, _WALK_SIGHT = 14, 0.25, 0.65
_WALK_TURNS = np.linspace(-0.9, 0.9, 7)


@compiled
def _boundary(
    picture: Picture, x: float, y: float, dx: float, dy: float, line: Floats
) -> tuple[float, float]:
    """Where the hand ends on the line `(x, y) ± (dx, dy)`, from −1 to 1, and how clearly, from 0 to 1."""
    green, bins, ratios = picture
    height, width = green.shape
    half = _STEPS + _SIDE_STEPS
    total = 0.0
    for index in range(2 * half):
        share = (index - half + 0.5) * (1 / _STEPS)
        column = np.uint32(min(max(int(x + share * dx), 0), width - 1))
        row = np.uint32(min(max(int(y + share * dy), 0), height - 1))
        total += ratios[bins[row, column]]
        line[0, index + 1], line[1, index] = total, green[row, column]
    best, offset, clarity = 0.0, 0.0, 0.0
    for index in range(_SIDE_STEPS, 2 * half - _SIDE_STEPS + 1):
        inside = (line[0, index] - line[0, index - _SIDE_STEPS]) * (1 / _SIDE_STEPS)
        outside = (line[0, index + _SIDE_STEPS] - line[0, index]) * (1 / _SIDE_STEPS)
        edge = min(abs(line[1, index] - line[1, index - 1]) * (1 / _FULL_EDGE), 1.0) * (inside > -1)
        strength = (inside - outside) / 4 + _EDGE_GAIN * edge
        share = (index - half) / _STEPS
        score = strength * (1 - 0.5 * share * share)
        if score > best:
            best, offset, clarity = score, share, min(strength, 1.0)
    return offset, clarity * (0 <= x < width and 0 <= y < height)


@compiled
def _solve(matrix: Floats, vector: Floats) -> None:
    """Solve in place, for a positive matrix. numba's own solver would need SciPy."""
    for pivot in range(len(vector)):
        for row in range(len(vector)):
            if row != pivot:
                factor = matrix[row, pivot] / matrix[pivot, pivot]
                vector[row] -= factor * vector[pivot]
                for column in range(pivot, len(vector)):
                    matrix[row, column] -= factor * matrix[pivot, column]
    for row in range(len(vector)):
        vector[row] /= matrix[row, row]


@compiled
def _iterate(
    picture: Picture, state: Floats, outline: Floats, reach: float, matrix: Floats, vector: Floats
) -> None:
    """Add each normal's equation to `matrix` and `vector`. Steps in position are in finger widths."""
    unit, size = min(picture[0].shape), math.exp(state[3])
    a, b, c, d = linear_part(state)
    cos, sin, along = math.cos(state[2]), math.sin(state[2]), math.exp(-state[4])
    line, slopes = np.zeros((2, 2 * (_STEPS + _SIDE_STEPS) + 1)), np.empty(7)
    for normal in range(len(outline)):
        u, v, du, dv = outline[normal, 0], outline[normal, 1], outline[normal, 2], outline[normal, 3]
        thumb_u, thumb_v = outline[normal, 4], outline[normal, 5]
        x, y, nx, ny = a * u + b * v, c * u + d * v, c * du + d * dv, -(a * du + b * dv)
        length = math.sqrt(nx * nx + ny * ny) + 1e-12
        nx, ny, reach_px = nx / length, ny / length, reach * size * unit
        share, clarity = _boundary(
            picture, (state[0] + x) * unit, (state[1] + y) * unit, nx * reach_px, ny * reach_px, line
        )
        per_u, per_v = (nx * a + ny * c) / size, (nx * b + ny * d) / size
        slopes[0], slopes[1], slopes[2] = nx, ny, (ny * x - nx * y) / size
        slopes[3], slopes[4] = per_u * u + per_v * v, per_u * u - per_v * v
        slopes[5], slopes[6] = (nx * cos + ny * sin) * along * v, per_u * thumb_u + per_v * thumb_v
        weight = clarity**2 / _MISFIT**2 / (1 + 2 * share * share)
        for row in range(len(vector)):
            vector[row] += weight * slopes[row] * share * reach
            for column in range(len(vector)):
                matrix[row, column] += weight * slopes[row] * slopes[column]


@compiled
def fitted_states(
    picture: Picture, states: Floats, templates: Indices, normals: Floats, prior: Floats
) -> Floats:
    """Each state, moved to its nearest good fit. `prior` holds the mean and the precision of each axis."""
    fitted = states.copy()
    for index in range(len(fitted)):
        state = fitted[index]
        for reach in _REACHES:
            matrix, step = np.diag(_DAMPING + prior[1]), prior[1] * (prior[0] - state)
            _iterate(picture, state, normals[templates[index], thumb_level(state[6])], reach, matrix, step)
            _solve(matrix, step)
            step[:2] *= math.exp(state[3])
            state += step
            state[6] = min(max(state[6], THUMB_LIMITS[0]), THUMB_LIMITS[1])
    return fitted


@compiled
def _is_hand(picture: Picture, x: float, y: float) -> bool:
    _, bins, ratios = picture
    height, width = bins.shape
    x, y = x * min(height, width), y * min(height, width)
    return 0 <= x < width and 0 <= y < height and ratios[bins[int(y), int(x)]] > 0


@compiled
def walked_pad(picture: Picture, pad: Floats, direction: Floats, width: float) -> Floats:
    """Follow the finger's colour from `pad` to its end, round a bend if need be.

    Where the colour goes on for longer than a finger could, it is not a finger's, and `pad` stands.
    """
    x, y, heading = pad[0], pad[1], math.atan2(direction[1], direction[0])
    for _ in range(_WALK_STEPS):
        turns, count = 0.0, 0
        for turn in _WALK_TURNS:
            if _is_hand(
                picture,
                x + _WALK_SIGHT * width * math.cos(heading + turn),
                y + _WALK_SIGHT * width * math.sin(heading + turn),
            ):
                turns, count = turns + turn, count + 1
        if count < 2:
            return np.array([x, y])
        heading += 0.7 * turns / count
        x, y = x + _WALK_STRIDE * width * math.cos(heading), y + _WALK_STRIDE * width * math.sin(heading)
    return pad


@compiled
def tip_shift(picture: Picture, state: Floats, outline: Floats, pad: Floats) -> Floats:
    """How far the finger's end alone, about the template's `pad`, must move to lie on the picture's."""
    moved, matrix, step = state.copy(), np.empty((2, 2)), np.empty(2)
    for reach in _TIP_REACHES:
        matrix[0, 0], matrix[0, 1], matrix[1, 0], matrix[1, 1] = _TIP_DAMPING, 0.0, 0.0, _TIP_DAMPING
        step[0] = step[1] = 0.0
        for normal in range(len(outline)):
            if math.hypot(outline[normal, 0] - pad[0], outline[normal, 1] - pad[1]) < _END_OF_FINGER:
                _iterate(picture, moved, outline[normal : normal + 1], reach, matrix, step)
        _solve(matrix, step)
        moved[0], moved[1] = moved[0] + step[0] * math.exp(state[3]), moved[1] + step[1] * math.exp(state[3])
    return moved[:2] - state[:2]
