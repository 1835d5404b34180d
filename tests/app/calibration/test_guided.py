import math

import cv2
import numpy as np
import pytest

from app.calibration.guided import CalibrationSession
from app.storage.skin_profiles import load_profile, profile_names, save_profile
from tests.support.drawn_hands import BLUE_GLOVE, DARK, hand_picture, wall
from vision.frame import Frame
from vision.skin.profile import prior_profile


def run_session(picture_at):
    session, views = CalibrationSession("mine"), []
    for t in range(60):
        views.append(session.update(Frame(picture_at(t), float(t), t)))
        if views[-1].outcome:
            break
    return views, [view.speak for view in views if view.speak]


def turning(colour, palm=(320, 280)):
    return lambda t: hand_picture(palm, colour, degrees=25 * math.sin(t))[0]


@pytest.mark.parametrize(("colour", "palm"), [(DARK, (420, 330)), (BLUE_GLOVE, (320, 270))])
def test_the_session_takes_three_views_and_saves(colour, palm):
    views, spoken = run_session(turning(colour, palm))
    assert len(spoken) == 4
    assert "saved" in spoken[-1]
    assert sorted({view.progress for view in views}) == pytest.approx([0, 1 / 3, 2 / 3, 1])
    assert load_profile("mine") == views[-1].profile
    mask = cv2.resize(views[-1].mask.pixels, (640, 480))
    assert mask[palm[1], palm[0]] > 200 > 50 > mask[20, 20]


@pytest.mark.parametrize(
    ("image", "advice"),
    [
        (wall(), "no hand"),
        (wall((8, 8, 8)), "too dark"),
        (hand_picture(fingers=0)[0], "no pointing finger"),
        (hand_picture()[0], "another view"),
    ],
)
def test_a_failing_session_says_what_to_change_and_keeps_the_old_profile(image, advice):
    save_profile("mine", prior_profile())
    views, spoken = run_session(lambda t: image)
    assert views[-1].outcome == "refused"
    assert advice in spoken[-2]
    assert advice in spoken[-1]
    assert load_profile("mine") == prior_profile()


@pytest.mark.parametrize("name", ["tumdesk_6.jpg", "tumdesk_8.jpg"])
def test_furniture_is_not_taken_for_a_pointing_hand(shared_data, name):
    desk = cv2.imread(str(shared_data / "stills" / "no-hand" / name))
    views, _ = run_session(lambda t: np.roll(desk, round(40 * math.sin(t)), axis=1))
    assert views[-1].outcome == "refused"
    assert profile_names() == []


def test_a_folder_that_cannot_be_written_is_told(home):
    home.write_text("a file is in the way")
    views, spoken = run_session(turning(DARK))
    assert views[-1].outcome == "refused"
    assert "Cannot write" in spoken[-1]
