import cv2
import numpy as np
import pytest

from app.pointing.pointer import PointerState
from app.pointing.tic_tac_toe import PILES, board_placement, cell_centre
from app.protocol import Command, State
from app.qt.live.finger_play import button_boxes
from tests.support.stage import pixels, where
from vision.sources.demo import DemoScene


@pytest.fixture
def dwelling(start_stage):
    return start_stage({"pointing.click": "dwell", "pointing.dwell_s": 0.4})


def drag(stage, start, end):
    for state in (PointerState(start), PointerState(start, True, 0, ("press",)), PointerState(end, True)):
        stage.session._context.publish_pointer(state)
    stage.session._context.publish_pointer(PointerState(end, events=("release",)))
    stage.settle()


def test_a_finger_that_rests_on_a_button_presses_it(dwelling):
    scene, t = DemoScene(), 12.6
    (x, y), target = scene.fingertip(t), button_boxes(dwelling.view)[Command.START].centre
    shift = np.float32([[1, 0, target[0] - x], [0, 1, target[1] - y]])
    picture = cv2.warpAffine(scene.picture(t), shift, (640, 480), borderMode=cv2.BORDER_REFLECT)
    for _ in range(15):
        dwelling.show(picture)
    assert dwelling.view.state is State.TRACKING


def test_a_press_that_leaves_its_button_or_loses_the_finger_does_nothing(dwelling):
    start = button_boxes(dwelling.view)[Command.START].centre
    for begin, end in ((start, (320, 400)), ((320, 400), start), (start, None)):
        drag(dwelling, begin, end)
        assert dwelling.view.state is State.WAITING
    drag(dwelling, start, start)
    assert dwelling.view.state is State.TRACKING


def test_buttons_keep_their_order_in_a_mirror(dwelling):
    dwelling.windows.feed.set_mirrored(True)
    dwelling.settle()
    viewport, boxes = dwelling.live.picture.viewport, button_boxes(dwelling.view)
    assert viewport.box(boxes[Command.START]).left() < viewport.box(boxes[Command.RESET]).left()


def test_there_are_no_buttons_for_a_finger_that_cannot_click(stage):
    assert button_boxes(stage.view) == {}


def test_the_game_is_shown_played_and_left(dwelling):
    (left, top), cell_px = board_placement((640, 480))
    pile, middle = ((left + x * cell_px, top + y * cell_px) for x, y in (PILES[0], cell_centre(4)))
    dwelling.windows.controls.game.trigger()
    crosses = len(where(pixels(dwelling.live.picture), "#5cc8ff"))
    drag(dwelling, pile, middle)
    assert dwelling.windows.play.game.cells[4] == "x"
    assert len(where(pixels(dwelling.live.picture), "#5cc8ff")) > 1.3 * crosses > 0
    dwelling.windows.controls.cancel.trigger()
    assert dwelling.windows.play.game is None and not dwelling.windows.controls.game.isChecked()


def rest_at(stage, target):
    scene, t = DemoScene(), 12.6
    x, y = scene.fingertip(t)
    shift = np.float32([[1, 0, target[0] - x], [0, 1, target[1] - y]])
    stage.show(*[cv2.warpAffine(scene.picture(t), shift, (640, 480), borderMode=cv2.BORDER_REPLICATE)] * 35)


def test_on_default_settings_the_game_is_played_by_resting_or_with_the_mouse(stage):
    (left, top), cell_px = board_placement((640, 480))
    pile, middle = ((left + x * cell_px, top + y * cell_px) for x, y in (PILES[0], cell_centre(4)))
    stage.windows.controls.game.trigger()
    game = stage.windows.play.game
    assert game.prompt.startswith("Rest")
    rest_at(stage, pile)
    rest_at(stage, middle)
    assert game.cells[4] == "x"
    free = game.cells.index(None)
    x, y = cell_centre(free)
    stage.drag(map(stage.live.picture.viewport.to_screen, (pile, (left + x * cell_px, top + y * cell_px))))
    assert game.cells[free] == "x" and stage.view.state is State.WAITING
    stage.windows.controls.cancel.trigger()
    rest_at(stage, pile)
    assert stage.view.pointer.dwell_progress == 0 and stage.session.settings.pointing.click == "thumb"
