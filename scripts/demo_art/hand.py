"""A pointing right hand seen from its back: tapered bones, melted together and ray-marched.

Lengths are finger widths from the pad of the index finger; y runs toward the wrist and z toward the eye.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from scripts.demo_art.relief import LIGHT, SCALE, Field, bgr, blurred, grain
from trackers.compiled import compiled
from vision.sources.demo_script import FINGER_PX, HAND_PAD, HAND_SIZE

# Each chain is how softly it melts into what came before, then its joints as x, y, z and radius.
_CHAINS: tuple[tuple[Any, ...], ...] = (
    (0.5, (0.42, 4.15, -0.1, 0.66), (1.15, 7.9, -0.3, 0.88)),  # the palm
    (0.3, (1.42, 4.1, 0.0, 0.62), (1.65, 7.9, -0.2, 0.88)),
    (0.3, (2.32, 4.4, -0.15, 0.58), (2.0, 7.9, -0.25, 0.86)),
    (0.3, (3.08, 4.9, -0.4, 0.54), (2.85, 6.5, -0.55, 0.76), (2.3, 8.0, -0.4, 0.8)),
    (0.4, (1.3, 8.2, -0.4, 0.92), (1.55, 12, -0.4, 1.1)),  # the wrist
    (0.4, (2.15, 8.2, -0.4, 0.9), (2.5, 12, -0.4, 1.1)),
    (0.16, (0.4, 4.05, -0.08, 0.6), (0.2, 3.1, -0.06, 0.51), (0.08, 2.15, 0, 0.53), (0.02, 1.5, -0.06, 0.47),
     (0, 0.95, -0.08, 0.47), (0, 0.05, -0.2, 0.42)),  # the index finger
    (0.1, (1.42, 4.05, 0, 0.6), (1.25, 2.95, -1.0, 0.55), (1.2, 3.6, -2.3, 0.48)),  # three curled fingers
    (0.1, (2.32, 4.35, -0.15, 0.56), (2.2, 3.35, -1.2, 0.52), (2.05, 4.0, -2.4, 0.45)),
    (0.1, (3.08, 4.85, -0.4, 0.52), (3.0, 4.05, -1.3, 0.46), (2.8, 4.6, -2.2, 0.4)),
    (0.55, (0.8, 7.5, -0.6, 0.9), (-0.45, 6.0, -0.85, 0.66)),  # the thumb
    (0.45, (0.3, 5.0, -0.55, 0.55), (0.05, 6.2, -0.45, 0.6)),
    (0.12, (-0.45, 6.0, -0.85, 0.62), (-0.72, 4.65, -1.15, 0.54), (-0.15, 3.7, -1.6, 0.45)),
)  # fmt: skip
_BONES = np.array(
    [
        (chain[0] if n == 1 else 0.02, *chain[n], *chain[n + 1])
        for chain in _CHAINS
        for n in range(1, len(chain) - 1)
    ]
)
_FAR = -4.0
_UNIT = FINGER_PX * SCALE


@compiled
def _distance(bones: Field, x: float, y: float, z: float) -> float:
    nearest = 9.0
    for row in range(len(bones)):
        melt, ax, ay, az, first, bx, by, bz, last = bones[row]
        ux, uy, uz = bx - ax, by - ay, bz - az
        share = min(1.0, max(0.0, ((x - ax) * ux + (y - ay) * uy + (z - az) * uz) / (ux**2 + uy**2 + uz**2)))
        own = np.sqrt((x - ax - share * ux) ** 2 + (y - ay - share * uy) ** 2 + (z - az - share * uz) ** 2)
        own -= first + share * (last - first)
        nearest = min(nearest, own) - max(melt - abs(nearest - own), 0.0) ** 2 / (4 * melt)
    return nearest


@compiled
def _march(bones: Field, x: Field, y: Field) -> Field:
    depth = np.full(x.shape, _FAR, np.float32)
    for at in np.ndindex(x.shape):
        z = 1.2
        while z > _FAR and y[at] < 11.5:
            gap = _distance(bones, float(x[at]), float(y[at]), z)
            z -= gap
            if gap < 1e-3:
                depth[at] = z
                break
    return depth


def _spot(x: Field, y: Field, at: tuple[float, float], across: float, along: float) -> Field:
    return np.exp(-(((x - at[0]) / across) ** 2) - ((y - at[1]) / along) ** 2)


def _total(spots: Iterable[Field]) -> Field:
    return np.sum(list(spots), axis=0)


def _mixed(colour: Field, other: str, share: Field) -> Field:
    return colour + np.clip(share, 0, 1)[..., None] * (bgr(other) - colour)


def _skin(x: Field, y: Field) -> tuple[Field, Field, Field]:
    """Colour, gloss and fine relief."""
    colour = bgr("d49c7c") * (1 + 0.012 * grain(x.shape, 5, 5) + 0.012 * grain(x.shape, 0.8, 0.8))[..., None]
    knuckles = ((0.4, 4.1), (1.42, 4.05), (2.32, 4.35), (3.08, 4.85), (0.08, 2.15), (0, 0.1), (-0.72, 4.65))
    colour = _mixed(colour, "cf8570", 0.45 * _total(_spot(x, y, at, 0.45, 0.5) for at in knuckles))
    creases = _total(
        _spot(x, y + bow * (x - at[0]) ** 2, at, 0.27, 0.022)
        for at, bow in (
            ((0.08, 2.0), -0.7),
            ((0.08, 2.14), 0),
            ((0.08, 2.29), 0.7),
            ((0, 0.92), -0.3),
            ((0, 1.02), 0.4),
        )
    )
    colour = _mixed(colour, "9c6350", 0.4 * creases)
    edge = (np.abs(x / 0.28) ** 2.8 + np.abs((y - 0.03) / 0.36) ** 2.8) ** (1 / 2.8)
    nail = np.clip((1 - edge) * 14, 0, 1)
    colour = _mixed(colour, "a96a58", 0.55 * np.exp(-(((edge - 1.03) / 0.07) ** 2)))
    colour = _mixed(colour, "e3ada0", nail)
    colour = _mixed(
        colour,
        "f3dccd",
        nail * (np.clip((0.8 * x**2 - 0.24 - y) * 25, 0, 1) + 0.6 * _spot(x, y, (0, 0.37), 0.18, 0.12)),
    )
    tendons = _total(
        _spot(x - (1.65 - at[0]) * (y - at[1]) / 5, y, (at[0], at[1] + 1.1), 0.17, 1.2) for at in knuckles[:4]
    )
    return colour, 0.09 + 0.3 * nail, 0.022 * tendons - 0.006 * creases + 0.0012 * grain(x.shape, 1, 0.7, 3)


def _sleeve(x: Field, y: Field) -> tuple[Field, Field]:
    """Depth and colour of a knitted sleeve with a ribbed cuff."""
    loose = np.clip((y - 11.0) / 0.9, 0, 1) ** 0.6
    folds = loose * np.sin(2.1 * y + 1.3 * x + 1.5 * np.sin(0.9 * y - x))
    radius = 1.62 + 0.3 * loose + 0.05 * (y - 9.3) + 0.05 * folds
    across = (x - 1.78 - 0.075 * (y - 8.5)) / radius
    dome = np.sqrt(np.maximum(1 - across**2, 0))
    hem = np.clip((y - 9.2 - 0.3 * dome) / 0.18, 0, 1)
    around = np.arcsin(np.clip(across, -1, 1))
    knit = np.sin(34 * around) * (1 - 0.75 * loose) + 0.25 * loose * np.sin(
        40 * y + 3 * np.abs(np.sin(17 * around))
    )
    depth = -0.5 + 0.85 * radius * dome + 0.15 * np.sqrt(hem) + 0.06 * folds + 0.016 * knit
    colour = bgr("aebfd6") * (1 + 0.03 * knit + 0.025 * grain(x.shape, 0.8, 0.8, 4))[..., None]
    return np.where((dome > 0) & (hem > 0), depth, _FAR), colour


def hand() -> Field:
    """BGRA from 0 to 1, with its colours already multiplied by alpha and its shadow included."""
    rows, columns = np.mgrid[: HAND_SIZE[1] * SCALE, : HAND_SIZE[0] * SCALE].astype(np.float32)
    x, y = (columns - HAND_PAD.real * SCALE) / _UNIT, (rows - HAND_PAD.imag * SCALE) / _UNIT
    flesh, (cloth, wool) = _march(_BONES, x, y), _sleeve(x, y)
    colour, gloss, detail = _skin(x, y)
    clothed, depth = cloth > _FAR, np.maximum(flesh, cloth).astype(np.float32)
    cover = (depth > _FAR).astype(np.float32)

    def smoothed(sigma: float) -> Field:
        return blurred(depth * cover, sigma) / (blurred(cover, sigma) + 1e-5)

    slope_y, slope_x = np.gradient(np.where(clothed, smoothed(0.3), smoothed(1.0) + detail), 1 / _UNIT)
    normal = np.dstack([-slope_x, -slope_y, np.ones_like(slope_x)])
    normal /= np.linalg.norm(normal, axis=2, keepdims=True)
    crevice = np.clip(1 - 0.6 * (smoothed(5) - depth), 0.6, 1)
    light = (0.5 + 0.1 * normal[..., 2] + 0.55 * np.clip((normal @ LIGHT + 0.2) / 1.2, 0, 1)) * crevice
    # Light that passes through flesh keeps its shadows warm.
    warmth = np.where(clothed[..., None], (0.9, 1, 1.05), (1.2, 1.12, 0.88))
    shine = np.maximum(normal @ np.array([-0.23, -0.3, 0.926]), 0) ** 24 * gloss * ~clothed
    picture = np.where(clothed[..., None], wool, colour) * light[..., None] ** warmth + 0.7 * shine[..., None]
    shadow = np.zeros_like(cover)
    shadow[16 * SCALE :, 13 * SCALE :] = cover[: -16 * SCALE, : -13 * SCALE]
    return np.dstack(
        [np.clip(picture, 0, 1) * cover[..., None], np.maximum(cover, 0.36 * blurred(shadow, 6))]
    )
