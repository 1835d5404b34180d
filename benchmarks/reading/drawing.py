"""Draws print, displays and dot-matrix dates, and spoils them as a camera does."""

from collections.abc import Sequence
from pathlib import Path

import cv2
import matplotlib
import numpy as np
from PIL import Image as Canvas
from PIL import ImageDraw, ImageFont

from vision.frame import Image

FONT_FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
SANS, BOLD, SERIF = (FONT_FOLDER / f"DejaVu{name}.ttf" for name in ("Sans", "Sans-Bold", "Serif"))
PAPER, INK = (228, 234, 238), (28, 26, 26)
Colour = tuple[int, int, int]

_LIT = ("abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg")
_SEGMENT_ENDS = {  # x in widths of a figure, and y in halves of its height
    "a": (0, 0, 1, 0), "b": (1, 0, 1, 1), "c": (1, 1, 1, 2), "d": (0, 2, 1, 2),
    "e": (0, 1, 0, 2), "f": (0, 0, 0, 1), "g": (0, 1, 1, 1),
}  # fmt: skip
_DOT_ROWS = {  # seven rows of five dots, each a number in base 32
    "0": "ehjlphe", "1": "4c4444e", "2": "eh1248v", "3": "v2421he", "4": "26aiv22", "5": "vgu11he",
    "6": "68guhhe", "7": "v124888", "8": "ehhehhe", "9": "ehhf12c", "/": "01248g0", ".": "00000cc",
    "-": "000v000", ":": "0cc0cc0", " ": "0000000", "E": "vgguggv", "X": "hha4ahh", "P": "uhhuggg",
    "B": "uhhuhhu", "L": "ggggggv", "O": "ehhhhhe", "T": "v444444",
}  # fmt: skip


def placed(pieces: Sequence[tuple[str, int, int, int]], size: tuple[int, int], font: Path = SANS) -> Image:
    """Paper of `size` with pieces on it: each is text, the left end of its baseline, and its size."""
    canvas = Canvas.new("RGB", size, PAPER)
    for text, x, y, size_px in pieces:
        ImageDraw.Draw(canvas).text((x, y), text, INK, ImageFont.truetype(font, size_px), anchor="ls")
    return np.array(canvas)


def printed(text: str, size_px: int = 32, font: Path = SANS, margin_px: int = 36) -> Image:
    """Lines of print, on paper that fits them."""
    lines, pitch = text.split("\n"), round(1.35 * size_px)
    width = round(max(map(ImageFont.truetype(font, size_px).getlength, lines)))
    pieces = [(line, margin_px, margin_px + size_px + row * pitch, size_px) for row, line in enumerate(lines)]
    return placed(pieces, (width + 2 * margin_px, len(lines) * pitch + 2 * margin_px), font)


def price_tag(sign: str, whole: str, cents: str, size_px: int = 110, font: Path = BOLD) -> Image:
    """A price with a small sign, raised cents and no decimal point."""
    large, small = ImageFont.truetype(font, size_px), ImageFont.truetype(font, size_px // 2)
    base = 40 + size_px
    raised = round(base + large.getbbox("8", anchor="ls")[1] - small.getbbox("8", anchor="ls")[1])
    whole_x = round(44 + small.getlength(sign))
    cents_x = round(whole_x + large.getlength(whole) + 4)
    pieces = [(sign, 40, raised, size_px // 2), (whole, whole_x, base, size_px)]
    pieces.append((cents, cents_x, raised, size_px // 2))
    return placed(pieces, (round(cents_x + small.getlength(cents) + 40), base + 55), font)


def display(
    figures: str,
    height_px: int = 90,
    stroke: float = 0.11,
    slant: float = 0.0,
    spacing: float = 0.3,
    colours: tuple[Colour, Colour] = ((150, 175, 160), (30, 36, 32)),
    ghost: float = 0.0,
) -> Image:
    """Seven-segment figures. Sizes are shares of their height; `ghost` is how much unlit segments show."""
    unit, width, half = 200, 0.48, stroke / 2
    cells = len(figures.replace(".", "").replace(":", ""))
    lit = np.zeros(
        (2 * unit, round(unit * (cells * (width + spacing) + 1 + 0.2 * (":" in figures)))), np.uint8
    )

    def fill(points: Sequence[complex], level: float) -> None:
        corners = [(unit * (p.real + slant * (0.5 - p.imag)), unit * (p.imag + 0.5)) for p in points]
        cv2.fillConvexPoly(lit, np.array(corners, np.int32), (255 * level,), cv2.LINE_AA)

    x = 0.6
    for figure in figures:
        if figure in ".:":
            x += 0.2 * (figure == ":")
            middle = x - spacing / 2 - 0.1 * (figure == ":")
            for y in (1.0,) if figure == "." else (0.3, 0.7):
                fill([complex(middle, y) + 1.1 * half * 1j ** (step / 3) for step in range(12)], 1)
            continue
        on = _LIT[int(figure)] if figure.isdigit() else "g" if figure == "-" else ""
        for name, (x0, y0, x1, y1) in _SEGMENT_ENDS.items():
            start, end = complex(x + x0 * width, y0 / 2), complex(x + x1 * width, y1 / 2)
            along = (end - start) / abs(end - start)
            start, end = start + 0.02 * along, end - 0.02 * along
            tips = [start, start + half * along * (1 + 1j), end + half * along * (-1 + 1j)]
            fill([*tips, *(start + end - tip for tip in tips)], 1 if name in on else ghost)
        x += width + spacing
    return _inked(lit, height_px / unit, colours)


def dotted(text: str, pitch_px: float = 6, dot: float = 0.7) -> Image:
    """Ink-jet print of five dots by seven. `dot` is a dot's diameter as a share of the pitch."""
    unit = 20
    lit = np.zeros((19 * unit, (6 * len(text) + 10) * unit), np.uint8)
    for place, character in enumerate(text):
        for row, bits in enumerate(_DOT_ROWS[character]):
            for column in range(5):
                if int(bits, 32) >> (4 - column) & 1:
                    centre = (6 * place + column + 6) * unit, (row + 6) * unit
                    cv2.circle(lit, centre, round(dot * unit / 2), (255,), -1, cv2.LINE_AA)
    return _inked(lit, pitch_px / unit, ((175, 195, 210), (45, 40, 40)))


def _inked(lit: Image, scale: float, colours: tuple[Colour, Colour]) -> Image:
    share = cv2.resize(lit, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)[..., None] / 255
    return (np.array(colours[0]) * (1 - share) + np.array(colours[1]) * share).astype(np.uint8)


def turned(image: Image, degrees: float) -> Image:
    """Turned anticlockwise, on a ground large enough to hold it."""
    height, width = image.shape[:2]
    turn = cv2.getRotationMatrix2D(((width - 1) / 2, (height - 1) / 2), degrees, 1)
    size = np.abs(turn[:, :2]) @ (width, height)
    turn[:, 2] = turn[:, 2] + (size - (width, height)) / 2
    return cv2.warpAffine(image, turn, (round(size[0]), round(size[1])), borderMode=cv2.BORDER_REPLICATE)


def on_bottle(image: Image, half_angle: float = 1.1, sag: float = 0.08) -> Image:
    """Wrapped `half_angle` radians each way round a cylinder, and seen from above, so that its lines sag."""
    height, width = image.shape[:2]
    radius = width / 2 / half_angle
    across = np.arange(-radius * np.sin(half_angle), radius * np.sin(half_angle))
    angle, drop = np.arcsin(across / radius), sag * radius
    x, y = np.meshgrid(width / 2 + angle * radius, np.arange(height + abs(drop)) + min(drop, 0))
    maps = x.astype(np.float32), (y - drop * np.cos(angle)).astype(np.float32)
    wrapped = cv2.remap(image, *maps, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    return (wrapped * (0.55 + 0.45 * np.cos(angle))[:, None]).astype(np.uint8)


def with_glare(image: Image, centre: tuple[float, float], radius_px: float) -> Image:
    """Under a highlight that burns out all within about `radius_px`."""
    y, x = np.indices(image.shape[:2])
    light = 600 * np.exp(-((((x - centre[0]) ** 2 + (y - centre[1]) ** 2) / radius_px**2) ** 2))
    return np.clip(image * 0.85 + light[..., None], 0, 255).astype(np.uint8)


def photographed(image: Image, seed: int = 0, blur_px: float = 0.7) -> Image:
    """With uneven light, a lens's blur, a sensor's noise and JPEG's losses."""
    random = np.random.default_rng(seed)
    light = np.linspace(random.uniform(0.75, 1.03), random.uniform(0.75, 1.03), image.shape[1])[:, None]
    seen = cv2.GaussianBlur(image, (0, 0), blur_px) * light + random.normal(0, 3, (*image.shape[:2], 1))
    _, data = cv2.imencode(".jpg", seen.clip(0, 255).astype(np.uint8), [cv2.IMWRITE_JPEG_QUALITY, 80])
    return np.asarray(cv2.imdecode(data, cv2.IMREAD_COLOR))
