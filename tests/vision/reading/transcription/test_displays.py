import numpy as np
import pytest

from benchmarks.reading import drawing
from vision.reading.picture.regions import Region
from vision.reading.picture.segments import segment_rows

AMBER, NIGHT = ((20, 150, 240), (10, 60, 110)), ((22, 20, 24), (50, 50, 245))


def whole(image):
    height, width = image.shape[:2]
    return Region(complex(width, height) / 2, 1, width, 0.8 * height)


def in_a_meter(figures, **style):
    """A narrow lit window in a dark case, where the point all but touches its neighbours."""
    window = drawing.display(figures, 130, 0.07, spacing=0.22, colours=AMBER, **style)[45:-45]
    return drawing.photographed(np.pad(window, ((60, 60), (50, 50), (0, 0)), constant_values=25), blur_px=1.6)


@pytest.mark.parametrize(
    ("figures", "style", "place"),
    [("1234.5", {}, 3), ("67.890", {"slant": 0.14}, 1), ("-0.7", {"colours": NIGHT}, 0), ("4096", {}, None)],
)
def test_segments_alone_give_the_figures_the_point_and_the_sign(figures, style, place):
    image = drawing.display(figures, **style)
    row = next(segment_rows(image, whole(image)))
    assert (row.figures, row.negative) == (figures.replace(".", "").lstrip("-"), figures[0] == "-")
    assert [point > 0.3 for point in row.points] == [gap == place for gap in range(len(row.points))]


@pytest.mark.parametrize(("figures", "slant"), [("6482.7", 0), ("30751.4", 0.1), ("58203", 0.1)])
def test_a_meter_is_read_with_its_point_and_gains_none(reader, figures, slant):
    assert reader.read(in_a_meter(figures, slant=slant)).lines == (figures,)


@pytest.mark.parametrize("font", [drawing.BOLD, drawing.SERIF])
@pytest.mark.parametrize("text", ["100", "1,080", "33", "9650"])
def test_the_tails_and_serifs_of_large_type_are_no_points(reader, text, font):
    assert reader.read(drawing.photographed(drawing.printed(text, 60, font))).lines == (text,)
