"""Renders jointed hands in three dimensions, for poses and views that the footage lacks.

Lengths are in finger widths. In the hand's own frame, y runs along the fingers and z leaves its back.
"""

import cv2
import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from training.picture import STORED_FINGER_PX, UNKNOWN, Picture, tip_rows

Vector = NDArray[np.float64]
Bone = tuple[Vector, Vector, float, float, int]
"""Start, end, the radius at each, and the material."""
SKIN, NAIL, SLEEVE = range(3)
_SIDE = 300
_KNUCKLES = np.array([[-1.45, 0, 0], [-0.45, 0.2, 0.1], [0.5, 0, 0], [1.4, -0.4, -0.15]])
_PHALANGES = np.array([[2.2, 1.25, 0.8], [2.4, 1.45, 0.85], [2.25, 1.35, 0.8], [1.75, 1.0, 0.75]])
_POSES = {"point": 0.47, "hook": 0.13, "fist": 0.15, "count": 0.25}


def _turn(axis: int, degrees: float) -> Vector:
    return np.asarray(cv2.Rodrigues(np.eye(3)[axis] * np.radians(degrees))[0], np.float64)


def _digit(base: Vector, frame: Vector, lengths: Vector, bends: Vector, radii: Vector) -> list[Bone]:
    bones: list[Bone] = []
    for index, (length, bend) in enumerate(zip(lengths, bends, strict=True)):
        frame = frame @ _turn(0, -bend)
        bones.append((base, base + frame[:, 1] * length, radii[index], radii[index + 1], SKIN))
        base = bones[-1][1]
    nail = base + frame[:, 2] * 0.17
    return [*bones, (nail - frame[:, 1] * 0.35, nail, 0.72 * radii[-1], 0.72 * radii[-1], NAIL)]


def _finger(random: np.random.Generator, index: int, state: str, spread: float, build: float) -> list[Bone]:
    ranges = {
        "up": ((-8, 25), (0, 14), (0, 10)),
        "hook": ((10, 45), (25, 65), (15, 45)),
        "down": ((45, 90), (85, 110), (45, 75)),
    }
    bends = np.array([random.uniform(*limits) for limits in ranges[state]])
    splay = (1.4 - index) * spread + random.normal(0, 3) if state != "down" else 0.0
    radii = np.array([0.62, 0.54, 0.47, 0.41]) * (0.88 if index == 3 else 1)
    return _digit(_KNUCKLES[index], _turn(2, splay), _PHALANGES[index] * build, bends, radii)


def _thumb(random: np.random.Generator, out: bool) -> list[Bone]:
    angles = (
        (random.uniform(38, 70), random.uniform(0, 35))
        if out
        else (random.uniform(8, 24), random.uniform(15, 40))
    )
    frame = _turn(2, angles[0]) @ _turn(0, -angles[1]) @ _turn(1, -75)
    bends = np.array([0, *(random.uniform(-18, 12, 2) if out else random.uniform(20, 50, 2))])
    return _digit(
        np.array([-0.9, -3.6, -0.3]),
        frame,
        np.array([2.1, 1.5, 1.05]),
        bends,
        np.array([1.05, 0.72, 0.56, 0.47]),
    )


def _palm_and_arm(random: np.random.Generator) -> list[Bone]:
    bones: list[Bone] = [
        (np.array([0.5 * knuckle[0], -4.0, -0.1]), knuckle - [0, 0.15, 0.1], 0.95, 0.72, SKIN)
        for knuckle in _KNUCKLES
    ]
    bones.append((np.array([-1.8, -2.2, -0.5]), _KNUCKLES[0] - [0, 0.6, 0.2], 0.6, 0.5, SKIN))
    down = _turn(2, random.normal(0, 15)) @ _turn(0, random.normal(0, 15)) @ np.array([0, -1.0, 0])
    for side in (-0.4, 0.4):
        wrist = np.array([side, -4.2, -0.1])
        bones.append((wrist, wrist + down * 16, 1.05, 2.0, SKIN))
    if random.random() < 0.4:
        cuff = np.array([0, -4.2, 0]) + down * random.uniform(2, 6)
        bones.append((cuff, cuff + down * 14, 1.9, 2.7, SLEEVE))
    return bones


@compiled
def _splat(depth: NDArray, material: NDArray, start: Vector, end: Vector, radii: Vector, kind: int) -> None:
    steps = int(np.sqrt(((end - start) ** 2).sum()) / (0.2 * radii[0])) + 2
    for step in range(steps):
        share = step / (steps - 1)
        cx, cy, cz = start + (end - start) * share
        radius = radii[0] + (radii[1] - radii[0]) * share
        for y in range(max(0, int(cy - radius)), min(_SIDE, int(cy + radius) + 2)):
            for x in range(max(0, int(cx - radius)), min(_SIDE, int(cx + radius) + 2)):
                inside = radius**2 - (x - cx) ** 2 - (y - cy) ** 2
                if inside > 0 and cz + np.sqrt(inside) > depth[y, x]:
                    depth[y, x] = cz + np.sqrt(inside)
                    material[y, x] = kind


def _shade(
    random: np.random.Generator, depth: NDArray, material: NDArray, mask: NDArray
) -> NDArray[np.uint8]:
    surface = cv2.GaussianBlur(depth * mask, (0, 0), 1.2) / (cv2.GaussianBlur(mask, (0, 0), 1.2) + 1e-4)
    slope_y, slope_x = np.clip(np.gradient(surface), -3, 3)
    light = np.array([*random.normal(0, 0.7, 2), 1.0])
    light /= np.linalg.norm(light)
    facing = np.maximum(
        (light[2] - slope_x * light[0] - slope_y * light[1]) / np.sqrt(1 + slope_x**2 + slope_y**2), 0
    )
    around = cv2.blur(depth * mask, (15, 15)) / (cv2.blur(mask, (15, 15)) + 1e-4)
    crevice = np.clip(1 - (around - depth) / 14, 0.45, 1)
    ambient = random.uniform(0.3, 0.85)
    blotches = cv2.resize(random.normal(1, 0.05, (50, 50)).astype(np.float32), (_SIDE, _SIDE))
    brightness = (ambient + (1 - ambient) * facing + random.uniform(0, 0.2) * facing**12) * crevice * blotches
    skin = np.array([120.0, 145, 195])
    colours = np.array([skin, skin * random.uniform(1, 1.25), random.uniform(10, 230, 3)])
    # Light that passes through flesh keeps its shadows red.
    lit = colours[material] * brightness[..., None].astype(np.float32) ** np.array(
        [1.1, 1.05, 0.9], np.float32
    )
    return np.clip(lit, 0, 255).astype(np.uint8)


def drawn_hand(random: np.random.Generator) -> Picture:
    """A hand in a random pose and view, with its mask and exact labels."""
    pose = random.choice(list(_POSES), p=list(_POSES.values()))
    raised = random.integers(2, 5) if pose == "count" else int(pose != "fist")
    states = ["hook" if pose == "hook" else "up"] * raised + ["down"] * (4 - raised)
    thumb_out = bool(random.random() < (0.8 if pose == "hook" else 0.4))
    spread, build = random.uniform(5, 14), random.uniform(0.75, 1.1)
    digits = [
        _thumb(random, thumb_out),
        *(_finger(random, i, state, spread, build) for i, state in enumerate(states)),
    ]
    if pose == "hook":  # seen from the thumb's side, as a wearer sees a pinch
        roll = random.normal(60, 20)
    else:
        roll = random.choice([0, 180], p=[0.6, 0.4]) + random.normal(0, 18 if pose == "count" else 35)
    view = np.diag([1.0, -1, 1]) @ _turn(0, random.normal(-5, 20)) @ _turn(1, roll) * STORED_FINGER_PX
    origin = np.array([_SIDE / 2, 0.32 * _SIDE, 0])
    depth = np.full((_SIDE, _SIDE), -1e4, np.float32)
    material = np.zeros((_SIDE, _SIDE), np.uint8)
    for start, end, first, last, kind in [
        *_palm_and_arm(random),
        *(bone for digit in digits for bone in digit),
    ]:
        _splat(
            depth,
            material,
            view @ start + origin,
            view @ end + origin,
            np.array([first, last]) * STORED_FINGER_PX,
            kind,
        )
    mask = (depth > -1e4).astype(np.float32)
    rows = []
    for index, (digit, state) in enumerate(
        zip(digits, ["up" if thumb_out else "down", *states], strict=True)
    ):
        if state == "down":
            continue
        x, y, z = view @ digit[2][1] + origin
        along = (view @ (digit[2][1] - digit[1][0]))[:2]
        column, row = np.clip([round(x), round(y)], 0, _SIDE - 1)
        clear = depth[row, column] < z + STORED_FINGER_PX and np.linalg.norm(along) > 0.9 * STORED_FINGER_PX
        seen = 1.0 if clear else UNKNOWN
        pointer = (0.0, seen, UNKNOWN)[min(index, 2)]
        rows.append(
            [
                x,
                y,
                *along / np.linalg.norm(along),
                STORED_FINGER_PX,
                pointer,
                seen if state == "up" else UNKNOWN,
            ]
        )
    image = _shade(random, depth, material, mask)
    return Picture(image, STORED_FINGER_PX, tip_rows(rows), (mask * 255).astype(np.uint8), "drawn")
