import threading

import cv2
import numpy as np

from app.calibration.guided import CalibrationSession
from app.storage.skin_profiles import profile_names
from tests.support.rig import scene, wait_for
from vision.frame import Frame


def test_the_picture_goes_on_while_the_calibration_compiles(start_rig, monkeypatch):
    compiled = threading.Event()
    monkeypatch.setattr(CalibrationSession, "warm_up", lambda session: compiled.wait(120))
    rig = start_rig(real_time=True)
    rig.source.live = True
    rig.session.calibrate("me")
    for _ in range(3):
        frame = Frame(scene().picture(6), rig.frames, rig.frames)
        rig.frames += 1
        rig.source.items.put(frame)
        wait_for(lambda frame=frame: rig.view.frame is frame)
    assert rig.view.calibration.prompt.startswith("Getting ready")
    compiled.set()
    wait_for(lambda: rig.show(scene().picture(6)) or rig.view.calibration.mask)


def test_warming_up_leaves_nothing_to_compile():
    from vision.skin import fingers, mixture, pointing_hand, profile

    session = CalibrationSession("me")
    session.warm_up()
    modules = fingers, mixture, pointing_hand, profile
    loops = [each for module in modules for each in vars(module).values() if hasattr(each, "signatures")]
    before = [len(each.signatures) for each in loops]
    for t in range(8):
        session.update(Frame(centred_hand(1.3 + 0.35 * t), t, t))
    assert [len(each.signatures) for each in loops] == before and any(before)


def centred_hand(t):
    x, y = scene().fingertip(t)
    shift = np.array([[1, 0, 270 + 20 * t - x], [0, 1, 150 - y]])
    return cv2.warpAffine(scene().picture(t), shift, (640, 480), borderMode=cv2.BORDER_REPLICATE)


def test_an_outcome_shows_no_mask_and_gives_way_to_the_next_command(rig):
    rig.session.calibrate("me")
    while not (rig.view.calibration and rig.view.calibration.outcome):
        rig.frames += 15
        rig.show(np.zeros((120, 160, 3), np.uint8))
    assert (rig.view.calibration.outcome, rig.view.calibration.mask) == ("refused", None)
    rig.command("start")
    rig.play(6, 6.1)
    assert rig.view.calibration is None


def test_the_demos_drawn_hand_is_never_saved_as_the_users(start_rig):
    rig = start_rig(demo=True)
    rig.command("calibrate")
    assert rig.view.calibration is None and "needs a camera" in rig.view.notice.text
    assert profile_names() == []
