from app.pointing.pointer import PointerState
from app.pointing.tic_tac_toe import board_placement

SIZE = (640, 480)


def pixel(position, size=SIZE):
    (left, top), cell_px = board_placement(size)
    return left + position[0] * cell_px, top + position[1] * cell_px


def drag(game, start, end):
    game.update(PointerState(pixel(start), True, events=("press",)), SIZE)
    game.update(PointerState(pixel(end), True), SIZE)
    game.update(PointerState(pixel(end), events=("release",)), SIZE)
