import json
import math

import cv2
import pytest

from app.cli import main
from vision.following.choices import DETECTORS
from vision.sources.recording import Recorder

LOOP = [(320 + 110 * math.cos(step / 7), 190 + 90 * math.sin(step / 7)) for step in range(48)]
STROKE = [(120 + 12 * step, 200) for step in range(30)]


def rows(capsys):
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def filmed(hand_studio, path, tips):
    with Recorder(path, 30) as recorder:
        for tip in tips:
            recorder.write(hand_studio.picture(tip))
    return str(path)


def test_track_prints_a_row_a_frame_then_the_loop_and_writes_an_overlay(hand_studio, tmp_path, capsys):
    overlay = tmp_path / "overlay.mp4"
    assert main(["track", filmed(hand_studio, tmp_path / "loop é.mp4", LOOP), "--overlay", str(overlay)]) == 0
    *frames, last = rows(capsys)
    assert [row["frame"] for row in frames] == list(range(len(LOOP)))
    assert set(frames[20]) == {"frame", "t", "tip", "tips", "hand", "pressed", "window"}
    assert math.dist(frames[20]["tip"], LOOP[20]) < 15
    assert frames[20]["tips"] == [{"id": 1, "xy": frames[20]["tip"]}]
    assert all(75 < math.dist(corner, (320, 190)) < 125 for corner in last["selection"])
    assert cv2.VideoCapture(str(overlay)).get(cv2.CAP_PROP_FRAME_COUNT) == len(LOOP)


@pytest.mark.parametrize("detector", DETECTORS)
def test_a_stroke_selects_nothing_with_any_detector(hand_studio, tmp_path, capsys, detector):
    assert main(["track", filmed(hand_studio, tmp_path / "stroke.mp4", STROKE), "--detector", detector]) == 0
    *frames, last = rows(capsys)
    assert len(frames) == len(STROKE)
    assert last == {"selection": None}


def test_the_overlay_never_replaces_the_source(hand_studio, tmp_path, capsys):
    clip = filmed(hand_studio, tmp_path / "clip.mp4", STROKE[:3])
    before = (tmp_path / "clip.mp4").read_bytes()
    assert main(["track", clip, "--overlay", clip]) == 1
    assert "overwrite" in capsys.readouterr().err
    assert (tmp_path / "clip.mp4").read_bytes() == before


@pytest.mark.parametrize("words", [["track", "absent.mp4"], ["track", "demo", "--profile", "absent"]])
def test_what_is_missing_gets_one_line_and_status_1(capsys, words):
    assert main(words) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "absent" in line
