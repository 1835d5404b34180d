"""Draws a label round a can, as a pinhole camera sees it."""

import cv2
import numpy as np


def round_a_can(label, wrap_deg, turn_deg=0, tilt_deg=0, roll_deg=0, distance_radii=8, size=420):
    """The grey `label` spans `wrap_deg` of the can, whose side is shaded. It nearly fills the picture."""
    height, width = label.shape
    wrap, turn, tilt, roll = np.radians([wrap_deg, turn_deg, tilt_deg, roll_deg])
    across, down = (np.mgrid[: 2 * size, : 2 * size][::-1] / size - 1) * 0.75 * wrap / (distance_radii - 1)
    x, y = across * np.cos(roll) - down * np.sin(roll), across * np.sin(roll) + down * np.cos(roll)
    # The camera looks at the can's front, (0, 0, -1), from above it.
    ray = np.array([x, y * np.cos(tilt) + np.sin(tilt), np.cos(tilt) - y * np.sin(tilt)])
    eye = np.array([0, -np.sin(tilt), -np.cos(tilt)]) * (distance_radii - 1) - (0, 0, 1)
    a, b = ray[0] ** 2 + ray[2] ** 2, ray[2] * eye[2]
    room = b**2 - a * (eye[2] ** 2 - 1)
    hit = eye[:, None, None] + ray * (-b - np.sqrt(np.maximum(room, 0))) / a
    angle = np.arctan2(hit[0], -hit[2])
    columns, rows = (angle - turn) / wrap * width + width / 2, hit[1] / wrap * width + height / 2
    seen = cv2.remap(label, np.float32(columns), np.float32(rows), cv2.INTER_LINEAR, borderValue=235)
    shaded = np.where(room > 0, 20 + seen * (0.55 + 0.35 * np.cos(angle)), 130)
    return cv2.GaussianBlur(
        cv2.resize(shaded, (size, size), interpolation=cv2.INTER_AREA), (0, 0), 0.8
    ).astype(np.uint8)
