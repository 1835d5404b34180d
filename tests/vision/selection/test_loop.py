from itertools import pairwise

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.loops import RIGHT_OVERLAP, SPOILERS, hull_overlap, labelled_paths
from vision.selection.loop import has_closed, loop_from_path
from vision.similarity import as_complex, as_pairs

SIZE = (640, 480)
CENTRE = 320 + 220j


def arc(turns=1.0, radius=100, centre=CENTRE):
    return centre + radius * np.exp(2j * np.pi * np.linspace(0, turns, round(60 * abs(turns))))


def line(*corners):
    return np.concatenate([np.linspace(a, b, 25) for a, b in pairwise(corners)])


def loop_of(path, size=SIZE):
    loop = loop_from_path(as_pairs(path), size)
    return loop and as_complex(loop)


UNTIDY = {
    "clean": arc(),
    "anticlockwise": arc(-1),
    "lead-in": np.r_[line(600 + 470j, CENTRE + 100), arc()],
    "lead-in through the middle": np.r_[line(100 + 400j, CENTRE + 100), arc()],
    "overshoot": np.r_[arc(1.2), line(arc(1.2)[-1], 200 + 470j)],
    "left open": arc(0.82),
    "gap in the sightings": np.delete(arc(), slice(20, 30)),
    "stray point": np.insert(arc(), 25, 620 + 20j),
    "stray run": np.insert(arc(), 25, 620 + 20j + 5 * np.arange(6)),
    "stray at each end": np.r_[10 + 10j, arc(), 630 + 470j],
    "two turns": arc(2),
    "three turns": arc(3.2),
    "long rest": np.r_[CENTRE + 100 + as_complex(np.random.default_rng(0).normal(0, 2, (300, 2))), arc()],
    "few points": arc()[::6],
    "not a number": np.insert(arc(), 9, np.nan),
}


@pytest.mark.parametrize("name", UNTIDY)
def test_an_untidy_path_gives_the_circle(name):
    assert hull_overlap(loop_of(UNTIDY[name]), arc()) > 0.88


@pytest.mark.parametrize(
    "path",
    [
        np.array([], complex),
        np.full(50, CENTRE),
        line(100 + 400j, 500 + 100j),
        line(300 + 400j, 300 + 60j, 318 + 400j),
        line(150 + 200j, 250 + 380j, 550 + 100j),
        line(250 + 100j, 320 + 400j, 390 + 100j),
        line(100 + 100j, 400 + 100j, 100 + 300j, 400 + 300j),
        arc(0.5),
        arc(2, radius=10),
        np.r_[line(300 + 400j, 300 + 100j), 500 + 300j],
    ],
    ids=["empty", "still", "straight", "back", "tick", "V", "Z", "half", "tremor", "false tip"],
)
def test_a_stroke_gives_none(path):
    assert loop_of(path) is None
    assert not has_closed(as_pairs(path), SIZE)


def test_corners_hollows_and_slim_shapes_are_kept():
    ell = line(100 + 100j, 250 + 100j, 250 + 250j, 400 + 250j, 400 + 400j, 100 + 400j, 100 + 100j)
    assert cv2.contourArea(np.float32(as_pairs(loop_of(ell)))) == pytest.approx(67500, rel=0.05)
    slim = CENTRE + 2 * (arc() - CENTRE).real + 0.28j * (arc() - CENTRE).imag
    assert hull_overlap(loop_of(slim), slim) > 0.88


def test_of_two_loops_the_later_is_meant():
    first, second = arc(1, 80, 150 + 200j), arc(1, 75, 450 + 250j)
    assert hull_overlap(loop_of(np.r_[first, line(first[-1], second[0]), second]), second) > 0.85


@pytest.mark.parametrize("zoom", [0.5, 2.25])
def test_frame_size_makes_no_difference(zoom):
    path = UNTIDY["overshoot"]
    assert (
        hull_overlap(loop_of(path * zoom, (round(640 * zoom), round(480 * zoom))) / zoom, loop_of(path))
        > 0.99
    )


def test_a_path_closes_only_when_its_ends_meet():
    assert [has_closed(as_pairs(arc(turns)), SIZE) for turns in (0.6, 0.85, 1, 1.4)] == [
        False,
        False,
        True,
        True,
    ]


@given(st.lists(st.tuples(st.floats(-2000, 2000), st.floats(-2000, 2000)), max_size=40))
def test_any_path_gives_none_or_a_polygon_within_its_bounds(points):
    if loop := loop_from_path(points, SIZE):
        assert cv2.contourArea(np.float32(loop)) > 0
        assert (np.min(loop, 0) >= np.min(points, 0) - 20).all()
        assert (np.max(loop, 0) <= np.max(points, 0) + 20).all()


@pytest.mark.parametrize("spoilt", ["as labelled", "noise of 5 px", "15% missing"])
def test_real_paths(shared_data, spoilt):
    random, right = np.random.default_rng(0), []
    for kind, paths in labelled_paths(shared_data).items():
        for clean in paths:
            path = clean
            for spoil in SPOILERS[spoilt]:
                path = spoil(path, random)
            loop = loop_of(path)
            if kind == "loop":
                right.append(loop is not None and hull_overlap(loop, clean) >= RIGHT_OVERLAP)
            else:
                assert loop is None
    assert np.mean(right) >= 0.9
