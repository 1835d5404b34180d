import cv2
import numpy as np
import pytest

from benchmarks.contour.rendering import Person
from benchmarks.contour.stages import Stage


@pytest.fixture(scope="session")
def clutter():
    """A rendered hand's stage: strokes of every colour, skin's among them."""
    random = np.random.default_rng(1)
    image = np.full((480, 640, 3), (150, 140, 120), np.uint8)
    for _ in range(350):
        start = random.integers(0, (640, 480))
        end = start + random.integers(-60, 60, 2)
        cv2.line(
            image,
            start.tolist(),
            end.tolist(),
            random.integers(0, 256, 3).tolist(),
            int(random.integers(1, 6)),
        )
    return Stage(image, Person())
