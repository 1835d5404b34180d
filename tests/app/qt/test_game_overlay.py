import pytest
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QImage, QPainter

from app.pointing.tic_tac_toe import PILES, Game, cell_centre
from app.qt.game_overlay import paint_game
from tests.support.game_moves import drag, pixel


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_cross_is_painted_where_the_finger_is_shown(qapp, mirrored):
    game = Game(0)
    drag(game, PILES[0], cell_centre(0))
    image = QImage(1380, 960, QImage.Format.Format_RGB32)
    image.fill(0)
    with QPainter(image) as painter:
        paint_game(painter, game, QRectF(100, 0, 1280, 960), mirrored)
    x, y = pixel(cell_centre(0))
    assert image.pixelColor(round(100 + 2 * (640 - x if mirrored else x)), round(2 * y)).name() == "#5cc8ff"
