import numpy as np

from tests.support.drawn_things import thing
from vision.recognition.colour import colour_histograms

OPAQUE = np.full((200, 200), 255, np.uint8)


def test_colour_ignores_brightness_but_not_hue():
    plain, dim, other = (colour_histograms(i, OPAQUE)[1] for i in (thing(0), thing(0, gain=0.7), thing(1)))
    assert plain @ dim > 0.9 > 0.6 > plain @ other
