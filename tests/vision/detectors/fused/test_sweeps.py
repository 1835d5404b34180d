"""What is searched while no finger is followed, and when."""

import numpy as np
import pytest

from vision.detectors.fused.sweeps import SweepSchedule
from vision.frame import Box, Frame


def film(fps, seconds, changing):
    random = np.random.default_rng(0)
    for index in range(round(fps * seconds)):
        image = np.clip(random.normal(120, 4, (240, 320, 3)), 0, 255).astype(np.uint8)
        if changing:
            image[:, 5 * index % 300 :][:, :8] = 250
        yield Frame(image, 7 + index / fps, index)


def sweeps_of(frames):
    schedule = SweepSchedule()
    return [(frame.t, sweep) for frame in frames for sweep in schedule.due(frame)]


@pytest.mark.parametrize("fps", [10, 25, 30, 60])
def test_every_sweep_comes_round_within_a_quarter_of_a_second(fps):
    made = sweeps_of(film(fps, 1.5, changing=True))
    kinds = {sweep for _, sweep in made}
    assert len(kinds) == 5
    for kind in kinds:
        assert np.diff([7, *(t for t, sweep in made if sweep == kind)]).max() < 0.25


def test_a_rare_frame_gets_two_sweeps_and_none_is_left_out():
    made = sweeps_of(film(4, 1.5, changing=True))
    assert len(made) <= 2 * 6
    assert len({sweep for _, sweep in made}) == 5


def test_a_resting_search_makes_one_sweep_a_frame_and_leaves_none_out():
    made = sweeps_of(film(2.5, 3.6, changing=True))
    assert len(made) == 9
    assert len({sweep for _, sweep in made}) == 5


def test_a_faster_camera_costs_no_more():
    assert len(sweeps_of(film(60, 1, changing=True))) <= len(sweeps_of(film(30, 1, changing=True))) + 1


def test_a_view_that_only_flickers_with_noise_is_swept_once_a_second():
    assert len(sweeps_of(film(30, 1.9, changing=False))) == 2 * 5


def test_frames_with_one_time_still_get_every_sweep():
    frames = [Frame(frame.image) for frame in film(30, 0.2, changing=True)]
    assert len({sweep for _, sweep in sweeps_of(frames)}) == 5


@pytest.mark.parametrize("size", [(640, 480), (1080, 1920)])
def test_the_finest_sweeps_cover_the_frame_between_them(size):
    covered = np.zeros(size[::-1], bool)
    for sweep in {sweep for _, sweep in sweeps_of(film(30, 0.2, changing=True)) if sweep.side > 400}:
        view = sweep.view(Box(0, 0, *size))
        (x, y), (w, h) = view.centre, np.divide(view.size, 2 * view.scale)
        covered[max(round(y - h), 0) : round(y + h), max(round(x - w), 0) : round(x + w)] = True
    assert covered.mean() > 0.98
