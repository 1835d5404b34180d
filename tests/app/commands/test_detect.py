import json
import math

import cv2

from app.cli import main


def rows(capsys):
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_detect_reports_an_unreadable_file_and_does_the_rest(hand_studio, tmp_path, capsys):
    files = [str(tmp_path / name) for name in ("hand.png", "missing.png", "desk.png")]
    cv2.imwrite(files[0], hand_studio.picture((300, 150)))
    cv2.imwrite(files[2], hand_studio.desk)
    assert main(["detect", *files]) == 1
    hand, missing, desk = rows(capsys)
    assert math.dist(hand["tip"], (300, 150)) < 15
    assert "missing.png" in missing["error"]
    assert desk == {"file": files[2], "tip": None, "tips": []}
