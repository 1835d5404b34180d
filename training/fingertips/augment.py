"""Changes of skin, light and camera that leave the labels as they are."""

import cv2
import numpy as np

from vision.frame import Image

_LEVELS = np.arange(256, dtype=np.float32)[:, None] / 255
_NOISE = np.random.default_rng(0).standard_normal((512, 512, 3), np.float32)
_BURNT_SHARE = 0.1  # of pictures are so bright that pale skin is partly white


def _mapped(image: Image, curves: Image) -> Image:
    return cv2.LUT(image, np.clip(curves * 255, 0, 255).astype(np.uint8).reshape(256, 1, 3))


def recoloured(image: Image, mask: Image, colour: Image, contrast: float = 1.0) -> Image:
    """The whole image, scaled so that the mean under `mask` becomes `colour`."""
    mean = np.maximum(cv2.mean(image, mask)[:3], 4) / 255
    return _mapped(image, colour / 255 * (_LEVELS / mean) ** contrast)


def blended(below: Image, above: Image, mask: Image) -> Image:
    share = mask.astype(np.float32) / 255
    return cv2.blendLinear(above, below, share, 1 - share)


def motion_blurred(random: np.random.Generator, image: Image) -> Image:
    reach = random.uniform(1, 3.8)
    angle = random.uniform(0, np.pi)
    dx, dy = round(reach * np.cos(angle)), round(reach * np.sin(angle))
    kernel = cv2.line(np.zeros((9, 9), np.float32), (4 - dx, 4 - dy), (4 + dx, 4 + dy), 1)
    return cv2.filter2D(image, -1, kernel / kernel.sum())


def filmed(random: np.random.Generator, image: Image) -> Image:
    """The picture in another light, through another camera."""
    side = image.shape[0]
    chance = random.random(9)
    if chance[0] < 0.3:  # patches of light and shade
        cells = random.integers(2, 6)
        light = cv2.resize(random.uniform(0.45, 1.3, (cells, cells)).astype(np.float32), (side, side))
        image = cv2.multiply(image, cv2.merge([light] * 3), dtype=cv2.CV_8U)
    if chance[1] < 0.5:
        saturation = 0.0 if chance[1] < 0.03 else random.uniform(0.4, 1.5)
        image = cv2.transform(image, saturation * np.eye(3) + (1 - saturation) / 3)
    if chance[2] < 0.04:
        image = np.ascontiguousarray(image[..., random.permutation(3)])
    gain = np.exp(random.uniform(-1.0, 0.75) if chance[3] < 0.5 else random.normal(0, 0.15))
    level = float(np.mean(cv2.mean(image)[:3])) / 255 + 1e-3
    gain = np.clip(gain, min(1, 0.07 / level), max(1, 0.85 / level))  # neither all black nor all white
    if chance[8] < _BURNT_SHARE:
        gain = max(1.0, random.uniform(0.75, 1.15) / max(level, 0.4))
    haze = random.uniform(0, 0.3) if chance[4] < 0.2 else 0.0
    balance = np.exp(random.normal(0, 0.2 if chance[7] < 0.12 else 0.07, 3))  # some lamps are coloured
    image = _mapped(image, haze + (1 - haze) * gain * balance * _LEVELS ** np.exp(random.normal(0, 0.22)))
    if chance[5] < 0.1:
        image = motion_blurred(random, image)
    elif chance[5] < 0.22:
        image = cv2.GaussianBlur(image, (5, 5), random.uniform(0.4, 1.0))
    elif chance[5] < 0.34:  # a far finger, enlarged
        small = round(side * random.uniform(0.45, 0.8))
        image = cv2.resize(cv2.resize(image, (small, small), interpolation=cv2.INTER_AREA), (side, side))
    elif chance[5] < 0.44:  # a phone's sharpening
        image = cv2.addWeighted(image, 1.8, cv2.blur(image, (3, 3)), -0.8, 0)
    if chance[6] < 0.3:
        top, left = random.integers(len(_NOISE) - side, size=2)
        noise = _NOISE[top : top + side, left : left + side] * np.float32(random.uniform(0.5, 4))
        image = cv2.add(image, noise, dtype=cv2.CV_8U)
    elif chance[6] < 0.45:
        _, packed = cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, int(random.integers(45, 90))])
        image = np.asarray(cv2.imdecode(packed, cv2.IMREAD_COLOR), np.uint8)
    return image


def dressed(random: np.random.Generator, image: Image, tip: complex, along: complex) -> Image:
    """With a plaster or bandage round a finger. `along` points its way, and is as long as it is wide."""
    start = random.uniform(-0.55, 1.0)
    end, half = start + random.uniform(0.5, 1.6), random.uniform(0.48, 0.68)
    corners = tip - along * np.array([start - 1j * half, start + 1j * half, end + 1j * half, end - 1j * half])
    colours = np.full(3, random.uniform(190, 255)), np.array([130, 170, 215]), random.uniform(20, 240, 3)
    colour = colours[random.choice(3, p=(0.5, 0.25, 0.25))] + random.normal(0, 5, 3)
    outline = np.rint(4 * np.column_stack([corners.real, corners.imag])).astype(np.int32)
    return cv2.fillConvexPoly(image.copy(), outline, colour.tolist(), cv2.LINE_AA, 2)


def with_pole(random: np.random.Generator, backdrop: Image, tip: complex, along: complex) -> Image:
    """With a pole or a door's edge that seems to lengthen a finger. `along` is as in `dressed`."""
    start = tip + along * 1j * random.normal(0, 0.7)
    along *= np.exp(1j * random.normal(0, 0.2))
    end = start + along * (random.uniform(1.2, 5) if random.random() < 0.5 else 30)
    foot, top = ((round(point.real), round(point.imag)) for point in (start - 30 * along, end))
    thickness = max(2, round(abs(along) * random.uniform(0.5, 1.9)))
    mask = cv2.line(np.zeros(backdrop.shape[:2], np.uint8), foot, top, 255, thickness, cv2.LINE_AA)
    wood = np.array([random.uniform(0.3, 0.7), random.uniform(0.55, 0.8), 1]) * random.uniform(40, 220)
    colour = wood if random.random() < 0.65 else random.uniform(15, 240, 3)
    grain = recoloured(cv2.flip(backdrop, -1), mask, colour, random.uniform(0.1, 0.9))
    return blended(backdrop, grain, mask)
