"""Works out which way the finger, or else the head, must go. Directions are the wearer's."""

from dataclasses import dataclass
from typing import Literal

from vision.frame import Point, Size

Move = Literal["left", "right", "up", "down", "here"]

_AHEAD = 0.15  # of the frame, each way from its middle
_STICKY = 1.6  # one axis or "ahead" is kept until it is wrong by this much, or the words would flutter
_FAR = 0.6  # of the frame's longer side, where the tone is slowest
_WHOLLY_ASIDE = 0.2  # the same, where it comes from one side alone


@dataclass(frozen=True)
class Way:
    move: Move
    by_hand: bool
    nearness: float
    side: float


def way_to(
    target: Point, tip: Point | None, arrived: bool, size: Size, mirrored: bool, last: Move | None = None
) -> Way:
    """`arrived` says that the fingertip is on the target. A `mirrored` camera faces its user."""
    offset = complex(*target) - (complex(*tip) if tip else complex(*size) / 2)
    across, down = -offset.real if mirrored else offset.real, offset.imag
    if tip is None:
        arrived = max(abs(across) / size[0], abs(down) / size[1]) < _AHEAD * (
            _STICKY if last == "here" else 1
        )
    bias = {"left": _STICKY, "right": _STICKY, "up": 1 / _STICKY, "down": 1 / _STICKY}.get(last or "", 1)
    move: Move
    if arrived:
        move = "here"
    elif bias * abs(across) >= abs(down):
        move = "right" if across > 0 else "left"
    else:
        move = "down" if down > 0 else "up"
    nearness = 1.0 if arrived and tip else max(0.0, 1 - abs(offset) / (_FAR * max(size)))
    side = min(max(across / (_WHOLLY_ASIDE * max(size)), -1.0), 1.0)
    return Way(move, tip is not None, nearness, side)
