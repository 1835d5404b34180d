import numpy as np
import pytest
from PyQt6.QtGui import QColor

from app.qt.theme import CONTRAST, DARK, LIGHT


def contrast(first, second):
    """The ratio of WCAG 2."""
    lights = []
    for colour in (first, second):
        channels = np.array(QColor(colour).getRgbF()[:3])
        linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
        lights.append(linear @ (0.2126, 0.7152, 0.0722) + 0.05)
    return max(lights) / min(lights)


@pytest.mark.parametrize("theme", [LIGHT, DARK, CONTRAST])
def test_text_has_enough_contrast(theme):
    for ground in (theme.ground, theme.card, theme.well, theme.accent_wash, theme.warning_wash):
        for text in (theme.text, theme.muted, theme.accent):
            assert contrast(text, ground) >= 4.5, (text, ground)
    assert contrast(theme.on_accent, theme.accent) >= 4.5
