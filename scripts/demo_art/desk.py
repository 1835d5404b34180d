"""Lays the things out on a cutting mat."""

import numpy as np

from scripts.demo_art import things
from scripts.demo_art.relief import Field, Relief, grain
from vision.sources.demo_script import DESK_SIZE, THINGS


def desk() -> Field:
    it = Relief(*DESK_SIZE)
    shape = it.x.shape
    it.solid(it.box(0, 0, 2000, 2000), "ccd3d9", 0, 1, 0)
    it.colour *= (1 + 0.018 * grain(shape, 160, 1.5) + 0.015 * grain(shape, 300, 9, 1))[..., None]
    mat, ruled = it.box(0, 40, 610, 500, 16), it.box(0, 40, 560.8, 440.8)
    it.solid(mat, "1f5560", 2, 1, 0)
    for step, width, opacity in ((20, 0.7, 0.13), (100, 1.0, 0.22)):
        lines = np.minimum(
            *(np.abs((axis + step / 2) % step - step / 2) for axis in (it.x + 280, it.y + 180))
        )
        it.paint(np.maximum(lines - width / 2, ruled), "c8f1f0", opacity)
    it.paint(np.abs(ruled) - 0.6, "c8f1f0", 0.4)
    ticks = np.maximum(np.abs((it.x + 2.5) % 5 - 2.5) - 0.35, it.box(0, -183, 561, 5))
    it.paint(ticks, "c8f1f0", 0.45)
    for number in range(1, 6):
        it.paint(it.text(str(5 * number), 100 * number - 280, -195, 9, 500), "c8f1f0", 0.55)
    it.colour *= (1 + 0.012 * grain(shape, 0.8, 0.8, 2))[..., None]
    it.place(things.notebook(), -262, 200, -11)
    it.place(things.pen(), -116, 178, 68)
    it.place(things.succulent(), 292, -208)
    it.place(things.paper_clip("d9e0e6"), 258, 128, 35)
    it.place(things.paper_clip("58d6c9"), 274, 160, -20)
    drawings = (things.compass(), 20), (things.cassette(), 7), (things.teacup(), -35)
    for thing, (drawing, degrees) in zip(THINGS, drawings, strict=True):
        it.place(drawing, thing.centre.real - DESK_SIZE[0] / 2, thing.centre.imag - DESK_SIZE[1] / 2, degrees)
    daylight = 1.06 - 0.2 * ((it.x + 120) ** 2 + (it.y + 140) ** 2) / 480**2
    return it.lit() * daylight[..., None]
