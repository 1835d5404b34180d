import pytest

from vision.reading.checks.lost_points import with_lost_points_doubted
from vision.reading.page import Trust
from vision.reading.picture.regions import Region
from vision.reading.transcription.pieces import Piece
from vision.reading.transcription.strip_word import StripWord


def doubted(lines):
    """Each line has a cell on the left and one on the right, parted by a bar."""
    rows = [
        [
            Piece(Region(complex(100 + 300 * column, 25 * row), 1, 60, 20), [StripWord(text, Trust.SURE)])
            for column, text in enumerate(line.split("|"))
        ]
        for row, line in enumerate(lines)
    ]
    pieces = [piece for row in with_lost_points_doubted(rows) for piece in row]
    assert all(bool(piece.defect) == (piece.words[0].trust is Trust.DOUBTFUL) for piece in pieces)
    return [piece.text for piece in pieces if piece.defect]


@pytest.mark.parametrize(
    ("lines", "lost"),
    [
        (["Rounding|-002"], ["-002"]),
        (["Tea|2.40", "Cake|315", "Jam|1.10", "Total|6.65"], ["315"]),
        (["1265|Soap", "Net|12.65", "Tax|1.00", "Total|13.65"], ["1265"]),
        (["Till|204", "4471|2.40", "100|1.00", "Total|3.40"], []),
        (["Room|007", "Room|315"], []),
    ],
)
def test_only_a_whole_number_that_should_be_an_amount_is_doubted(lines, lost):
    assert doubted(lines) == lost
