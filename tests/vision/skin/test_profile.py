import numpy as np

from tests.support.drawn_hands import BLUE_GLOVE, DARK, LIGHT, WALL
from vision.skin.profile import prior_profile


def probability(profile, colour):
    return profile.probability(np.array([[colour]], np.uint8))[0, 0] / 255


def test_the_prior_takes_light_and_dark_skin_and_nothing_cold():
    assert min(probability(prior_profile(), colour) for colour in (LIGHT, DARK)) > 0.7
    assert max(probability(prior_profile(), colour) for colour in (WALL, BLUE_GLOVE, (40, 160, 40))) < 0.2


def test_the_prior_covers_every_tone_of_people_it_was_not_fitted_on(shared_data):
    people = np.load(shared_data / "skin-colours.npz")["bgr"][::5]
    taken = (prior_profile().probability(people) > 127).mean(axis=1)
    by_tone = np.array_split(taken[people.mean(axis=(1, 2)).argsort()], 10)
    assert min(tenth.mean() for tenth in by_tone) > 0.7
