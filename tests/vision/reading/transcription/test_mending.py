import pytest

from benchmarks.reading.drawing import printed
from vision.reading.picture.ink import Ink
from vision.reading.picture.networks import Glyph, Transcript
from vision.reading.transcription.mending import with_spaces, with_zeros


@pytest.mark.parametrize(
    ("read", "meant"),
    [
        ("Salt Omg", "Salt 0mg"),
        ("Fat Og O%", "Fat 0g 0%"),
        ("1OOml", "100ml"),
        ("OMG Ogden LOg", "OMG Ogden LOg"),
    ],
)
def test_an_o_before_a_unit_is_zero(read, meant):
    assert with_zeros(Transcript(tuple(Glyph(character, 0.7, 0) for character in read))).text == meant


@pytest.mark.parametrize("text", ["wear for 3 hours", "Unit B12 open", "code 411190"])
def test_spaces_beside_figures_come_back_and_no_others(text):
    ink = Ink.of(printed(text, 48, margin_px=6))
    characters = text.replace(" ", "")
    glyphs = [Glyph(c, 1, mark.x / ink.width) for c, mark in zip(characters, ink.letters, strict=True)]
    assert with_spaces(Transcript(tuple(glyphs)), ink).text == text.replace("wear ", "wear").replace(
        "t B", "tB"
    )
