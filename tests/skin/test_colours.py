import numpy as np
import pytest

from tests.skin.drawing import BLUE_GLOVE, DARK, LIGHT, PALM_BOX, WALL, hand_picture, wall
from vision.errors import VisionError
from vision.frame import Box
from vision.skin.learning import learn_profile
from vision.skin.mean_shift import segment
from vision.skin.mixture import Component, fit_mixture, log_density
from vision.skin.profile import prior_profile


def probability(profile, colour):
    return profile.probability(np.array([[colour]], np.uint8))[0, 0] / 255


def test_density_is_the_gaussian_formula():
    random = np.random.default_rng(1)
    root, mean = random.normal(size=(3, 3)), random.normal(size=3)
    covariance, points = root @ root.T + np.eye(3), random.normal(size=(20, 3)).astype(np.float32)
    squares = np.einsum("ij,ji->i", points - mean, np.linalg.solve(covariance, (points - mean).T))
    expected = np.log(0.5) - (squares + np.linalg.slogdet(2 * np.pi * covariance)[1]) / 2
    assert log_density((Component.of(0.5, mean, covariance),), points) == pytest.approx(expected, abs=1e-4)


def test_fitting_recovers_two_clusters():
    random = np.random.default_rng(2)
    points = np.concatenate([random.normal(0, 0.1, (600, 3)), random.normal(2, 0.1, (200, 3))])
    large, small = sorted(fit_mixture(points.astype(np.float32), 2, (0.01,) * 3), key=lambda c: -c.weight)
    assert (large.weight, *large.mean, *small.mean) == pytest.approx((0.75, 0, 0, 0, 2, 2, 2), abs=0.03)


def test_the_prior_takes_light_and_dark_skin_and_nothing_cold():
    assert min(probability(prior_profile(), colour) for colour in (LIGHT, DARK)) > 0.7
    assert max(probability(prior_profile(), colour) for colour in (WALL, BLUE_GLOVE, (40, 160, 40))) < 0.2


def test_the_prior_covers_every_tone_of_people_it_was_not_fitted_on(shared_data):
    people = np.load(shared_data / "skin-colours.npz")["bgr"][::5]
    taken = (prior_profile().probability(people) > 127).mean(axis=1)
    by_tone = np.array_split(taken[people.mean(axis=(1, 2)).argsort()], 10)
    assert min(tenth.mean() for tenth in by_tone) > 0.7


def test_mean_shift_joins_noisy_pixels_across_the_wrap_of_hue_and_keeps_edges():
    image = wall((60, 60, 180), (60, 40)).astype(int)
    image[..., 0] += np.random.default_rng(3).integers(-4, 5, (40, 60))  # hue falls either side of 0°
    image[:, 30:] = WALL
    labels = segment(image.astype(np.uint8))
    assert np.bincount(labels[:, :30].ravel()).max() > 0.95 * 30 * 40
    assert not set(labels[:, :30].ravel()) & set(labels[:, 30:].ravel())


@pytest.mark.parametrize("colour", [LIGHT, DARK, BLUE_GLOVE, (25, 25, 25), (250, 250, 250)])
def test_any_colour_of_hand_is_learnt(colour):
    profile = learn_profile([(hand_picture(colour=colour)[0], PALM_BOX)])
    assert probability(profile, colour) > 0.9
    assert probability(profile, WALL) < 0.1


def test_a_fist_is_a_hand():
    assert probability(learn_profile([(hand_picture(fingers=0)[0], PALM_BOX)]), LIGHT) > 0.9


@pytest.mark.parametrize(
    ("image", "box", "message"),
    [
        (wall(), PALM_BOX, "no hand"),
        (wall(LIGHT), PALM_BOX, "no hand|too like"),
        (np.zeros((480, 640, 3), np.uint8), PALM_BOX, "too dark"),
        (np.full((480, 640, 3), 255, np.uint8), PALM_BOX, "plain white"),
        (np.random.default_rng(0).integers(0, 256, (480, 640, 3), np.uint8), PALM_BOX, "no hand"),
        (hand_picture()[0], Box(40, 40, 40, 40), "no hand"),
        (hand_picture()[0], Box(900, 40, 40, 40), "640x480"),
        (hand_picture()[0], Box(0, 0, 640, 480), "half"),
    ],
)
def test_a_sample_with_no_hand_is_refused(image, box, message):
    with pytest.raises(VisionError, match=message):
        learn_profile([(image, box)])
