import json
import math
import os
import signal
import subprocess
import sys

import cv2
import numpy as np
import pytest

from app.calibration_session import CalibrationSession
from app.cli import main
from app.profiles import load_profile, profile_names, save_profile
from tests.skin.drawing import BLUE_GLOVE, DARK, hand_picture, wall
from vision.frame import Frame
from vision.skin.profile import prior_profile

BOX = "300,260,40,40"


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


@pytest.fixture
def glove(tmp_path):
    image, (pad,) = hand_picture(colour=BLUE_GLOVE)
    cv2.imwrite(str(tmp_path / "glove.png"), image)
    return str(tmp_path / "glove.png"), pad


@pytest.mark.parametrize("detector", ["skin", "curvature", "eigenhand"])
def test_a_blue_glove_works_after_calibration(detector, glove, capsys):
    file, pad = glove
    assert main(["detect", file, "--detector", detector]) == 0
    assert main(["calibrate", file, "--box", BOX]) == 0
    assert main(["detect", file, "--detector", detector]) == 0
    before, after = (json.loads(line)["tip"] for line in capsys.readouterr().out.splitlines())
    assert before is None
    assert math.dist(after, pad) < 12


def test_several_sources_make_one_profile(glove, tmp_path):
    cv2.imwrite(str(tmp_path / "bare.png"), hand_picture((200, 280), DARK)[0])
    sources = [glove[0], str(tmp_path / "bare.png")]
    assert main(["calibrate", *sources, "--box", BOX, "--box", "180,260,40,40", "--profile", "both"]) == 0
    assert load_profile("both").probability(np.array([[BLUE_GLOVE, DARK]], np.uint8)).min() > 200


@pytest.mark.parametrize(
    ("options", "message"),
    [(["--box", "20,20,40,40"], "no hand"), (["--box", BOX, "--frame", "5"], "no frame 5")],
)
def test_a_bad_sample_gets_one_line_and_keeps_the_old_profile(options, message, glove, capsys):
    save_profile("default", prior_profile())
    assert main(["calibrate", glove[0], *options]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert load_profile("default") == prior_profile()


@pytest.mark.parametrize(
    "words",
    [["--box", BOX], ["a", "--box", "1,2,3"], ["a", "--box", "1,2,0,nan"], ["a", "b"], ["--frame", "1"]],
)
def test_bad_usage_exits_with_2(words):
    with pytest.raises(SystemExit, match="2"):
        main(["calibrate", *words])


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_a_kill_while_saving_leaves_the_old_profile(glove):
    save_profile("default", prior_profile())
    program = "import os, app.cli; os.fsync = lambda _: os.kill(os.getpid(), 9); app.cli.main()"
    done = subprocess.run([sys.executable, "-c", program, "calibrate", glove[0], "--box", BOX], check=False)
    assert done.returncode == -signal.SIGKILL
    assert profile_names() == ["default"]
    assert load_profile("default") == prior_profile()
