"""Tic-tac-toe over the live picture: a place to practise pressing, dragging and dropping.

Positions are in board units: the board spans 0 to 3 each way, and cells are numbered row by row.
"""

import math
import random
from typing import Literal

from app.pointing.pointer import PointerState
from vision.frame import Point, Size

Mark = Literal["x", "o"]
Outcome = Literal["won", "lost", "drawn"]
LINES = ((0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 3, 6), (1, 4, 7), (2, 5, 8), (0, 4, 8), (2, 4, 6))
PILES: tuple[Point, ...] = ((-0.9, 1.5), (3.9, 1.5))
"""Where the player's pieces wait: one pile for each hand."""
PILE_RADIUS = 0.6
_SPAN = 6.2
# The board sits high, because the hand must stay in view below the fingertip.
_BOARD_HEIGHT, _BOARD_TOP = 0.54, 0.12
_PROMPTS: dict[Outcome, str] = {"won": "You win!", "lost": "You lose.", "drawn": "A draw."}


def board_placement(frame_size: Size) -> tuple[Point, float]:
    """The board's top left corner and the side of a cell, in pixels of the frame."""
    width, height = frame_size
    cell_px = min(_BOARD_HEIGHT * height / 3, width / _SPAN)
    return (width / 2 - 1.5 * cell_px, _BOARD_TOP * height), cell_px


def cell_centre(cell: int) -> Point:
    return cell % 3 + 0.5, cell // 3 + 0.5


def _cell_at(position: Point) -> int | None:
    column, row = math.floor(position[0]), math.floor(position[1])
    return 3 * row + column if 0 <= column < 3 and 0 <= row < 3 else None


class Game:
    """The player drags crosses from a pile to the board, and the computer answers with noughts.

    A click on a pile picks a piece up and a second click puts it down, so dwell can play too.
    """

    def __init__(self, seed: int | None = None, by_resting: bool = False) -> None:
        self._by_resting = by_resting
        self._random = random.Random(seed)
        self.frame_size: Size = (640, 480)
        self.cells: list[Mark | None] = [None] * 9
        self.score: dict[Outcome, int] = {"won": 0, "lost": 0, "drawn": 0}
        self.carried: Point | None = None
        """Where the piece in the player's hand is."""

    @property
    def winning_line(self) -> tuple[int, int, int] | None:
        cells = self.cells
        return next(((a, b, c) for a, b, c in LINES if cells[a] and cells[a] == cells[b] == cells[c]), None)

    @property
    def outcome(self) -> Outcome | None:
        if line := self.winning_line:
            return "won" if self.cells[line[0]] == "x" else "lost"
        return "drawn" if all(self.cells) else None

    @property
    def target(self) -> int | None:
        """The free cell under the carried piece."""
        cell = _cell_at(self.carried) if self.carried else None
        return cell if cell is not None and self.cells[cell] is None else None

    @property
    def prompt(self) -> str:
        if outcome := self.outcome:
            return f"{_PROMPTS[outcome]} Take a cross to play again."
        if self._by_resting:
            return "Rest your finger on a free square." if self.carried else "Rest your finger on a cross."
        return "Drop it on a free square." if self.carried else "Drag a cross onto the board."

    def restart(self) -> None:
        """Clear the board and keep the score."""
        self.cells = [None] * 9
        self.carried = None

    def update(self, state: PointerState, frame_size: Size) -> None:
        """Play one frame of the pointer. Give each state once."""
        self.frame_size = frame_size
        if state.xy is None:
            self.carried = None
            return
        (left, top), cell_px = board_placement(frame_size)
        position = (state.xy[0] - left) / cell_px, (state.xy[1] - top) / cell_px
        on_pile = any(math.dist(position, pile) <= PILE_RADIUS for pile in PILES)
        if "press" in state.events and on_pile and self.outcome:
            self.restart()
        if self.carried or ("press" in state.events and on_pile):
            self.carried = position
        if "release" in state.events and not (on_pile and "click" in state.events):
            self._drop()

    def _drop(self) -> None:
        cell, self.carried = self.target, None
        if cell is None:
            return
        self.cells[cell] = "x"
        if not self.outcome:
            self.cells[self._answer()] = "o"
        if outcome := self.outcome:
            self.score[outcome] += 1

    def _answer(self) -> int:
        """Win, or else block, or else play anywhere: an opponent who can be beaten by a fork."""
        for mark in ("o", "x"):
            for line in LINES:
                marks = [self.cells[cell] for cell in line]
                if marks.count(mark) == 2 and None in marks:
                    return line[marks.index(None)]
        return self._random.choice([cell for cell, mark in enumerate(self.cells) if mark is None])
