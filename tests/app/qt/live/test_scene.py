import numpy as np
import pytest
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QImage, QPainter

from app.protocol import State
from app.qt.live.scene import Scene
from app.qt.live.viewport import Viewport
from app.qt.qimages import pixels_of
from app.session.core.view_state import ViewState
from app.settings.tables import Settings
from vision.frame import Frame

PICTURE = np.zeros((30, 40, 3), np.uint8)
PICTURE[:15, :10] = 40, 120, 250


def painted(state, save_power=True, mirrored=False):
    view = ViewState(
        Settings().changed({"display.save_power": save_power}), frame=Frame(PICTURE), state=state
    )
    screen = QImage(200, 120, QImage.Format.Format_RGB32)
    screen.fill(0)
    with QPainter(screen) as painter:
        Scene(None).paint_picture(painter, view, Viewport((40, 30), QRectF(30, 0, 160, 120), mirrored))
    return pixels_of(screen)[..., 2].copy()


@pytest.mark.parametrize("state", [State.TRACKING, State.REVIEW])
@pytest.mark.parametrize(("mirrored", "left"), [(False, 30), (True, 150)])
def test_the_picture_lies_in_one_place_however_it_is_scaled(qapp, state, mirrored, left):
    rows, columns = np.nonzero(painted(state, mirrored=mirrored) > 125)
    assert (columns.min(), columns.max(), rows.min(), rows.max()) == (left, left + 39, 0, 59)


@pytest.mark.parametrize(
    ("state", "save_power", "smooth"),
    [(State.TRACKING, True, False), (State.TRACKING, False, True), (State.REVIEW, True, True)],
)
def test_saving_power_never_coarsens_a_circled_thing(qapp, state, save_power, smooth):
    assert (len(np.unique(painted(state, save_power))) > 2) == smooth
