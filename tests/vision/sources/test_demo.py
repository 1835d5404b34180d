from importlib import resources

import cv2
import numpy as np
import pytest

from app.telling.demo_lessons import demo_lessons
from vision.following.follower import FingerFollower
from vision.following.options import FollowerOptions
from vision.frame import Frame
from vision.selection.selector import Selector
from vision.sources.demo import DEMO_COMMANDS, DEMO_SECONDS, DemoScene
from vision.sources.demo_script import THINGS
from vision.sources.opening import open_source


def times_of(word):
    return [float(entry.split(":")[0]) for entry in DEMO_COMMANDS.split(",") if entry.endswith(word)]


@pytest.mark.parametrize("detector", ["skin", "fused"])
@pytest.mark.parametrize("number", range(len(THINGS)))
def test_the_real_detectors_follow_the_hand_round_each_thing(detector, number):
    scene, follower, selector = DemoScene(), FingerFollower(FollowerOptions(detector=detector)), Selector()
    start, stop = times_of("start")[number], times_of("stop")[number]
    hits = []
    for t in np.arange(start - 0.5, stop, 1 / 30):
        frame = Frame(scene.picture(t), float(t))
        observation = follower.update(frame)
        selector.update(frame, observation, drawing=t >= start)
        if t >= start:
            hits.append(
                bool(observation.tip) and np.hypot(*np.subtract(observation.tip, scene.fingertip(t))) < 20
            )
    assert np.mean(hits) > 0.9
    assert selector.finish(stop)
    (centre,) = scene.view(stop)(np.array([THINGS[number].centre]))
    assert cv2.pointPolygonTest(np.float32(selector.loop), (centre.real, centre.imag), True) > 55


def test_the_hand_is_gone_at_each_snap_and_the_demo_repeats_without_a_jump():
    scene = DemoScene()
    assert [scene.fingertip(t) for t in times_of("snap")] == [None] * len(THINGS)
    assert cv2.absdiff(scene.picture(0), scene.picture(DEMO_SECONDS)).mean() < 0.1


def test_the_hand_has_no_pale_fringe():
    scene = DemoScene()
    x, y = map(round, scene.fingertip(2.5))
    beside = np.s_[y - 40 : y + 40, x - 45 : x - 22]
    desk = cv2.imread(str(resources.files("assets") / "demo" / "desk.webp"))
    bare = cv2.warpAffine(cv2.resize(desk, None, fx=0.5, fy=0.5), scene.view(2.5).matrix(), (640, 480))
    assert cv2.subtract(scene.picture(2.5), bare)[beside].max() <= 3


def test_the_demo_opens_at_both_sizes():
    for spec, size in (("demo", (640, 480)), ("demo@2x", (1280, 960))):
        with open_source(spec) as source:
            assert source.read().size == size


def test_lessons_are_cutouts_of_every_thing():
    lessons = demo_lessons()
    assert [lesson.name for lesson in lessons] == [thing.name for thing in THINGS]
    assert all(view.shape[2] == 4 and view[0, 0, 3] == 0 for lesson in lessons for view in lesson.views)
