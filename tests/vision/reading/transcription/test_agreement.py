import pytest

from vision.reading.page import Trust
from vision.reading.picture.networks import Glyph
from vision.reading.transcription.agreement import agreed
from vision.reading.transcription.tokens import Token


def reading(text, confidence):
    return [Token([Glyph(character, confidence, 0.5) for character in text], 0, 1, confidence)]


@pytest.mark.parametrize(("first", "trust"), [("-8.25", Trust.DOUBTFUL), ("6.25", Trust.SURE)])
def test_three_sure_readings_outvote_a_figure_but_not_a_minus_sign(first, trust):
    ((token, verdict),) = agreed(reading(first, 0.7), [reading("8.25", 0.99)] * 3, careful=False)
    assert (token.text, verdict) == ("8.25", trust)
