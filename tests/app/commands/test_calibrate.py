import json
import math
import os
import signal
import subprocess
import sys

import cv2
import numpy as np
import pytest

from app.cli import main
from app.storage.skin_profiles import load_profile, profile_names, save_profile
from tests.support.drawn_hands import BLUE_GLOVE, DARK, hand_picture
from vision.skin.profile import prior_profile

BOX = "300,260,40,40"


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
