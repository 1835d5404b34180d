import numpy as np
import pytest

from tests.support.rig import CIRCLING, FPS, scene
from vision.selection.framing import is_dark, nearest_edge

SIZE = (640, 480)


def empty_desk(gain=1.0):
    return (scene().picture(6.0) * gain).astype(np.uint8)


def test_no_finger_is_said_once_within_four_seconds_and_is_the_reason_at_stop(rig):
    rig.command("start")
    rig.show(*[empty_desk()] * 8 * FPS)
    rig.command("stop")
    assert rig.said == [
        "Go.",
        "I see no finger. Point where the camera can see it.",
        "No loop. I have seen no finger.",
    ]
    assert rig.rows("say", "t")[1] < 3.5


def test_hints_can_be_switched_off_but_stop_still_gives_its_reason(start_rig):
    rig = start_rig({"speaking.hints": False})
    rig.command("start")
    rig.show(*[empty_desk(0.1)] * 4 * FPS)
    rig.command("stop")
    assert rig.said == ["Go.", "No loop. It is too dark to see your finger."]


def test_darkness_is_said_once_and_again_as_the_reason_for_no_finger(rig):
    rig.show(*[empty_desk(0.1)] * 7 * FPS)
    rig.command("start")
    rig.show(*[empty_desk(0.1)] * 7 * FPS)
    assert rig.said == ["It is too dark. Add some light.", "Go.", "I see no finger. It is too dark."]


def test_a_dim_room_is_not_dark():
    assert not is_dark(empty_desk(0.4)) and is_dark(empty_desk(0.1))


def test_a_good_loop_gets_no_hint_as_the_hand_comes_and_goes(rig):
    rig.command("start")
    rig.play(0.0, 9.0)
    rig.command("stop")
    assert rig.said == ["Go.", "Got it."]


@pytest.mark.parametrize(("mirrored", "hint"), [([], "Look left."), (["test camera"], "Move left.")])
def test_a_finger_that_nears_the_edge_is_told_which_way(start_rig, mirrored, hint):
    rig = start_rig({"camera.mirrored": mirrored})
    rig.command("start")
    times = np.arange(*CIRCLING, 1 / FPS)
    rig.show(*(np.ascontiguousarray(scene().picture(t)[:, 45:]) for t in times))
    assert rig.said == ["Go.", f"Near the edge. {hint}"]


def test_a_loop_that_nears_the_edge_is_told_which_way(rig):
    rig.show(empty_desk())
    rig.session.select([(320 + 80 * np.cos(a), 90 + 80 * np.sin(a)) for a in np.linspace(0, 6.3, 30)])
    rig.show(*[empty_desk()] * 5 * FPS)
    assert rig.said == ["Got it.", "Near the edge. Look up."]


@pytest.mark.parametrize(
    ("points", "edge"),
    [([(320, 240)], None), ([(630, 240)], "right"), ([(20, 475)], "down"), ([(5, 200), (635, 300)], None)],
)
def test_the_nearest_edge(points, edge):
    assert nearest_edge(points, SIZE) == edge
