import cv2
import numpy as np
import pytest

from tests.support.drawn_scenes import desk, laid
from tests.support.drawn_things import code, sign
from vision.locating.codes import CodeLocator
from vision.reading.codes.decoding import find_codes

BARS, SQUARE = code("9780201310054", "EAN13"), code("https://example.org/a/page")


@pytest.mark.parametrize(("picture", "square", "zoom"), [(BARS, False, 0.26), (SQUARE, True, 0.4)])
@pytest.mark.parametrize("degrees", [0, 35])
def test_a_code_too_blurred_to_decode_is_found(picture, square, zoom, degrees):
    scene = cv2.GaussianBlur(laid(desk((960, 540)), picture, (700, 200), zoom, degrees), (0, 0), 1.0)
    assert not find_codes(cv2.cvtColor(scene, cv2.COLOR_BGR2GRAY))
    seen = CodeLocator(square).locate(scene, thorough=False)
    assert seen.box.contains((700, 200)) and max(seen.box[2:]) < 160


def test_the_kind_asked_for_comes_first_and_the_other_is_a_might_be():
    only_square = laid(desk((960, 540)), SQUARE, (200, 270))
    both = laid(only_square, BARS, (680, 270), 0.7)
    for square, centre in ((True, (200, 270)), (False, (680, 270))):
        seen = CodeLocator(square).locate(both, thorough=True)
        assert seen.sure and seen.box.contains(centre)
    assert not CodeLocator(square=False).locate(only_square, thorough=True).sure


@pytest.mark.parametrize("square", [False, True])
def test_a_grille_a_chequer_and_print_are_no_codes(square):
    rows, columns = np.indices((120, 160))
    scene = desk((960, 540))
    for stripes, centre in ((columns // 4, (150, 130)), (rows // 8 + columns // 8, (150, 400))):
        scene = laid(scene, np.dstack([(40 + 190 * (stripes % 2)).astype(np.uint8)] * 3), centre, 1, 15)
    text = sign(*(("Illuminating little mill", 10, y) for y in range(30, 240, 32)))
    assert CodeLocator(square).locate(laid(scene, text, (600, 270), 0.5), thorough=True) is None
