import gc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QColor, QFontMetricsF

from app.qt.live.plates import Lettering, page_at, wrapped
from app.qt.live.trails import Trails
from app.qt.live.viewport import Viewport
from app.qt.pictures import to_qimage
from app.qt.theme import DARK, LIGHT
from vision.following.observation import NumberedTip, Observation
from vision.frame import Box

sides = st.integers(100, 4000)


@given(st.tuples(sides, sides), sides, sides, st.booleans(), st.floats(0, 0.98), st.floats(0, 0.98))
def test_a_point_comes_back_from_the_screen(size, width, height, mirrored, across, down):
    viewport = Viewport.fitted(size, QRectF(7, 9, width, height), mirrored)
    point = across * size[0], down * size[1]
    assert viewport.to_camera(viewport.to_screen(point)) == pytest.approx(point, abs=1e-6)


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


@pytest.mark.parametrize("text", ["a long answer " * 30, "x" * 300, "😀 길을 건너지 마세요 <b> " * 12])
def test_a_long_caption_fits_and_its_pages_hold_all_of_it(qapp, text):
    lettering = Lettering(28)
    lines = wrapped(text, lettering, 600)
    assert max(map(QFontMetricsF(lettering.font).horizontalAdvance, lines)) <= 600
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    numbered = tuple(f"{number:03}{line}" for number, line in enumerate(lines))
    pages = dict.fromkeys(page_at(numbered, tenths / 10) for tenths in range(600))
    assert sum(pages, ()) == numbered


def test_each_finger_has_its_own_trail_until_it_has_gone():
    trails = Trails()
    for step in range(90):
        tips = [NumberedTip(1, (step, 0))] + ([NumberedTip(2, (0, step))] if step < 20 else [])
        trails.update(Observation(step, step / 30, Box(0, 0, 1, 1), tips=tuple(tips)))
        if step == 10:
            assert {number: points[-1] for number, points in trails.by_id().items()} == {
                1: (10, 0),
                2: (0, 10),
            }
    assert list(trails.by_id()) == [1]
    assert len(trails.by_id()[1]) < 30


def contrast(first, second):
    """The ratio of WCAG 2."""
    lights = []
    for colour in (first, second):
        channels = np.array(QColor(colour).getRgbF()[:3])
        linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
        lights.append(linear @ (0.2126, 0.7152, 0.0722) + 0.05)
    return max(lights) / min(lights)


@pytest.mark.parametrize("theme", [LIGHT, DARK])
def test_text_has_enough_contrast(theme):
    for ground in (theme.ground, theme.card, theme.well, theme.accent_wash, theme.warning_wash):
        for text in (theme.text, theme.muted, theme.accent):
            assert contrast(text, ground) >= 4.5, (text, ground)
    assert contrast(theme.on_accent, theme.accent) >= 4.5
