import numpy as np
import pytest
import zxingcpp

from tests.support.cans import round_a_can
from vision.reading.codes.decoding import find_codes
from vision.reading.codes.unrolling import unrolled

LINK = "https://example.org/tin/7a41c"


@pytest.mark.parametrize("kind", ["QRCode", "DataMatrix", "Aztec"])
@pytest.mark.parametrize(("roll_deg", "light_on_dark"), [(3, False), (88, True)])
def test_a_code_round_a_can_is_read(kind, roll_deg, light_on_dark):
    drawn = zxingcpp.create_barcode(LINK, getattr(zxingcpp.BarcodeFormat, kind), force_square=True)
    can = round_a_can(np.array(drawn.to_image(scale=8, add_quiet_zones=False)), 95, 5, 10, roll_deg)
    assert not zxingcpp.read_barcodes(can)
    (found,) = find_codes(255 - can if light_on_dark else can)
    assert found.text == LINK and found.covers(210 + 210j) and not found.covers(5 + 5j)


@pytest.mark.parametrize("shape", [(1, 1), (3, 900), (200, 200)])
def test_a_picture_with_no_code_costs_no_guesses(shape):
    assert not list(unrolled(np.zeros(shape, np.uint8)))
    assert not list(unrolled(np.random.default_rng(0).integers(0, 255, shape, np.uint8)))
