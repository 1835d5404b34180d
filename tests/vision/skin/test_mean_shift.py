import numpy as np

from tests.support.drawn_hands import WALL, wall
from vision.skin.mean_shift import segment


def test_mean_shift_joins_noisy_pixels_across_the_wrap_of_hue_and_keeps_edges():
    image = wall((60, 60, 180), (60, 40)).astype(int)
    image[..., 0] += np.random.default_rng(3).integers(-4, 5, (40, 60))  # hue falls either side of 0°
    image[:, 30:] = WALL
    labels = segment(image.astype(np.uint8))
    assert np.bincount(labels[:, :30].ravel()).max() > 0.95 * 30 * 40
    assert not set(labels[:, :30].ravel()) & set(labels[:, 30:].ravel())
