from dataclasses import replace

import numpy as np

from app.protocol import State
from app.session.core.view_state import Message, ViewState
from app.session.inputs.power_saving import PowerSaving
from app.settings.tables import Settings
from vision.fingertip import Fingertip
from vision.following.observation import Observation
from vision.frame import Frame

SETTINGS = Settings()


def at(t, **parts):
    return ViewState(SETTINGS, frame=Frame(np.zeros((4, 4, 3), np.uint8), t), **parts)


def test_frames_thin_out_while_nothing_happens_and_come_back_with_a_word():
    saving = PowerSaving()
    early, late = saving.frame_step_s(at(0)), saving.frame_step_s(at(6))
    assert 0 < early < late <= 0.2
    assert saving.frame_step_s(at(7, caption=Message("Ready", 0))) == early
    assert saving.frame_step_s(at(8, state=State.TRACKING)) == 0
    assert saving.frame_step_s(replace(at(20), settings=SETTINGS.changed({"display.save_power": False}))) == 0


def test_a_finger_gets_every_frame_and_for_a_moment_after():
    saving, view = PowerSaving(), at(10)
    seen = Observation(0, 10, view.frame.box, Fingertip((1, 1)), following=True)
    assert saving.frame_step_s(replace(view, observation=seen)) == 0 == saving.frame_step_s(at(10.5))
    assert saving.frame_step_s(at(11.5)) > 0
