"""The words over the picture that both displays show: captions and badges."""

import time
from dataclasses import replace

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from app.qt.guidance import is_listening
from app.qt.live.colours import AMBER, GREY, RED
from app.qt.live.plates import CHARACTERS_PER_S, Lettering, page_at, paint_plate, wrapped
from app.session.core.view_state import Message, ViewState

_LINGER_S = 2.5
_STILL_CLIP = {"paused": "Paused · P plays", "ended": "Clip ended · Home replays"}

Badge = tuple[str, str]
"""A few words, and the colour of the dot before them."""


def age_s(message: Message) -> float:
    return time.monotonic() - message.at


def fresh(message: Message | None, linger_s: float = _LINGER_S) -> Message | None:
    """The message, until it has been read and has lingered."""
    return message if message and age_s(message) < len(message.text) / CHARACTERS_PER_S + linger_s else None


def hearing_status(view: ViewState) -> str:
    """What was just heard, or else whether anything listens."""
    if heard := fresh(view.heard):
        return f"Heard “{heard.text}”"
    if is_listening(view):
        return "Listening"
    if view.hearing.listening:
        return "No microphone" if view.hearing.engine else "Voice is not ready"
    return "Hold V to talk" if view.settings.listening.push_to_talk else "Not listening"


def lettering_for(view: ViewState, size_px: float) -> Lettering:
    """In high contrast nothing of the picture shows through a plate."""
    lettering = Lettering(size_px)
    return (
        replace(lettering, ground="#000000", opacity=1)
        if view.settings.display.theme == "contrast"
        else lettering
    )


def paint_caption(painter: QPainter, message: Message, lettering: Lettering, within: QRectF) -> QRectF:
    """At the foot of `within`, a page at a time."""
    lines = wrapped(message.text, lettering, within.width())
    return paint_plate(painter, page_at(lines, age_s(message)), lettering, within, (0.5, 1))


def warnings(view: ViewState) -> list[Badge]:
    """What must never go unnoticed."""
    recording = [("Recording", RED)] if view.recording else []
    still = [(_STILL_CLIP[view.clip], GREY)] if view.clip in _STILL_CLIP else []
    return (
        recording
        + still
        + ([("Moving the pointer · Esc stops", AMBER)] if view.drives_system_pointer else [])
    )


def paint_badges(painter: QPainter, badges: list[Badge], lettering: Lettering, within: QRectF) -> None:
    """Down the right side of `within`."""
    room = QRectF(within)
    for text, dot in badges:
        dotted = replace(lettering, dot=dot)
        place = paint_plate(painter, wrapped(text, dotted, within.width())[:1], dotted, room, (1, 0))
        room.setTop(place.bottom() + lettering.size_px / 3)
