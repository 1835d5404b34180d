"""What the demo's throwaway library is taught."""

import cmath
import math
from dataclasses import dataclass

import cv2
import numpy as np

from vision.frame import Image
from vision.selection.snap import cut_snap
from vision.similarity import Similarity, as_pairs
from vision.sources import demo_script as script
from vision.sources.demo import demo_art

_LESSON_VIEWS = ((-14, 0.94), (3, 1.0), (17, 1.08))  # degrees of turn, and how loosely it is circled


@dataclass(frozen=True, eq=False)
class Lesson:
    """What to teach a library about one of the demo's things. The views are BGRA cut-outs."""

    name: str
    about: str
    views: tuple[Image, ...]


def demo_lessons() -> list[Lesson]:
    """A few views of each thing, none of them the one that the demo will snap."""
    desk = demo_art("desk.webp", 1)
    return [
        Lesson(thing.name, thing.about, tuple(_view_of(desk, thing, *view) for view in _LESSON_VIEWS))
        for thing in script.THINGS
    ]


def _view_of(desk: Image, thing: script.Thing, degrees: float, looseness: float) -> Image:
    turn = cmath.rect(1, math.radians(degrees))
    move = Similarity(turn, thing.centre * (1 - turn))
    angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    loop = looseness * (thing.reach.real * np.cos(angles) + 1j * thing.reach.imag * np.sin(angles))
    return cut_snap(
        cv2.warpAffine(desk, move.matrix(), script.DESK_SIZE), as_pairs(move(loop + thing.centre))
    ).cutout
