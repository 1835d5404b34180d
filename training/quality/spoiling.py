"""What lenses, light and fingers do to a picture. Light is linear here, and 1 is the sensor's white."""

import cv2
import numpy as np
from numpy.random import Generator

from training.quality.scenes import cropped, garment, waves
from vision.frame import Image
from vision.images import decode_image, encode_image
from vision.quality.faults import Fault

_GAMMA = 2.2


def _between(random: Generator, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def _linear(image: Image) -> Image:
    return (image.astype(np.float32) / 255) ** _GAMMA


def _defocused(light: Image, sigma_px: float) -> Image:
    return cv2.GaussianBlur(light, (0, 0), sigma_px)


def _shaken(random: Generator, light: Image, length_px: float) -> Image:
    side = int(length_px) // 2 * 2 + 3
    reach = length_px / 2 * np.exp(1j * random.uniform(0, np.pi))
    ends = [(round(side // 2 + way * reach.real), round(side // 2 + way * reach.imag)) for way in (-1, 1)]
    path = cv2.line(np.zeros((side, side), np.float32), ends[0], ends[1], 1)
    return cv2.filter2D(light, -1, path / path.sum())


def _distance(random: Generator, shape: tuple[int, ...], offset: float) -> Image:
    """From a point within `offset` of the middle, in shares of the sides, stretched one way."""
    down, across = (
        np.linspace(-0.5, 0.5, n, dtype=np.float32) + random.uniform(-offset, offset) for n in shape[:2]
    )
    stretch = _between(random, 0.7, 1.4)
    return np.hypot(down[:, None] * stretch, across / stretch)[..., None]


def _dazzled(random: Generator, light: Image) -> Image:
    light = _defocused(light, _between(random, 0.3, 4))
    if random.random() < 0.5:  # overexposed, until even the darker parts are white
        gain = max(4, 1 / (np.quantile(light[::4, ::4].mean(axis=2), random.uniform(0.02, 0.35)) + 0.004))
        light = np.minimum((light + 0.004) * gain, 6)
        return light + _defocused(light, 5) * random.uniform(0.05, 0.25)
    spot = _distance(random, light.shape, 0.2) / _between(random, 0.03, 0.3)  # a lamp's reflection
    veil = random.uniform(0.03, 0.25) * np.exp(waves(random, light.shape, 3) * 0.4)[..., None]
    light = light * _between(random, 0.05, 0.6) + veil
    return light + random.uniform(1.2, 4) / (1 + spot**2) ** random.uniform(1, 2)


def _covered(random: Generator, light: Image) -> Image:
    if random.random() < 0.75:  # a finger, lit from before or glowing from behind
        green = random.uniform(0.1, 0.72)
        colour = np.array([green * random.uniform(0.7, 1.15), green, 1]) * random.uniform(60, 240)
    else:
        colour = random.uniform(8, 40) * random.uniform(0.7, 1, 3)
    cover = _linear(colour) * np.exp(waves(random, light.shape, 3) * random.uniform(0.3, 0.7))[..., None]
    down, across = np.indices(light.shape[:2], np.float32) / max(light.shape) - 0.45
    turned = (across + 1j * down) * np.exp(1j * random.uniform(0, 2 * np.pi))
    depth = turned.real - random.uniform(0, 5) * turned.imag**2
    share = min(1, random.uniform(0.25, 1.15)) if colour.max() > 50 else random.uniform(0.65, 0.95)
    hidden = (depth >= np.quantile(depth[::4, ::4], 1 - share)).astype(np.float32)
    hidden = _defocused(hidden, _between(random, 1.8, 12))[..., None]
    return _defocused(light, _between(random, 0.3, 3)) * (1 - hidden) + cover * hidden


def _dark(random: Generator, light: Image) -> Image:
    white = (random.uniform(2, 36) / 255) ** _GAMMA
    light = _defocused(light, _between(random, 0.3, 4)) * white / (np.quantile(light[::4, ::4], 0.98) + 1e-4)
    return light + (_distance(random, light.shape, 0.5) < 0.04) * (random.random() < 0.15)  # a lamp far off


def _spoilt(random: Generator, light: Image, fault: Fault | None) -> Image:
    match fault:
        case Fault.BLURRED if random.random() < 0.45:
            return _shaken(random, _defocused(light, 0.6), _between(random, 8, 30))
        case Fault.BLURRED:
            return _defocused(light, _between(random, 1.2, 3.2))
        case Fault.TOO_CLOSE:
            part = cv2.resize(cropped(random, light, 0.3, 0.7), light.shape[1::-1])
            return _defocused(part, _between(random, 2.5, 8))
        case Fault.DAZZLED:
            return _dazzled(random, light)
        case Fault.COVERED:
            return _covered(random, light)
        case Fault.DARK:
            return _dark(random, light)
    return _defocused(light, _between(random, 0.2, 0.8))


def photographed(random: Generator, scene: Image, fault: Fault | None) -> Image:
    """The scene through a camera that has the fault, and any camera's tint, shading and noise."""
    if fault is None and random.random() < 0.14:
        return garment(random)
    light = _linear(scene)
    if random.random() < 0.6:
        light = light * _between(random, 0.25, 1.5) * np.exp(random.normal(0, 0.15, 3)).astype(np.float32)
        light = light / (1 + random.uniform(0, 4) * _distance(random, light.shape, 0.2) ** 2)
        light = light + _between(random, 0.0005, 0.03)
    levels = np.clip(_spoilt(random, light, fault), 0, 1) ** (1 / _GAMMA) * 255
    levels += (
        random.standard_normal((*levels.shape[:2], 1), np.float32)
        * _between(random, 0.2, 3.5)
        * (levels < 254)
    )
    image = np.clip(levels + 0.5, 0, 255).astype(np.uint8)
    return decode_image(encode_image(image, ".jpg")) if random.random() < 0.3 else image
