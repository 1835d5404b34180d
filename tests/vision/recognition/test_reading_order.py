import numpy as np
import pytest

from vision.recognition.reading_order import in_reading_order


def piece(text, x, y, width, degrees=0):
    corners = np.array([0, width, width + 20j, 20j]) + complex(x, y)
    corners = corners * np.exp(1j * np.radians(degrees))
    return text, np.column_stack([corners.real, corners.imag])


@pytest.mark.parametrize("degrees", [0, 15, -25])
def test_pieces_are_put_in_order_at_any_tilt(degrees):
    pieces = [piece(*args, degrees) for args in (("d", 300, 33, 80), ("b", 300, 0, 80), ("c", 0, 30, 80))]
    assert in_reading_order([*pieces, piece("a", 0, 4, 80, degrees)]) == ["a b", "c d"]


def test_prose_is_read_by_column_and_a_price_list_by_row():
    left = [piece(f"L{row}", 0, 30 * row, 250) for row in range(3)]
    prose, prices = ([piece(f"R{row}", 300, 30 * row, width) for row in range(3)] for width in (250, 50))
    assert in_reading_order(prose + left) == ["L0", "L1", "L2", "R0", "R1", "R2"]
    assert in_reading_order(prices + left) == ["L0 R0", "L1 R1", "L2 R2"]
