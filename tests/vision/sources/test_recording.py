import os
import sys

import numpy as np
import pytest

from tests.support.numbered_clips import numbers, picture, play
from vision.errors import VisionError
from vision.sources.recording import Recorder

AWKWARD_NAMES = ["영상 é 'x' %03d.mp4", "a b.avi", "a.MKV"]
if sys.platform == "linux":
    AWKWARD_NAMES += ["12:30.mov", os.fsdecode(b"caf\xe9.mp4")]


@pytest.mark.parametrize("name", AWKWARD_NAMES, ids=ascii)
def test_a_recording_replays_under_any_name(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    with Recorder(tmp_path / name, 29.60526) as recorder:
        for number in range(6):
            recorder.write(picture(number, (97, 65) if number < 4 else (200, 130)))
    clip = play(name)
    assert np.abs(np.array(numbers(clip)) - range(6)).max() <= 1
    assert clip[0].size == (98, 66)


@pytest.mark.parametrize("camera_fps", [10, 30, 60])
def test_a_recording_keeps_the_true_pace(tmp_path, camera_fps):
    with Recorder(tmp_path / "clip.mp4", 30) as recorder:
        for index in range(2 * camera_fps + 1):
            recorder.write(picture(0), 100 + index / camera_fps)
    assert play(tmp_path / "clip.mp4")[-1].t == pytest.approx(2, abs=0.07)


def test_a_recording_that_cannot_be_written_says_so(tmp_path):
    (tmp_path / "folder.mp4").mkdir()
    with pytest.raises(VisionError, match="Cannot write"):
        Recorder(tmp_path / "folder.mp4", 30).write(picture(0))
    with pytest.raises(VisionError, match=r"\.mp4"):
        Recorder(tmp_path / "clip.doc", 30)
    with pytest.raises(VisionError, match="Cannot write"), Recorder(tmp_path / "lost.mp4", 30) as recorder:
        recorder.write(picture(0))
        (tmp_path / "lost.mp4").unlink()
