import json

import cv2
import numpy as np
import pytest

from app.cli import main
from app.storage.hand_models import default_hand_model, load_hand_model
from benchmarks.contour.scripts import clicking, filmed


def test_the_command_learns_lists_and_deletes(tmp_path, clutter, capsys):
    for frame, _ in filmed(clicking(0.4, pace=1.0), 2, *clutter):
        cv2.imwrite(str(tmp_path / f"{frame.index}.bmp"), frame.image)
    assert main(["hand", "learn", str(tmp_path), "--hand", "mine"]) == 0
    assert json.loads(capsys.readouterr().out)["used"] >= 45
    learnt = load_hand_model("mine")
    assert np.exp(learnt.dynamics.log_size.mean) * 480 == pytest.approx(28, rel=0.2)
    assert learnt.colour.mean == pytest.approx((0.32, 0.13), abs=0.05)

    assert main(["track", str(tmp_path), "--detector", "contour", "--hand", "mine"]) == 0
    rows = [json.loads(line) for line in capsys.readouterr().out.splitlines()][:-1]
    assert [rows[index]["pressed"] for index in (12, 24, 40, 54)] == [False, True, False, True]

    assert main(["hand"]) == 0 and '"mine"' in capsys.readouterr().out
    assert main(["hand", "delete", "mine"]) == 0
    assert main(["hand", "delete", "mine"]) == 1


def test_a_recording_with_no_hand_teaches_nothing(tmp_path, clutter, capsys):
    cv2.imwrite(str(tmp_path / "1.png"), clutter.background)
    assert main(["hand", "learn", str(tmp_path)]) == 1
    assert "only 0 of 1 frames" in capsys.readouterr().err and default_hand_model() is None
