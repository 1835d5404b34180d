import gc

import numpy as np
import pytest

from app.qt.qimages import to_qimage


@pytest.mark.parametrize(
    ("pixel", "expected"), [(9, 0xFF090909), ((1, 2, 3), 0xFF030201), ((1, 2, 3, 4), 0x04030201)]
)
def test_a_qimage_outlives_its_array(pixel, expected):
    array = np.full((301, 603, *np.shape(pixel)), pixel, np.uint8)
    image = to_qimage(array[:, ::2])
    array[:] = 77
    del array
    gc.collect()
    assert (image.width(), image.pixel(301, 300)) == (302, expected)
