"""A cooker's flat panel, on which the demo explores."""

import numpy as np

from scripts.demo_art.relief import Field, Relief, blurred
from vision.sources.demo_script import BUTTONS, PANEL_SIZE


def panel() -> Field:
    """With premultiplied alpha, which holds its shadow too."""
    it = Relief(*PANEL_SIZE)
    it.solid(it.box(0, 0, PANEL_SIZE[0] - 30, PANEL_SIZE[1] - 30, 22), "c9d1d8", 10, 4, 0.5)
    it.solid(it.box(0, 0, PANEL_SIZE[0] - 50, PANEL_SIZE[1] - 50, 14), "1b2028", 9, -1, 0.2)
    it.solid(it.box(0, -140, 190, 52, 8), "08201d", 8, -1, 0.3)
    it.paint(it.text("12:30", 0, -140, 36, 500), "7df5dc")
    for words, place in BUTTONS.items():
        colour = {"Start": "1d7a55", "Stop Clear": "32507c"}.get(words, "343c48")
        it.solid(it.box(place.real, place.imag, 102, 56, 10), colour, 10, 1.5, 0.2)
        lines = words.split()
        for row, line in enumerate(lines):
            y = place.imag + 21 * (row - (len(lines) - 1) / 2)
            it.paint(it.text(line, place.real, y, 28 if line.isdigit() else 18, 500), "f2f5f8")
    shadow = 0.45 * blurred(np.roll(it.cover, (12, 10), (0, 1)), 3)
    return np.dstack([np.clip(it.lit(), 0, 1) * it.cover[..., None], np.maximum(it.cover, shadow)])
