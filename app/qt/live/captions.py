"""The words over the picture that both displays show: captions and badges."""

import time
from dataclasses import replace

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from app.qt.live.colours import AMBER, RED
from app.qt.live.plates import CHARACTERS_PER_S, Lettering, page_at, paint_plate, wrapped
from app.session.view import Message, ViewState

_LINGER_S = 2.5


def age_s(message: Message) -> float:
    return time.monotonic() - message.at


def fresh(message: Message | None, linger_s: float = _LINGER_S) -> Message | None:
    """The message, until it has been read and has lingered."""
    return message if message and age_s(message) < len(message.text) / CHARACTERS_PER_S + linger_s else None


def paint_caption(painter: QPainter, message: Message, lettering: Lettering, within: QRectF) -> QRectF:
    """At the foot of `within`, a page at a time."""
    lines = wrapped(message.text, lettering, within.width())
    return paint_plate(painter, page_at(lines, age_s(message)), lettering, within, (0.5, 1))


def paint_badges(painter: QPainter, view: ViewState, lettering: Lettering, within: QRectF) -> None:
    """What must never go unnoticed, down the right side of `within`."""
    room = QRectF(within)
    for shown, text, dot in (
        (view.recording, "Recording", RED),
        (view.drives_system_pointer, "Moving the pointer · Esc stops", AMBER),
    ):
        if shown:
            place = paint_plate(painter, (text,), replace(lettering, dot=dot), room, (1, 0))
            room.setTop(place.bottom() + lettering.size_px / 3)
