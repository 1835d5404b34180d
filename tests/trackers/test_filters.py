import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.filters.cost import endure
from benchmarks.filters.wang import drawn_cases
from trackers.catalogue import TRACKER_NAMES, make_tracker
from trackers.comparison import PAPER_BASELINE, compare_trackers, gain, tracker_errors
from trackers.errors import TrackerError
from trackers.motion_model import PAPER_MOTION, FilterDesign, Perturbation
from trackers.replay import Replay
from training.motion_paths import clip_scenes, labelled_paths, with_gait
from vision.following.choices import TRACKERS
from vision.following.head_motion import shipped_motion

VGA = 640, 480
STANDING, WALKING = shipped_motion("standing"), shipped_motion("walking")


@pytest.fixture(params=TRACKER_NAMES)
def tracker(request):
    return make_tracker(request.param, VGA, STANDING)


def follow_line(tracker, times):
    for t in times:
        tracker.update((100 + 200 * t, 400 - 100 * t), t)


def test_the_command_line_offers_every_filter():
    assert TRACKERS == TRACKER_NAMES
    with pytest.raises(TrackerError, match="three-point"):
        make_tracker("best", VGA)


@pytest.mark.parametrize("step_s", [1 / 60, 1 / 30, 1 / 10])
def test_it_steps_by_elapsed_time(tracker, step_s):
    times = np.cumsum(step_s * np.random.default_rng(0).uniform(0.5, 1.5, 20))
    follow_line(tracker, times)
    t = times[-1] + 0.05
    assert tracker.predict(t) == pytest.approx((100 + 200 * t, 400 - 100 * t), abs=1.5)


def test_a_still_finger_in_a_corner_is_not_pulled_to_the_centre(tracker):
    for frame in range(60):
        filtered = tracker.update((630, 5), frame / 30)
    assert filtered == pytest.approx((630, 5))
    assert tracker.predict(2.2) == pytest.approx((630, 5))


def test_predicting_changes_nothing_and_holds_in_a_long_gap(tracker):
    follow_line(tracker, np.arange(10) / 30)
    first = tracker.predict(0.35)
    assert tracker.predict(5) == tracker.predict(1e9)
    assert tracker.predict(0.35) == first


@pytest.mark.parametrize("t", [10.0, -1.0], ids=["long gap", "clock went back"])
def test_it_starts_again_at_rest(tracker, t):
    follow_line(tracker, np.arange(10) / 30)
    assert tracker.update((5, 6), t) == (5, 6)
    assert tracker.predict(t + 0.1) == pytest.approx((5, 6))


def test_the_error_rises_at_a_jerk_and_fades(tracker):
    for frame in range(30):
        tracker.update((100, 100), frame / 30)
    assert tracker.error_px < 1
    tracker.update((140, 100), 1.0)
    assert tracker.error_px == pytest.approx(40)
    for frame in range(31, 90):
        tracker.update((140, 100), frame / 30)
    assert tracker.error_px < 1


def test_a_point_that_is_not_a_number_is_refused_and_spoils_nothing(tracker):
    tracker.start((10, 10), 0)
    with pytest.raises(TrackerError):
        tracker.update((math.nan, 3), 0.03)
    assert tracker.update((10, 10), 0.06) == pytest.approx((10, 10))


@pytest.mark.parametrize("name", TRACKER_NAMES)
def test_frame_size_changes_only_the_scale(name, loops):
    (path,) = loops(1, noise_px=8)
    small = tracker_errors(make_tracker(name, VGA, STANDING), [path])
    large = tracker_errors(make_tracker(name, (1920, 1440), STANDING), [replace(path, xy=3 * path.xy)])
    assert large.position == pytest.approx(3 * small.position)


@pytest.mark.parametrize("name", TRACKER_NAMES)
def test_covariance_stays_positive_with_gaps_and_uneven_times(name):
    assert endure(name, 30_000)[1] > 0


genes = st.tuples(*[st.integers(0, 50).map(lambda tenths: tenths / 10)] * 6)


@given(genes, genes, genes, st.lists(st.floats(0, 0.6), min_size=30, max_size=30))
def test_any_chromosome_gives_a_sound_filter(m, ef, eg, steps_s):
    design = FilterDesign((3.0, 1.0, 0.1), 3.0, Perturbation(m, ef, eg))
    tracker = make_tracker("robust", VGA, replace(PAPER_MOTION, robust=design))
    for t in np.cumsum(steps_s):
        assert np.isfinite(tracker.update((320 + 99 * math.cos(t), 240), t)).all()
    assert np.linalg.eigvalsh(tracker.covariance).min() > 0


def test_switching_models_keeps_the_track(loops):
    (path,) = loops(1)
    switched, walking = make_tracker("robust", VGA, STANDING), make_tracker("robust", VGA, WALKING)
    for index, (t, xy) in enumerate(zip(path.t, path.xy, strict=True)):
        if index == 20:
            before = switched.predict(t)
            switched.use(WALKING)
            assert math.dist(switched.predict(t), before) < 0.2 * math.dist(xy, path.xy[index - 1])
        ends = switched.update(xy, t), walking.update(xy, t)
    assert ends[0] == pytest.approx(ends[1], abs=0.01)


def test_the_search_scores_the_filter_that_the_application_runs(loops):
    paths = loops(3)
    live = tracker_errors(make_tracker("robust", VGA, STANDING), paths)
    assert Replay(paths).innovations(STANDING.robust)[0] == pytest.approx(live.position)


def test_three_point_is_wangs_equation_9_at_a_steady_rate():
    tracker = make_tracker("three-point", VGA)
    for frame, x in enumerate([300, 310, 340, 335, 350]):
        tracker.update((x, 240), frame / 20)
    assert tracker.predict(5 / 20)[0] - 320 == pytest.approx(tracker.state[::2] @ [3, -3, 1])


def test_three_point_is_exact_for_constant_acceleration_at_uneven_times():
    tracker = make_tracker("three-point", VGA)
    for t in np.cumsum(np.random.default_rng(0).uniform(0.01, 0.08, 30)):
        tracker.update((200 * t * t, 0), t)
    assert tracker.predict(t + 0.1)[0] == pytest.approx(200 * (t + 0.1) ** 2, abs=1e-3)


@pytest.mark.parametrize("case", drawn_cases())
def test_three_point_beats_the_traditional_filter_in_wangs_cases(case):
    errors = compare_trackers([drawn_cases()[case]], STANDING, VGA)
    assert errors["three-point"].mse < errors[PAPER_BASELINE].mse


def test_adaptive_trusts_measurements_only_after_a_jerk():
    tracker = make_tracker("adaptive", VGA)
    for frame in range(20):
        tracker.update((100, 100), frame / 25)
    calm_variance = tracker.covariance[0, 0]
    assert not tracker.accelerating
    tracker.update((200, 100), 20 / 25)
    assert tracker.accelerating
    tracker.update((300, 100), 21 / 25)
    assert tracker.covariance[0, 0] < calm_variance / 5


def test_shipped_models_hold_their_gain_on_unseen_scenes(shared_data):
    paths = labelled_paths(clip_scenes(shared_data)[1])
    errors = compare_trackers(paths, STANDING, VGA)
    assert gain(errors["robust"], errors[PAPER_BASELINE]) >= 0.24
    swaying = Replay(with_gait(paths, np.random.default_rng(1)))
    assert swaying.mse(WALKING.robust).mean() < swaying.mse(STANDING.robust).mean()
