"""The formulas against samples of the thesis's generative models."""

import cv2
import numpy as np
import pytest

from vision.detectors.contour.hand_model import EdgeModel
from vision.detectors.contour.likelihoods import (
    CELLS,
    LIKELIHOODS,
    POSITIONS,
    central_density,
    features_of,
    fitted_edges,
    interior_exterior_ratio,
    log_ratio_table,
)
from vision.detectors.contour.model_format import shipped_model
from vision.detectors.contour.normals import OFF_PICTURE, read_normals
from vision.detectors.contour.templates import Templates

EDGES = EdgeModel()


def outline_positions(random, spread, count):
    drawn = random.normal(0, spread, 2 * count)
    return drawn[np.abs(drawn) < 0.5][:count]


def cells_of(positions):
    return ((positions + 0.5) * CELLS).astype(int)


def code_of(*cells):
    return sum(1 << cell for cell in cells)


@pytest.mark.parametrize("others", [0, 1, 3])
def test_the_central_features_density_matches_samples(others):
    random, count = np.random.default_rng(0), 100_000
    features = np.column_stack(
        [outline_positions(random, EDGES.spread, count), random.uniform(-0.5, 0.5, (count, others))]
    )
    central = features[np.arange(count), np.abs(features).argmin(axis=1)]
    sampled = np.bincount(cells_of(central), minlength=CELLS) / count * CELLS
    assert central_density(np.full(CELLS, others), np.arange(CELLS), EDGES) == pytest.approx(sampled, abs=0.1)


def test_the_interior_exterior_ratio_averages_one_on_background():
    features = np.random.default_rng(0).random((50_000, CELLS)) < 2 * EDGES.exterior_features / CELLS
    assert interior_exterior_ratio(features, EDGES).mean() == pytest.approx(1, abs=0.08)


@pytest.mark.parametrize("name", LIKELIHOODS)
def test_a_central_edge_beats_a_far_one_and_none(name):
    table = log_ratio_table(name, EDGES)
    assert np.isfinite(table).all()
    assert table[code_of(7)] > 0 > table[0] and table[code_of(7)] > table[code_of(12)]


def test_only_the_simple_likelihood_is_blind_to_clutter_inside_the_hand():
    inside, outside = code_of(1, 3, 7), code_of(7, 10, 12)
    gaps = {
        name: log_ratio_table(name, EDGES)[outside] - log_ratio_table(name, EDGES)[inside]
        for name in LIKELIHOODS
    }
    assert gaps["simple"] == 0 and gaps["ieos"] > 1 and gaps["interior-exterior"] > 1


@pytest.mark.parametrize(("spread", "miss", "interior"), [(0.1, 0.1, 0.15), (0.18, 0.4, 0.45)])
def test_learning_recovers_the_parameters_of_sampled_normals(spread, miss, interior):
    random, count = np.random.default_rng(0), 5000
    features = random.random((count, CELLS)) < np.where(POSITIONS < 0, interior, 0.3) * 2 / CELLS
    features[np.arange(count), cells_of(outline_positions(random, spread, count))] |= (
        random.random(count) > miss
    )
    learnt = fitted_edges(features)
    assert learnt.spread == pytest.approx(spread, abs=0.045)
    assert learnt.miss == pytest.approx(miss, abs=0.16)
    assert learnt.interior_features == pytest.approx(interior, abs=0.16)


def test_normals_find_the_edge_of_their_own_outline_and_look_outward():
    templates = Templates(shipped_model("back").shapes)
    state = np.array([0.6, 0.55, 0.3, -2.8, 0.0, 0.0, 1.0])
    for template in range(2):
        green = np.full((240, 320), 60, np.uint8)
        cv2.fillPoly(green, [(templates.outline(state, template) * 240).astype(np.int32)], 200)
        codes, probes = read_normals(
            green, np.array([state, state + 5 * np.eye(7)[0]]), np.full(2, template), templates.normals
        )
        assert features_of(codes[0])[1:-1, 5:9].any(axis=1).mean() > 0.9
        assert (green.ravel()[probes[0, 1:-1]] == [200, 60]).mean() > 0.95
        assert (codes[1] == OFF_PICTURE).all()
