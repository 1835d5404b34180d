import numpy as np

from vision.sources.opening import open_source
from vision.sources.source import frames


def picture(number, size=(96, 64)):
    """Its brightness gives its number, and a white corner shows which way is up."""
    image = np.full((size[1], size[0], 3), 20 + 8 * number, np.uint8)
    image[:16, :16] = 255
    return image


def numbers(clip):
    return [round((frame.image[-20:, -20:].mean() - 20) / 8) for frame in clip]


def play(path, **options):
    with open_source(str(path), **options) as source:
        return list(frames(source))
