"""A reader that sets `min_step_s` gets fewer frames, and the others are never decoded."""

import itertools
import time

import cv2
import numpy as np

from tests.support.clips import write_clip
from vision.sources.live import LiveSource
from vision.sources.opening import open_source
from vision.sources.source import frames


def test_an_mjpg_clip_decodes_only_the_frames_that_it_gives(tmp_path, monkeypatch):
    clip = str(write_clip(tmp_path / "clip.avi", 1, 2))
    with open_source(clip) as source:
        every = list(frames(source))
    decoded, decode = [], cv2.imdecode
    with open_source(clip, real_time=True) as source:
        monkeypatch.setattr(cv2, "imdecode", lambda *given: decoded.append(1) or decode(*given))
        source.min_step_s = 0.2
        given = list(frames(source))
    assert len(decoded) == len(given) <= 6 and given[-1].index == 29
    for frame in given:
        assert frame.t == every[frame.index].t
        assert cv2.absdiff(frame.image, every[frame.index].image).mean() < 3


def test_a_damaged_frame_of_a_clip_is_passed_over(tmp_path):
    clip = write_clip(tmp_path / "clip.avi", 1, 1.5)
    data = clip.read_bytes()
    at = data.index(b"\xff\xd8\xff", len(data) // 2)
    clip.write_bytes(data[:at] + bytes(2000) + data[at + 2000 :])
    with open_source(str(clip), real_time=True) as source:
        given = [frame.index for frame in frames(source)]
    assert len(given) < 15 and given[-1] == 14


class CountingCamera:
    name, noisy = "counting", False
    grabbed = 0

    def grab(self):
        self.grabbed += 1
        time.sleep(1 / 30)
        return True

    def read(self):
        time.sleep(1 / 30)
        return True, np.random.default_rng(self.grabbed).integers(0, 255, (48, 64, 3), np.uint8)

    def release(self):
        pass


def test_a_camera_is_only_grabbed_in_between():
    camera = CountingCamera()
    with LiveSource(camera, camera, print) as source:
        list(itertools.islice(frames(source), 3))
        assert camera.grabbed == 0
        source.min_step_s = 0.5
        list(itertools.islice(frames(source), 4))
    assert camera.grabbed > 0
