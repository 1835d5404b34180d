import pytest
from PyQt6.QtGui import QFontMetricsF

from app.qt.live.plates import Lettering, page_at, wrapped


@pytest.mark.parametrize("text", ["a long answer " * 30, "x" * 300, "😀 길을 건너지 마세요 <b> " * 12])
def test_a_long_caption_fits_and_its_pages_hold_all_of_it(qapp, text):
    lettering = Lettering(28)
    lines = wrapped(text, lettering, 600)
    assert max(map(QFontMetricsF(lettering.font).horizontalAdvance, lines)) <= 600
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    numbered = tuple(f"{number:03}{line}" for number, line in enumerate(lines))
    pages = dict.fromkeys(page_at(numbered, tenths / 10) for tenths in range(600))
    assert sum(pages, ()) == numbered
