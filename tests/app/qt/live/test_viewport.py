import pytest
from hypothesis import given
from hypothesis import strategies as st
from PyQt6.QtCore import QRectF

from app.qt.live.viewport import Viewport

sides = st.integers(100, 4000)


@given(st.tuples(sides, sides), sides, sides, st.booleans(), st.floats(0, 0.98), st.floats(0, 0.98))
def test_a_point_comes_back_from_the_screen(size, width, height, mirrored, across, down):
    viewport = Viewport.fitted(size, QRectF(7, 9, width, height), mirrored)
    point = across * size[0], down * size[1]
    assert viewport.to_camera(viewport.to_screen(point)) == pytest.approx(point, abs=1e-6)
