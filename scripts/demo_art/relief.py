"""Paints shapes that have height, and lights them. Lengths are pixels of the 640x480 demo."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Field = NDArray[Any]
"""Floats, one or three for each pixel."""
SCALE = 3  # pixels drawn for each pixel of the demo
LIGHT = np.array([-0.42, -0.55, 0.72], np.float32)  # toward a window at the upper left


def bgr(code: str) -> Field:
    return np.array(list(bytes.fromhex(code))[::-1], np.float32) / 255


def blurred(field: Field, sigma: float) -> Field:
    side = 2 * round(1.2 * sigma * SCALE) + 1
    return cv2.blur(cv2.blur(field, (side, side)), (side, side))


def grain(shape: tuple[int, ...], across: float, down: float, seed: int = 0) -> Field:
    """Smooth noise of unit strength, with features of the given size."""
    cells = (int(shape[0] / down / SCALE) + 2, int(shape[1] / across / SCALE) + 2)
    noise = np.random.default_rng(seed).normal(size=cells).astype(np.float32)
    return cv2.resize(noise, (shape[1], shape[0]), interpolation=cv2.INTER_CUBIC)


class Relief:
    """A sheet with its origin in the middle. A shape is a field of distances, negative inside."""

    def __init__(self, width: int, height: int) -> None:
        rows, columns = np.mgrid[: height * SCALE, : width * SCALE].astype(np.float32)
        self.x, self.y = (columns + 0.5) / SCALE - width / 2, (rows + 0.5) / SCALE - height / 2
        self.colour = np.zeros((*rows.shape, 3), np.float32)
        self.height, self.gloss, self.cover = np.zeros((3, *rows.shape), np.float32)

    def disc(self, x: float, y: float, radius: float) -> Field:
        return np.hypot(self.x - x, self.y - y) - radius

    def ring(self, x: float, y: float, radius: float, width: float) -> Field:
        return np.abs(self.disc(x, y, radius)) - width / 2

    def box(self, x: float, y: float, width: float, height: float, corner: float = 0) -> Field:
        dx, dy = np.abs(self.x - x) - width / 2 + corner, np.abs(self.y - y) - height / 2 + corner
        return np.hypot(np.maximum(dx, 0), np.maximum(dy, 0)) + np.minimum(np.maximum(dx, dy), 0) - corner

    def polygon(self, *corners: complex) -> Field:
        """A convex shape; its corners go clockwise."""
        sides = [
            (start, (end - start) / abs(end - start))
            for start, end in zip(corners, np.roll(corners, -1), strict=True)
        ]
        return np.max([(self.x - at.real) * way.imag - (self.y - at.imag) * way.real for at, way in sides], 0)

    def leaf(self, base: complex, tip: complex, width: float) -> Field:
        along = (self.x + 1j * self.y - base) / (tip - base)
        profile = np.sin(np.pi * np.clip(along.real, 0, 1) ** 1.35) * width / 2
        beyond = np.maximum(np.abs(along.real - 0.5) - 0.49, 0) * 100
        return np.abs(along.imag) * abs(tip - base) - profile + beyond

    def text(self, words: str, x: float, y: float, size: float, weight: int = 600) -> Field:
        """Words about a centre, in OpenCV's built-in face."""
        ink = np.zeros(self.x.shape, np.uint8)
        middle = (ink.shape[1] // 8, ink.shape[0] // 2)
        cv2.putText(ink, words, middle, (255,), cv2.FontFace("sans"), round(size * SCALE), weight)
        left, top, width, height = cv2.boundingRect(ink)
        shift = (y * SCALE + (ink.shape[0] - height) / 2 - top, x * SCALE + (ink.shape[1] - width) / 2 - left)
        return (0.5 - np.roll(ink, np.round(shift).astype(int), (0, 1)) / np.float32(255)) / SCALE

    def paint(self, shape: Field, colour: str, opacity: float | Field = 1.0) -> None:
        """Colour what is already there."""
        self.colour += (_coverage(shape) * opacity)[..., None] * (bgr(colour) - self.colour)

    def solid(self, shape: Field, colour: str, top: float | Field, bevel: float, gloss: float = 0.1) -> None:
        """Add a part whose edge is rounded over `bevel`; a negative bevel makes a hollow."""
        inside, edge = _coverage(shape), 1 - np.clip(-shape / abs(bevel), 0, 1)
        self.paint(shape, colour)
        self.height += inside * (top - 0.8 * bevel * (1 - np.sqrt(1.0001 - edge**2)) - self.height)
        self.gloss += inside * (gloss - self.gloss)
        self.cover += inside * (1 - self.cover)

    def place(self, thing: "Relief", x: float, y: float, degrees: float = 0) -> None:
        """Lay another sheet on this one, turned anticlockwise."""
        (rows, columns), own = thing.x.shape, self.x.shape
        matrix = cv2.getRotationMatrix2D((columns / 2, rows / 2), degrees, 1)
        matrix[:, 2] += (x * SCALE + (own[1] - columns) / 2, y * SCALE + (own[0] - rows) / 2)
        colour, height, gloss, cover = (
            cv2.warpAffine(field, matrix, own[::-1])
            for field in (thing.colour, thing.height, thing.gloss, thing.cover)
        )
        self.colour = self.colour * (1 - cover[..., None]) + colour
        self.height = self.height * (1 - cover) + height
        self.gloss = self.gloss * (1 - cover) + gloss

    def lit(self) -> Field:
        """The picture, from 0 to 1, with highlights and soft shadows."""
        slope_y, slope_x = np.gradient(blurred(self.height, 0.3), 1 / SCALE)
        normal = np.dstack([-slope_x, -slope_y, np.ones_like(slope_x)])
        normal /= np.linalg.norm(normal, axis=2, keepdims=True)
        shadow = np.zeros_like(self.height)
        for reach in (1, 2, 4, 7, 11, 16):
            shift = np.round(-LIGHT[1::-1] / 0.69 * reach * SCALE).astype(int)
            blocker = np.roll(self.height, shift, (0, 1)) - self.height
            shadow += blurred(np.clip((blocker - 0.9 * reach) / 2, 0, 1), 0.3 + 0.3 * reach) / 4.5
        sun = 1 - np.minimum(shadow, 1)
        sky = 1 - np.clip((blurred(self.height, 4) - self.height) / 22, 0, 0.5)
        halfway = LIGHT + np.array([0, 0, 1], np.float32)
        shine = np.maximum(normal @ (halfway / np.linalg.norm(halfway)), 0) ** 60 * self.gloss * sun
        light = 0.62 * sky + 0.54 * np.maximum(normal @ LIGHT, 0) * sun
        return self.colour * light[..., None] + shine[..., None]


def _coverage(shape: Field) -> Field:
    return np.clip(0.5 - shape * SCALE, 0, 1).astype(np.float32)
