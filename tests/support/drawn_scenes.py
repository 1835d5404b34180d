"""Desks with things laid on them, for the tests of finding."""

import cv2
import numpy as np


def desk(size=(480, 320)):
    grain = np.random.default_rng(0).normal(150, 4, (size[1] // 4, size[0] // 40))
    return cv2.cvtColor(cv2.resize(grain, size).astype(np.uint8), cv2.COLOR_GRAY2BGR)


def laid(scene, picture, centre, zoom=1.0, degrees=0.0):
    """A copy of the scene, with the picture on it."""
    picture = cv2.resize(picture, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    middle = np.array(picture.shape[1::-1]) / 2
    turn = cv2.getRotationMatrix2D(tuple(middle), degrees, 1)
    turn[:, 2] += centre - middle
    return cv2.warpAffine(picture, turn, scene.shape[1::-1], scene.copy(), borderMode=cv2.BORDER_TRANSPARENT)


def pack(flavour):
    """One of a family of packs that differ only in a band of print."""
    random, image = np.random.default_rng(1), np.full((300, 210, 3), (40, 190, 230), np.uint8)
    for _ in range(25):
        centre = int(random.integers(20, 190)), int(random.integers(90, 190))
        cv2.circle(image, centre, int(random.integers(5, 18)), random.integers(0, 200, 3).tolist(), -1)
    cv2.putText(image, "Salsa", (15, 60), cv2.FONT_HERSHEY_DUPLEX, 2, (20, 20, 160), 4, cv2.LINE_AA)
    image[215:285] = 250
    for row, word in enumerate(flavour.split()):
        cv2.putText(
            image, word, (30, 246 + 32 * row), cv2.FONT_HERSHEY_DUPLEX, 1.2, (0, 0, 0), 2, cv2.LINE_AA
        )
    return image
