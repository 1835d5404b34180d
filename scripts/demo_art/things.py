"""The things on the desk. None is the colour of skin, so that every detector can run on the demo."""

import cmath
import math

import numpy as np

from scripts.demo_art.relief import Relief, grain


def _ray(degrees: float, length: float) -> complex:
    """Clockwise from straight up."""
    return cmath.rect(length, math.radians(degrees - 90))


def compass() -> Relief:
    it = Relief(150, 150)
    it.solid(it.ring(0, -62, 9, 3.4), "b9c3cc", 6, 1.7, 0.9)
    it.solid(it.box(0, -55, 12, 12, 3), "aab5bf", 11, 4, 0.9)
    it.solid(it.disc(0, 0, 54), "c3ccd5", 17, 6, 0.9)
    it.solid(it.disc(0, 0, 49), "1d3557", 17, 1.5, 0.5)
    for degrees in range(0, 360, 10):
        at, radius = _ray(degrees, 45.5), 1.3 if degrees % 30 == 0 else 0.6
        it.paint(it.disc(at.real, at.imag, radius), "e8eef4")
    it.solid(it.disc(0, 0, 42), "f3f6f6", 13, -3, 0.2)
    for degrees in range(0, 360, 5):
        inner, side = (35.5 if degrees % 15 == 0 else 37.5), _ray(degrees + 90, 0.3)
        start, end = _ray(degrees, inner), _ray(degrees, 40)
        it.paint(it.polygon(start - side, end - side, end + side, start + side), "22303f")
    it.paint(it.ring(0, 0, 17, 0.6), "5d7c99")
    for degrees in (*range(45, 360, 90), *range(0, 360, 90)):
        tip = _ray(degrees, 28 if degrees % 90 else 23)
        it.paint(it.polygon(0j, _ray(degrees - 45, 6), tip), "9db9d0")
        it.paint(it.polygon(0j, tip, _ray(degrees + 45, 6)), "35597c")
    for quarter, letter in enumerate("NESW"):
        at = _ray(90 * quarter, 29.5)
        it.paint(it.text(letter, at.real, at.imag, 10.5, 700), "d81e4a" if letter == "N" else "1b2836")
    for degrees, colour in ((24, "e01e4f"), (204, "26323e")):
        needle = it.polygon(_ray(degrees - 90, 4.5), _ray(degrees, 35), _ray(degrees + 90, 4.5))
        it.solid(needle, colour, 15.5, 0.8, 0.4)
    it.solid(it.disc(0, 0, 3.6), "d5dce2", 18, 3, 1)
    it.paint(np.maximum(it.disc(0, 0, 40), -it.disc(9, 11, 45)), "ffffff", 0.3)
    return it


def cassette() -> Relief:
    it = Relief(160, 110)
    it.solid(it.box(0, 0, 148, 94, 6), "23262d", 12, 2.5, 0.5)
    it.solid(it.polygon(-39 + 27j, 39 + 27j, 46 + 47j, -46 + 47j), "2f333c", 14, 1.5, 0.5)
    label = it.box(0, -9, 130, 62, 4)
    it.solid(label, "f4f5f1", 12.3, 0.3)
    for y, colour in ((-9, "ffd60a"), (-1, "19c2b0"), (7, "2b7de9"), (15, "7b3fe4")):
        it.paint(np.maximum(label, it.box(0, y + 2, 140, 8.2)), colour)
    it.paint(it.text("ROAD TRIP", 0, -27, 17, 700), "17203a")
    it.paint(it.box(0, -16.5, 112, 0.6), "8a93a3")
    it.solid(it.box(0, 2, 90, 25, 12.5), "191b20", 10.5, -1, 0.4)
    window = it.box(0, 2, 34, 15, 2)
    it.paint(window, "77828f")
    it.paint(np.maximum(window, np.minimum(it.disc(-31, 2, 27), it.disc(31, 2, 20))), "2b282b")
    for x in (-31, 31):
        it.solid(it.disc(x, 2, 10), "eef1f4", 11, 1, 0.4)
        teeth = 1.1 * np.tanh(4 * np.cos(6 * np.arctan2(it.y - 2, it.x - x) + x) + 2)
        it.solid(it.disc(x, 2, 6) - teeth, "15333b", 6, -0.5)
    for x, y, radius in ((-29, 40, 3), (29, 40, 3), (-15, 38, 2.2), (15, 38, 2.2)):
        it.solid(it.disc(x, y, radius), "0c0e11", 9, -1)
    for x, y in ((-69, -42), (69, -42), (-68, 41), (68, 41), (0, 32)):
        it.solid(it.disc(x, y, 2.3), "aeb7c1", 12, 1.2, 1)
        it.paint(it.box(x, y, 3, 0.7), "30353c")
    return it


def teacup() -> Relief:
    it = Relief(150, 150)
    radius, angle = it.disc(0, 0, 0), np.arctan2(it.y, it.x)
    it.solid(radius - 62, "eef2f6", 4 + 7 * (radius / 62) ** 3, 2.5, 0.6)
    it.paint(it.ring(0, 0, 58, 2.2), "2450a8")
    for degrees in range(0, 360, 20):
        it.paint(it.leaf(_ray(degrees, 46), _ray(degrees + 11, 55), 4.4), "2f62c4")
        dot = _ray(degrees - 1, 53)
        it.paint(it.disc(dot.real, dot.imag, 1.1), "2f62c4")
    it.solid(it.box(50, 0, 32, 11, 5.5), "f8fafc", 24, 5, 0.8)
    it.solid(radius - 42, "f8fafc", 30, 2.5, 0.8)
    it.solid(radius - 38.5, "e6ecf0", 22, -7, 0.5)
    it.solid(radius - 34, "86b545", 22, -1, 0.1)
    it.paint(radius - 34, "4f8429", np.clip((radius / 34) ** 4 + 0.1 * grain(angle.shape, 1.2, 1.2), 0, 0.8))
    for y, size in ((5, 21), (-7, 14.5), (-16, 9)):  # poured milk: each pour pushes into the last
        dent = 3.2 * np.exp(-np.abs(it.x) / 3)
        pour = np.hypot(it.x, (it.y - y - dent) * 1.15) - size
        it.paint(pour - 1.8, "7dad40")
        it.paint(pour / 3, "f4f9ea")
    it.paint(it.box(0, 2, 0.9, 50) / 2, "8fba55", 0.9)
    return it


def succulent() -> Relief:
    it = Relief(150, 150)
    it.solid(it.disc(0, 0, 50), "dfe4e8", 24, 3, 0.3)
    it.solid(it.disc(0, 0, 44), "23282a", 18, -3)
    for number in range(44):
        inward = number / 44
        tip = _ray(137.5 * number, 60 * (1 - inward) ** 0.8 + 5)
        leaf, reach = it.leaf(0j, tip, 9 + 0.3 * abs(tip)), it.disc(0, 0, 0) / abs(tip)
        it.solid(leaf, "3f8f6e", 25 + 12 * inward + 4 * reach, 3.5, 0.25)
        it.paint(leaf, "b5e6c0", np.clip(0.55 * reach**2 + 0.35 * inward, 0, 1))
    return it


def notebook() -> Relief:
    it = Relief(200, 240)
    it.solid(it.box(0, 0, 170, 220, 7), "3a4fa3", 4, 1.5)
    it.solid(it.box(-1, 0, 162, 213, 5), "eef1f2", 7, 1)
    for y in range(-74, 100, 13):
        it.paint(it.box(-4, y, 136, 0.6), "9db4cc")
    for y in range(-81, 0, 26):
        it.paint(np.abs(it.box(-8, y, 9, 9, 2)) - 0.5, "33437a")
    for word, x, y in (("start", 19, -81), ("stop", 18, -54), ("snap", 19, -27), ("tell", 13, -3)):
        it.paint(it.text(word, x, y, 14, 400), "33437a")
    for y in range(-96, 100, 12):
        it.solid(it.disc(72, y, 2.3), "20262e", 4, -0.5)
        it.solid(it.box(81, y, 19, 2.6, 1.3), "c7cfd7", 10, 1.3, 1)
    return it


def pen() -> Relief:
    it = Relief(170, 30)
    it.solid(it.polygon(-80 + 0j, -60 - 4.5j, -60 + 4.5j), "c7cfd7", 8, 3, 1)
    it.solid(it.box(6, 0, 136, 10, 3), "8a5cf0", 10, 5, 0.7)
    it.solid(it.box(20, 0, 4, 10.6, 1), "c7cfd7", 10.4, 5, 1)
    it.solid(it.box(51, 0, 38, 3, 1.5), "d7dee5", 12.5, 1.5, 1)
    return it


def paper_clip(colour: str) -> Relief:
    it = Relief(50, 24)
    outer = np.maximum(np.abs(it.box(0, 0, 36, 10, 5)), np.minimum(-it.x - 8, -it.y))
    inner = np.maximum(np.abs(it.box(-4, 1.5, 28, 7, 3.5)), it.x - 6)
    it.solid(np.minimum(outer, inner) - 0.8, colour, 3.5, 0.8, 0.8)
    return it
