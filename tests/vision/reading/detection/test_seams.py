import pytest

from vision.reading.detection.seams import joined_at_seams
from vision.reading.picture.regions import Region


@pytest.mark.parametrize("along", [1, 1j, -1])
def test_parts_of_a_line_that_overlap_become_one(along):
    parts = [Region(along * centre, along, 200, 30) for centre in (460, 100, 280)]
    (line,) = joined_at_seams(parts)
    assert (line.centre, line.length_px, line.height_px) == pytest.approx((280 * along, 560, 30))


@pytest.mark.parametrize(
    "other", [Region(297, 1, 200, 30), Region(280 + 28j, 1, 200, 30), Region(205, 1, 40, 16)]
)
def test_the_next_word_the_next_line_and_small_cents_stay_apart(other):
    assert len(joined_at_seams([Region(100, 1, 200, 30), other])) == 2
