"""Where a thing with an everyday name might be. The head names one window after another."""

from collections.abc import Collection
from itertools import product

import numpy as np

from vision.frame import Box, Image
from vision.images import shrunk_to
from vision.locating.sighting import Sighting
from vision.recognition.embedding import shared_embedder
from vision.recognition.everyday import categories, narrower
from vision.recognition.glimpses import Framing, glimpse
from vision.recognition.head import shipped_head

_WORKING_SIDE_PX = 1280
_WINDOW_SHARES = (0.9, 0.55, 0.33)  # of the picture's shorter side
_WINDOW_STEP = 0.65  # of a window's side
_WINDOWS_A_LOOK = 14
_WORTH_CENTRING = 0.1
_MIGHT_BE = 0.8  # dozens of windows are tried, so the bar is higher than for a thing that is shown
_MIRRORED = Framing(mirrored=True)
_CENTRING_MOVES = ((0.2, 0, 1), (-0.2, 0, 1), (0, 0.2, 1), (0, -0.2, 1), (0, 0, 0.72), (0, 0, 1.3))


def _windows(width: int, height: int) -> list[Box]:
    found = []
    for share in _WINDOW_SHARES:
        side = share * min(width, height)
        middles = (
            np.linspace(
                side / 2, length - side / 2, min(12, round((length - side) / (_WINDOW_STEP * side)) + 1)
            )
            for length in (width, height)
        )
        found += [Box.around(centre, side, (width, height)) for centre in product(*middles)]
    return found


class EverydayLocator:
    def __init__(self, names: Collection[str]) -> None:
        meant = {each for name in names for each in (name, *narrower(name))}
        self._categories = [index for index, category in enumerate(categories()) if category.name in meant]
        self._looks = 0
        self._last: Box | None = None

    def locate(self, image: Image, thorough: bool) -> Sighting | None:
        small = shrunk_to(image, _WORKING_SIDE_PX)
        size = small.shape[1], small.shape[0]
        windows = _windows(*size)
        if not thorough:
            rounds = -(-len(windows) // _WINDOWS_A_LOOK)
            windows = windows[self._looks % rounds :: rounds]
            self._looks += 1
            if self._last:
                windows.append(Box.around(self._last.centre, self._last.w, size))
        best = max((self._likelihood(small, window), window) for window in windows)
        self._last = None
        if best[0] < _WORTH_CENTRING:
            return None
        for across, down, zoom in _CENTRING_MOVES * (2 if thorough else 1):
            (x, y), side = best[1].centre, best[1].w
            window = Box.around((x + across * side, y + down * side), side * zoom, size)
            best = max(best, (self._likelihood(small, window), window))
        # The best of many is flattered, so its mirror image, which had no part in the choice, must agree.
        if best[0] < _MIGHT_BE or self._likelihood(small, best[1], _MIRRORED) < _MIGHT_BE:
            return None
        self._last = best[1]
        box = Box(*(round(part * image.shape[1] / size[0]) for part in best[1]))
        return Sighting(box.clipped((image.shape[1], image.shape[0])), sure=False)

    def _likelihood(self, image: Image, window: Box, framing: Framing | None = None) -> float:
        pixels, embedder = window.crop(image), shared_embedder()
        opacity = np.full(pixels.shape[:2], 255, np.uint8)
        summary = embedder.summary(*glimpse(pixels, opacity, framing or Framing()))
        return float(shipped_head().probabilities(summary[None], embedder)[self._categories].sum())
