"""The generic hand of npm's `@webxr-input-profiles/assets` (MIT), and the poses that it is given.

Lengths are in finger widths. In the hand's own frame, y runs along the fingers, z leaves its back, and the
thumb is at negative x.
"""

import json
import struct
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
_FINGER_WIDTH_M = 0.0185
_TO_HAND_FRAME = np.array([[0, 0, 1], [0, -1, 0], [1, 0, 0]]) / _FINGER_WIDTH_M
_COMPONENTS = {5121: np.uint8, 5123: np.uint16, 5126: np.float32}
TIPS = (4, 9, 14, 19, 24)
"""The joints at the five tips, thumb first. The three joints before each are those that bend."""
BACK = np.array([0.0, 0, 1])
# Degrees at the three joints of a finger, from and to.
_BENDS = {
    "up": ((-12, 35), (-6, 14), (-6, 8)),
    "hook": ((0, 50), (20, 78), (10, 48)),
    "loose": ((25, 60), (65, 100), (25, 55)),
    "down": ((55, 88), (85, 105), (35, 65)),
}


class Rig(NamedTuple):
    vertices: Vector
    normals: Vector
    triangles: NDArray[np.int64]
    weights: Vector
    """How far each vertex follows each joint."""
    joints: Vector


def read_rig(path: Path) -> Rig:
    data = path.read_bytes()
    (length,) = struct.unpack_from("<I", data, 12)
    scene, binary = json.loads(data[20 : 20 + length]), data[28 + length :]

    def array(index: int, columns: int) -> NDArray:
        accessor = scene["accessors"][index]
        view = scene["bufferViews"][accessor["bufferView"]]
        part = binary[view["byteOffset"] :][: view["byteLength"]]
        return np.frombuffer(part, _COMPONENTS[accessor["componentType"]]).reshape(-1, columns)

    mesh = scene["meshes"][0]["primitives"][0]
    named = mesh["attributes"]
    joints = np.array([scene["nodes"][joint]["translation"] for joint in scene["skins"][0]["joints"]])
    vertices = array(named["POSITION"], 3)
    weights = np.zeros((len(vertices), len(joints)))
    rows = np.arange(len(vertices))[:, None]
    np.add.at(weights, (rows, array(named["JOINTS_0"], 4)), array(named["WEIGHTS_0"], 4))
    return Rig(
        (vertices - joints[0]) @ _TO_HAND_FRAME.T,
        array(named["NORMAL"], 3) @ _TO_HAND_FRAME.T * _FINGER_WIDTH_M,
        array(mesh["indices"], 3).astype(np.int64),
        weights,
        (joints - joints[0]) @ _TO_HAND_FRAME.T,
    )


def unit(vector: Vector) -> Vector:
    return vector / (np.linalg.norm(vector, axis=-1, keepdims=True) + 1e-9)


def turn(axis: Vector | tuple[float, float, float], degrees: float) -> Vector:
    return np.asarray(cv2.Rodrigues(unit(np.array(axis, float)) * np.radians(degrees))[0], np.float64)


class _Skeleton:
    def __init__(self, rest: Vector) -> None:
        self.joints = rest.copy()
        self.turns = np.tile(np.eye(3), (len(rest), 1, 1))

    def bend(self, joint: int, tip: int, rotation: Vector) -> None:
        """Turn all that lies between a joint and its digit's tip."""
        part = slice(joint, tip + 1)
        self.joints[part] = (self.joints[part] - self.joints[joint]) @ rotation.T + self.joints[joint]
        self.turns[part] = rotation @ self.turns[part]


def _pose_thumb(random: np.random.Generator, skeleton: _Skeleton, state: str) -> None:
    joints = skeleton.joints
    axis = np.cross(joints[4] - joints[2], (1, 0, -0.5))
    for joint in (3, 2):
        degrees = random.uniform(0, 38) if state == "down" else random.uniform(-22, 12)
        skeleton.bend(joint, 4, turn(axis, degrees))
    if state == "down":  # on the middle finger, or along the side of the index finger
        target = joints[random.choice([12, 13])] + (-0.9, 0, -0.5) + random.normal(0, 0.3, 3)
        if random.random() < 0.3:
            target = joints[6] + (-1.1, 0.3, -random.uniform(0.3, 1.5))
    elif state == "pinch":  # somewhere between touching the index finger and wide open
        target = joints[TIPS[1]] + random.uniform(0.2, 1.2) * (joints[4] + (0, 0, -1.5) - joints[TIPS[1]])
    else:
        target = joints[4] + random.uniform((-2, -1.8, -1.5), (0.4, 0.3, 1.8))
    now, wanted = unit(joints[4] - joints[1]), unit(target - joints[1])
    skeleton.bend(1, 4, turn(np.cross(now, wanted), np.degrees(np.arccos(min(float(now @ wanted), 1.0)))))


def posed(random: np.random.Generator, rig: Rig, states: list[str]) -> Rig:
    """The hand with each digit, thumb first, in one of the states of `_BENDS`, and of a random build."""
    skeleton = _Skeleton(rig.joints)
    spread, curl = random.uniform(-2, 9), random.random(3)
    for number, (tip, state) in enumerate(zip(TIPS[1:], states[1:], strict=True)):
        axis = np.cross(BACK, rig.joints[tip] - rig.joints[tip - 3])
        # Folded fingers fold alike.
        shares = random.random(3) if number == 0 else np.clip(curl + random.normal(0, 0.15, 3), 0, 1)
        for back, (least, most), share in zip((1, 2, 3), _BENDS[state][::-1], shares, strict=True):
            skeleton.bend(tip - back, tip, turn(axis, least + share * (most - least)))
        if state in ("up", "hook"):
            skeleton.bend(tip - 3, tip, turn(BACK, (1.2 - number) * spread + random.normal(0, 3)))
    _pose_thumb(random, skeleton, states[0])
    turns = np.einsum("vj,jab->vab", rig.weights, skeleton.turns)
    shifts = rig.weights @ (skeleton.joints - np.einsum("jab,jb->ja", skeleton.turns, rig.joints))
    plump = rig.vertices + rig.normals * random.uniform(-0.06, 0.07)
    build = np.array([1, random.uniform(0.85, 1.1), 1])
    return rig._replace(
        vertices=(np.einsum("vab,vb->va", turns, plump) + shifts) * build,
        normals=unit(np.einsum("vab,vb->va", turns, rig.normals)),
        joints=skeleton.joints * build,
    )
