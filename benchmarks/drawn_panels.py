"""Draws panels of buttons, and films a hand on them with a camera that moves in perspective."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import cv2
import numpy as np
from PIL import Image as Canvas
from PIL import ImageDraw, ImageFont

from benchmarks.reading.drawing import BOLD, FONT_FOLDER, SANS
from vision.frame import Image
from vision.sources import demo_script
from vision.sources.demo import demo_art

PANEL_SIZE, FRAME_SIZE = (1500, 1100), (1280, 720)
CLEAR_S, GLIDE_S, STAY_S = 2.0, 0.8, 1.2
_FINGER_PX = 62
_WORDS = (
    "Popcorn", "Pizza", "Defrost", "Grill", "Steam", "Rinse", "Spin", "Eco", "MENU", "MUTE", "Enter", "Back",
    "Light", "Tea", "Copy", "OK", "Stop\nClear", "Keep\nWarm", "Delay\nStart", "Quick\nWash", "Child\nLock",
    "Add\n30 Sec", "Hot Milk", "Fan Speed", "DOOR\nOPEN", "Power\nLevel",
)  # fmt: skip
_KEYS = [*"0123456789ABGP", "10", "12", "-1"]
_FONTS = (SANS, BOLD, FONT_FOLDER / "STIXGeneralBol.ttf", FONT_FOLDER / "cmss10.ttf")


@dataclass(frozen=True)
class Panel:
    picture: Image
    buttons: list[tuple[str, complex]]
    """Each one's words and centre."""


def drawn_panel(seed: int) -> Panel:
    """Words and lone keys, light or dark, in outlines, on caps, or bare."""
    random = np.random.default_rng(seed)
    ground, cap, ink = (((38, 36, 36), (72, 70, 70), (230,) * 3), ((200, 205, 208), (232,) * 3, (45,) * 3))[
        seed % 2
    ]
    wall = cv2.resize(random.uniform(90, 170, (22, 30, 1)) * (1, 1, 1), PANEL_SIZE)
    canvas = Canvas.fromarray(wall.astype(np.uint8))
    draw, font = ImageDraw.Draw(canvas), _FONTS[random.integers(len(_FONTS))]
    size_px, gap_px = int(random.integers(17, 25)), int(random.integers(3, 14))
    width = ImageFont.truetype(font, size_px).getlength("Fan Speed") + random.integers(14, 36) + 2 * gap_px
    height = size_px * random.uniform(2.7, 3.4) + 2 * gap_px
    left, top = PANEL_SIZE[0] / 2 - 2 * width, PANEL_SIZE[1] / 2 - 3 * height
    draw.rounded_rectangle((left - 40, top - 40, left + 4 * width + 40, top + 6 * height + 40), 20, ground)
    words, keys = list(random.permutation(_WORDS)), list(random.permutation(_KEYS))
    buttons = []
    for row, column in np.ndindex(6, 4):
        x, y, lone = left + (column + 0.5) * width, top + (row + 0.5) * height, 2 <= row <= 4
        text, reach = str((keys if lone else words).pop()), (width / 2 - gap_px, height / 2 - gap_px)
        box = x - reach[0], y - reach[1], x + reach[0], y + reach[1]
        if style := seed % 3:
            draw.rounded_rectangle(box, 9, cap if style == 1 else None, ink if style == 2 else None, 2)
        face = ImageFont.truetype(font, round(size_px * (1.5 if lone else 1)))
        draw.multiline_text((x, y), text, ink, face, anchor="mm", align="center", spacing=seed % 5 + 1)
        buttons.append((text.replace("\n", " "), complex(x, y)))
    return Panel(np.array(canvas), buttons)


def camera_at(t: float, sway: float) -> np.ndarray:
    """The homography from panel to frame. At a `sway` of 1 the head turns by 20 degrees and leans by 15%."""
    turn = np.radians([12 * np.sin(0.7 * t), 10 + 20 * np.sin(0.5 * t), 6 * np.sin(1.1 * t)]) * sway
    rotation, focal_px = cv2.Rodrigues(turn)[0], 1000
    shift = sway * np.array([130 * np.sin(0.9 * t), 60 * np.sin(1.7 * t), 150 * np.sin(0.4 * t)])
    pose = np.column_stack([rotation[:, :2], shift + np.array([0, 0, focal_px])])
    lens = np.array([[focal_px, 0, FRAME_SIZE[0] / 2], [0, focal_px, FRAME_SIZE[1] / 2], [0, 0, 1]])
    return lens @ pose @ np.array([[1, 0, -PANEL_SIZE[0] / 2], [0, 1, -PANEL_SIZE[1] / 2], [0, 0, 1]])


def pad_at(t: float, stops: Sequence[complex]) -> complex:
    places = [complex(PANEL_SIZE[0] / 2, PANEL_SIZE[1] + 100), *stops]
    turn, into_s = divmod(max(t - CLEAR_S, 0), GLIDE_S + STAY_S)
    before, after = (places[min(int(turn) + step, len(stops))] for step in (0, 1))
    return before + (after - before) * (1 - np.cos(np.pi * min(into_s / GLIDE_S, 1))) / 2


def filmed(panel: Panel, stops: Sequence[complex], sway: float, rate_hz: int) -> Iterator[Image]:
    """A clear view, and then a hand with its arm and its shadow, which rests on each stop in turn."""
    hand, zoom = demo_art("hand.webp", 2), _FINGER_PX / demo_script.FINGER_PX / 2
    noise = np.random.default_rng(0).integers(0, 7, (FRAME_SIZE[1] + 8, FRAME_SIZE[0], 3), np.uint8)
    for index in range(round((CLEAR_S + len(stops) * (GLIDE_S + STAY_S)) * rate_hz)):
        t, turn = index / rate_hz, zoom * np.exp(-0.35j)
        corner, camera = pad_at(t, stops) - turn * 2 * demo_script.HAND_PAD, camera_at(t, sway)
        place = np.array(
            [[turn.real, -turn.imag, corner.real], [turn.imag, turn.real, corner.imag], [0, 0, 1]]
        )
        scene = cv2.warpPerspective(panel.picture, camera, FRAME_SIZE, borderMode=cv2.BORDER_REPLICATE)
        laid = cv2.warpPerspective(hand, camera @ place, FRAME_SIZE)
        shadow = cv2.blur(np.roll(laid[..., 3], -25, axis=1), (41, 41)) // 3
        shown = cv2.cvtColor(255 - cv2.max(laid[..., 3], shadow), cv2.COLOR_GRAY2BGR)
        scene = cv2.add(cv2.multiply(scene, shown, scale=1 / 255), cv2.cvtColor(laid, cv2.COLOR_BGRA2BGR))
        exposed = cv2.convertScaleAbs(cv2.GaussianBlur(scene, (3, 3), 0), alpha=1 + 0.1 * np.sin(t))
        yield cv2.add(exposed, noise[index % 8 :][: FRAME_SIZE[1]])
