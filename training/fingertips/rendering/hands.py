"""Poses a hand, puts a camera before it or behind it, and labels what the camera sees."""

import cv2
import numpy as np
from numpy.typing import NDArray

from training.fingertips.picture import POINTER, UNKNOWN, Picture, Tips, tip_rows
from training.fingertips.rendering.rig import TIPS, Rig, Vector, posed, turn, unit
from training.fingertips.rendering.shading import shaded
from training.fingertips.rendering.surfaces import HAND, SLEEVE, Surface, arm, rasterise

_SIDE = 288
_TIP_AT = np.array([0.5, 0.3]) * _SIDE
_POSES = ("point", "hook", "fist", "count")
KINDS = {
    "rendered": (0.58, 0.14, 0.17, 0.11),
    "reaching": (0.84, 0.03, 0.13, 0),
    "pinching": (0, 0.7, 0.3, 0),
}
"""The share of each pose. A `reaching` hand is at arm's length, as its owner's glasses see it."""
_FAR_DEPTH = 1e3
_LEAST_HAND_AREA = 11  # in squared finger widths; with less, the sleeve hides the hand


def _states(random: np.random.Generator, pose: str) -> list[str]:
    thumb = "up" if random.random() < 0.35 else "pinch" if pose == "hook" else "down"
    raised = {"point": ["up"], "hook": ["hook"], "fist": [], "count": ["up"] * random.integers(2, 5)}[pose]
    folded = "loose" if pose != "fist" and random.random() < 0.3 else "down"
    return [thumb, *raised, *[folded] * (4 - len(raised))]


def _attitude(random: np.random.Generator, pose: str, worn: bool) -> Vector:
    """From the hand's frame to the camera's, whose y is up and whose z comes toward it."""
    if worn:  # from behind, so that the finger is foreshortened and the arm looms
        roll, pitch = random.normal(22, 28), -random.uniform(22, 66)
    elif pose == "hook":  # from the thumb's side, as a wearer sees a pinch
        roll, pitch = random.normal(65, 22), random.normal(-10, 20)
    else:
        roll = random.choice([10, 170], p=[0.62, 0.38]) + random.normal(0, 20 if pose == "count" else 42)
        pitch = random.normal(-10, 20)
    return turn((0, 0, 1), random.normal(0, 12)) @ turn((1, 0, 0), pitch) @ turn((0, 1, 0), roll)


def _labels(states: list[str], joints: Vector, depth: NDArray, focal_px: float) -> Tips:
    rows = []
    for number, (tip, state) in enumerate(zip(TIPS, states, strict=True)):
        if state not in ("down", "loose"):
            x, y, distance = joints[tip]
            width_px, along = focal_px / distance, (joints[tip] - joints[tip - 2])[:2]
            column, row = np.clip([round(x), round(y)], 0, _SIDE - 1)
            clear = depth[row, column] > distance - 1.3 and np.linalg.norm(along) > 0.55 * width_px
            seen = 1.0 if clear else UNKNOWN
            pointer = (0.0, seen, UNKNOWN, 0.0, 0.0)[number]
            rows.append([x, y, *unit(along), width_px, pointer, seen if state != "hook" else UNKNOWN])
    return tip_rows(rows)


def rendered_hand(random: np.random.Generator, rig: Rig, kind: str) -> Picture:
    """A hand with its mask and exact labels."""
    pose, worn = random.choice(_POSES, p=KINDS[kind]), kind == "reaching"
    states = _states(random, pose)
    hand = posed(random, rig, states)
    attitude = _attitude(random, pose, worn)
    finger_px, distance = (10.0, random.uniform(22, 38)) if worn else (16.0, random.uniform(11, 36))
    target = hand.joints[TIPS[1]] @ attitude.T

    def projected(points: Vector) -> Vector:
        seen = points @ attitude.T - target
        away = distance - seen[:, 2:]
        return np.hstack(
            [_TIP_AT + seen[:, :2] * (1, -1) * finger_px * distance / np.maximum(away, 0.1), away]
        )

    depth = np.full((_SIDE, _SIDE), _FAR_DEPTH, np.float32)
    drawn = np.zeros((_SIDE, _SIDE, 8), np.float32)
    skin = Surface(hand.vertices, hand.normals, rig.vertices, rig.triangles, HAND)
    for part in (skin, *arm(random, sleeved=random.random() < (0.7 if worn else 0.4))):
        backness = rig.normals[:, 2] if part is skin else np.zeros(len(part.rest))
        values = np.column_stack(
            [part.normals @ attitude.T, part.rest, backness, 0 * backness + part.material]
        )
        rasterise(projected(part.vertices), values, np.ascontiguousarray(part.triangles), depth, drawn)
    material = np.rint(drawn[..., 7])
    cover = (material > 0).astype(np.uint8) * 255
    x, y, w, h = cv2.boundingRect(cv2.dilate(cover, np.ones((7, 7), np.uint8)))
    box = np.s_[y : y + h, x : x + w]
    tips = _labels(states, projected(hand.joints), depth, finger_px * distance)
    index_hidden = pose != "fist" and not (tips[:, POINTER] == 1).any()
    if index_hidden or (material == HAND).sum() < _LEAST_HAND_AREA * finger_px**2:
        return rendered_hand(random, rig, kind)
    tips[:, :2] -= x, y
    image = shaded(random, rig, depth[box], drawn[box], finger_px)
    return Picture(image, finger_px, tips, cover[box] * (material[box] != SLEEVE), "drawn", cover[box].copy())
