import numpy as np
import pytest

from vision.reading.layout.reading_order import in_reading_order
from vision.reading.picture.regions import Region


def order(pieces, degrees=0):
    """The rows of names, from pieces that are each a name, x, y and width."""
    turn = np.exp(1j * np.radians(degrees))
    names = {Region(complex(x + width / 2, y) * turn, turn, width, 24): name for name, x, y, width in pieces}
    return [" ".join(names[region] for region in row.regions) for row in in_reading_order(list(names))]


def column(name, x, y, width=250, rows=3):
    return [(f"{name}{row}", x, y + 30 * row, width) for row in range(rows)]


@pytest.mark.parametrize("degrees", [0, 15, -25, 120, 180, 270])
def test_pieces_are_put_in_order_at_any_turn(degrees):
    pieces = [("d", 300, 33, 80), ("b", 300, 0, 80), ("c", 0, 30, 80), ("a", 0, 4, 80)]
    assert order(pieces, degrees) == ["a b", "c d"]


def test_prose_is_read_by_column_and_a_price_list_by_row():
    assert order(column("R", 300, 0) + column("L", 0, 0)) == ["L0", "L1", "L2", "R0", "R1", "R2"]
    assert order(column("R", 300, 0, 50) + column("L", 0, 0)) == ["L0 R0", "L1 R1", "L2 R2"]


def test_three_uneven_columns_lie_between_their_heading_and_their_footer():
    columns = column("A", 0, 50) + column("B", 290, 50, rows=4) + column("C", 580, 50, rows=2)
    rows = order([("foot", 0, 200, 800), *columns, ("head", 200, 0, 450)])
    assert " ".join(rows) == "head A0 A1 A2 B0 B1 B2 B3 C0 C1 foot"


def test_a_gap_ends_a_paragraph():
    regions = [Region(complex(125, y), 1, 250, 24) for y in (0, 30, 60, 120, 150)]
    assert [row.ends_paragraph for row in in_reading_order(regions)] == [False, False, True, False, True]


def test_print_that_two_looks_found_is_read_once():
    (row,) = in_reading_order([Region(100 + 0j, 1, 200, 24), Region(185 + 1j, 1, 60, 22)])
    assert [region.length_px for region in row.regions] == [215]
