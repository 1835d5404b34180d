import numpy as np
import pytest
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QImage, QPainter

from app.qt.application import start_application
from app.qt.live.guide import paint_guide
from app.qt.live.viewport import Viewport
from app.qt.qimages import pixels_of
from app.session.core.view_state import Guide, ViewState
from app.settings.tables import Settings

BUTTON = ((300, 300), (360, 300), (360, 330), (300, 330))


def yellow_pixels(guide, changes=None, mirrored=False):
    start_application("light")
    image = QImage(640, 480, QImage.Format.Format_RGB32)
    image.fill(0)
    view, viewport = (
        ViewState(Settings().changed(changes or {})),
        Viewport((640, 480), QRectF(image.rect()), mirrored),
    )
    with QPainter(image) as painter:
        paint_guide(painter, view, guide, viewport, 4)
    blue, green, red = pixels_of(image)[..., :3].transpose(2, 0, 1)
    return np.argwhere((red > 240) & (green > 190) & (blue < 120))


def test_the_touched_label_is_written_over_its_button_at_the_users_size():
    guide = Guide(labels=(("Defrost", BUTTON),), touched=0)
    normal, large = (yellow_pixels(guide, {"display.text_size": size}) for size in ("normal", "largest"))
    assert len(large) > 2.5 * len(normal) > 10_000
    assert large[:, 0].max() < 340
    assert len(yellow_pixels(Guide(labels=guide.labels))) == 0


@pytest.mark.parametrize("mirrored", [False, True])
def test_the_arrow_points_the_wearers_way(mirrored):
    pixels = yellow_pixels(
        Guide("start", target=BUTTON, move="left"), {"display.theme": "contrast"}, mirrored
    )
    arrow = pixels[pixels[:, 0] < 285]
    assert len(arrow) > 1000
    assert arrow[:, 1].max() < 320
