"""The built-in scene: a drawn hand circles three things and explores a panel, seen by a swaying head.

Only the pictures are made up. They go through the same tracking and recognition as a camera's.
"""

from functools import cached_property
from importlib import resources

import cv2
import numpy as np

from vision.frame import Box, Image, Point
from vision.similarity import Similarity, as_complex, as_pairs, as_rows
from vision.sources import demo_script as script
from vision.sources.demo_script import DEMO_COMMANDS, DEMO_SECONDS
from vision.sources.playback import TimedPictures

__all__ = [
    "DEMO_COMMANDS",
    "DEMO_SECONDS",
    "DEMO_ZOOMS",
    "DemoScene",
    "demo_art",
    "demo_pictures",
]

DEMO_FPS = 30
DEMO_ZOOMS = {"demo": 1, "demo@2x": 2}


class DemoScene:
    """Draws the scene at any moment, at `zoom` times 640x480."""

    def __init__(self, zoom: int = 1) -> None:
        self._zoom = Similarity(zoom)
        self._size = (script.VIEW_SIZE[0] * zoom, script.VIEW_SIZE[1] * zoom)
        self._desk, self._hand = demo_art("desk.webp", zoom), demo_art("hand.webp", zoom)

    def view(self, t: float) -> Similarity:
        """The move from the script's desk to the picture."""
        turn, shift = script.head_sway(t)
        offset = complex(*script.VIEW_SIZE) / 2 + shift - turn * complex(*script.DESK_SIZE) / 2
        return Similarity(turn, offset).then(self._zoom)

    def fingertip(self, t: float) -> Point | None:
        """The truth: where the pad of the finger is drawn, or None while it is outside the picture."""
        (tip,) = as_pairs(self.view(t)(np.array([script.pad_at(t)])))
        return tip if Box(0, 0, *self._size).contains(tip) else None

    def picture(self, t: float) -> Image:
        view, pad = self.view(t), script.pad_at(t)
        image = cv2.warpAffine(self._desk, self._zoom.inverse().then(view).matrix(), self._size)
        turn = script.hand_turn(pad)
        place = self._zoom.inverse().then(Similarity(turn, pad - turn * script.HAND_PAD)).then(view)
        if (middle := script.panel_at(t)) is not None:
            corner = middle - complex(*script.PANEL_SIZE) / 2
            _lay(self._panel, self._zoom.inverse().then(Similarity(1, corner)).then(view), image)
        _lay(self._hand, place, image)
        return image

    @cached_property
    def _panel(self) -> Image:
        return demo_art("panel.webp", round(self._zoom.a.real))


def _lay(art: Image, place: Similarity, image: Image) -> None:
    height, width = art.shape[:2]
    outline = place(as_complex([(0, 0), (width, 0), (width, height), (0, height)]))
    box = Box(*cv2.boundingRect(as_rows(outline))).clipped((image.shape[1], image.shape[0]))
    if box.w and box.h:
        to_box = place.then(Similarity(1, -complex(box.x, box.y)))
        laid = cv2.warpAffine(art, to_box.matrix(), (box.w, box.h))
        clear = cv2.cvtColor(cv2.bitwise_not(cv2.extractChannel(laid, 3)), cv2.COLOR_GRAY2BGR)
        behind = cv2.multiply(box.crop(image), clear, scale=1 / 255)
        box.crop(image)[:] = cv2.add(behind, cv2.cvtColor(laid, cv2.COLOR_BGRA2BGR))


def demo_pictures(zoom: int = 1) -> TimedPictures:
    """Yield the whole demo. Its last picture leads smoothly into its first."""
    scene = DemoScene(zoom)
    for index in range(round(DEMO_SECONDS * DEMO_FPS)):
        yield scene.picture(index / DEMO_FPS), index / DEMO_FPS


def demo_art(name: str, zoom: int) -> Image:
    data = np.frombuffer((resources.files("assets") / "demo" / name).read_bytes(), np.uint8)
    image, factor = np.asarray(cv2.imdecode(data, cv2.IMREAD_UNCHANGED)), zoom / script.ART_ZOOM
    if image.shape[2] == 4:  # colours are premultiplied, but WebP alters those under clear pixels
        image = np.minimum(image, image[..., 3:])
    return cv2.resize(image, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA)
