"""Meshes for the arm and the sleeve, and the rasteriser that all meshes go through."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from training.fingertips.rendering.rig import Vector, turn, unit

HAND, ARM, SLEEVE = 1, 2, 3
_RINGS, _SPOKES = 28, 18
_NEAREST_WIDTHS = 2.0


class Surface(NamedTuple):
    vertices: Vector
    normals: Vector
    rest: Vector
    """Where each vertex is before posing, which is what textures go by."""
    triangles: NDArray[np.int64]
    material: int


def _tube(random: np.random.Generator, frame: Vector, along: Vector, radii: Vector, folds: float) -> Surface:
    angles = np.linspace(0, 2 * np.pi, _SPOKES, endpoint=False)
    radius = radii[:, None] * (1 + folds * random.normal(size=(_RINGS, _SPOKES)) / 2)
    radius *= 1 + folds * np.sin(random.uniform(1, 3) * along[:, None] + 2 * np.sin(angles + along[:, None]))
    roundness = np.clip(0.72 + along / 30, 0.72, 1)[:, None]
    rest = np.dstack(
        [radius * np.cos(angles), -along[:, None] + 0 * angles, roundness * radius * np.sin(angles)]
    )
    normals = unit(np.cross(np.roll(rest, -1, 1) - np.roll(rest, 1, 1), np.gradient(rest, axis=0)))
    here = np.arange((_RINGS - 1) * _SPOKES)
    beside = here - here % _SPOKES + (here + 1) % _SPOKES
    triangles = np.hstack([[here, beside, here + _SPOKES], [beside, beside + _SPOKES, here + _SPOKES]]).T
    rest, normals = rest.reshape(-1, 3), normals.reshape(-1, 3)
    return Surface(rest @ frame.T, normals @ frame.T, rest, triangles, ARM)


def arm(random: np.random.Generator, sleeved: bool) -> list[Surface]:
    """A forearm that leaves the wrist at a slant, and goes on until it is out of any view."""
    frame = turn((0, 0, 1), random.normal(0, 13)) @ turn((1, 0, 0), random.normal(6, 14))
    along = np.linspace(0, 1, _RINGS) ** 1.6 * 32
    girth = random.uniform(1.9, 2.6)
    parts = [_tube(random, frame, along - 0.9, np.interp(along, (0, 0.6, 2, 12), (1.2, 1.5, 1.5, girth)), 0)]
    if sleeved:
        cuff = random.uniform(-2.2, 2) if random.random() < 0.75 else random.uniform(2, 9)
        radii = np.interp(along, (0, 0.2, 3, 12), (1.4, random.uniform(2.1, 2.7), girth + 0.6, girth + 1))
        radii *= random.uniform(1, 1.25)
        parts.append(
            _tube(random, frame, along + cuff, radii, random.uniform(0.02, 0.1))._replace(material=SLEEVE)
        )
    return parts


@compiled
def rasterise(points: Vector, values: Vector, triangles: NDArray, depth: NDArray, drawn: NDArray) -> None:
    """Draw triangles of `points` (column, row, distance), blending their `values`, where they are nearest."""
    rows, columns = depth.shape
    for index in range(len(triangles)):
        i, j, k = triangles[index]
        (ax, ay, az), (bx, by, bz), (cx, cy, cz) = points[i], points[j], points[k]
        area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay)
        if min(az, bz, cz) < _NEAREST_WIDTHS or abs(area) < 1e-9:
            continue
        for y in range(max(0, int(min(ay, by, cy))), min(rows, int(max(ay, by, cy)) + 1)):
            for x in range(max(0, int(min(ax, bx, cx))), min(columns, int(max(ax, bx, cx)) + 1)):
                a = ((bx - x) * (cy - y) - (cx - x) * (by - y)) / area
                b = ((cx - x) * (ay - y) - (ax - x) * (cy - y)) / area
                c = 1 - a - b
                distance = a * az + b * bz + c * cz
                if min(a, b, c) >= 0 and distance < depth[y, x]:
                    depth[y, x] = distance
                    for n in range(values.shape[1]):
                        drawn[y, x, n] = a * values[i, n] + b * values[j, n] + c * values[k, n]
