import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.pointing.pointer import PointerState
from app.pointing.tic_tac_toe import PILES, Game, cell_centre
from tests.support.game_moves import SIZE, drag, pixel


def test_a_dragged_cross_is_placed_and_answered():
    game = Game(0)
    drag(game, PILES[1], cell_centre(4))
    assert game.cells[4] == "x" and game.cells.count("o") == 1


def test_two_dwell_clicks_pick_up_and_put_down():
    game = Game(0)
    for position in (PILES[0], cell_centre(2)):
        game.update(PointerState(pixel(position), events=("press", "release", "click")), SIZE)
    assert game.cells[2] == "x" and game.carried is None


def test_a_bad_drop_or_a_lost_finger_costs_no_move():
    game = Game(0)
    game.cells[0] = "o"
    drag(game, PILES[0], cell_centre(0))
    drag(game, PILES[0], (1.5, 3.5))
    drag(game, cell_centre(3), cell_centre(4))
    game.update(PointerState(pixel(PILES[0]), True, events=("press",)), SIZE)
    game.update(PointerState(pixel(cell_centre(4)), True), SIZE)
    game.update(PointerState(events=("release",)), SIZE)
    assert game.cells == ["o", *[None] * 8] and game.carried is None


def test_the_computer_blocks_and_prefers_to_win():
    game = Game(0)
    game.cells[0], game.cells[3] = "x", "o"
    drag(game, PILES[0], cell_centre(1))
    assert game.cells[2] == "o"
    game.cells[4] = "o"
    game.cells[6] = "x"
    drag(game, PILES[0], cell_centre(7))
    assert game.cells[5] == "o" and game.outcome == "lost"


@given(st.permutations(range(9)), st.integers(0, 99))
def test_every_game_ends_is_scored_once_and_restarts_from_a_pile(order, seed):
    game = Game(seed)
    for cell in order:
        if not game.outcome:
            drag(game, PILES[0], cell_centre(cell))
    assert game.score[game.outcome] == sum(game.score.values()) == 1
    drag(game, PILES[0], cell_centre(0))
    assert game.cells.count(None) == 7


@pytest.mark.parametrize("size", [(640, 480), (1920, 1080), (480, 854)])
def test_the_piles_are_in_reach_in_any_frame(size):
    assert all(0 < pixel(pile, size)[0] < size[0] for pile in PILES)
