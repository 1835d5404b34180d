"""What the finger can press over the live picture: a row of buttons, or the game."""

from PyQt6.QtCore import QObject, QRectF, Qt
from PyQt6.QtGui import QColor, QPainter

from app.pointing.pointer import PointerState
from app.pointing.tic_tac_toe import Game
from app.protocol import Command
from app.qt.feed import Feed
from app.qt.game_overlay import paint_game
from app.qt.guidance import in_guided_task
from app.qt.live.colours import AMBER, INK, MINT, WHITE
from app.qt.live.marks import round_pen, tinted
from app.qt.live.plates import Lettering
from app.qt.live.viewport import Viewport
from app.qt.signals import Signal
from app.session.core.view_state import ViewState
from vision.frame import Box, Point

# Shares of the frame. The row sits high, because the hand must stay in view below the fingertip.
_ROW_TOP, _ROW_HEIGHT, _BUTTON_WIDTH, _BUTTON_PITCH = 0.15, 0.11, 0.14, 0.155


def button_boxes(view: ViewState) -> dict[Command, Box]:
    """Each command keeps its place, so that a resting finger never finds another button beneath it."""
    busy = in_guided_task(view) or view.drives_system_pointer
    if view.frame is None or busy or not view.settings.finger_can_click:
        return {}
    width, height = view.frame.size
    boxes = {}
    for place, command in enumerate(reversed(Command) if view.mirrored else Command):
        left = 0.5 + (place - (len(Command) - 1) / 2) * _BUTTON_PITCH - _BUTTON_WIDTH / 2
        if command in view.commands:
            shares = left * width, _ROW_TOP * height, _BUTTON_WIDTH * width, _ROW_HEIGHT * height
            boxes[command] = Box(*map(round, shares))
    return boxes


class FingerPlay(QObject):
    """A button acts when a press begins and ends on it, as under a mouse."""

    game_switched = Signal()

    def __init__(self, feed: Feed) -> None:
        super().__init__()
        self._session = feed.session
        self.game: Game | None = None
        self._hovered: Command | None = None
        self._held: Command | None = None
        self._mouse_down = False
        feed.pointed.connect(self.point)

    def show_game(self, shown: bool) -> None:
        settings = self._session.settings
        by_thumb = settings.finger_can_click and settings.pointing.click == "thumb"
        self.game = Game(by_resting=not by_thumb) if shown else None
        self._hovered = self._held = None
        self._mouse_down = False
        self._session.capture_pointer(shown)
        self._session.practise(shown)
        self.game_switched.emit()

    def use_mouse(self, state: PointerState) -> None:
        """The mouse can play the game too. The finger waits while its button is down."""
        if self.game and (frame := self._session.view.frame):
            self._mouse_down = state.pressed
            self.game.update(state, frame.size)

    def point(self, state: PointerState) -> None:
        view = self._session.view
        if self.game:
            if view.frame and not self._mouse_down:
                self.game.update(state, view.frame.size)
            return
        self._hovered = self._button_at(view, state.xy)
        if "press" in state.events:
            self._held = self._hovered
        if "release" in state.events:
            if self._held and self._held == self._hovered:
                self._session.command(self._held)
            self._held = None
        if state.pressed and not self._held:  # a loop is being drawn, and may cross the buttons
            self._hovered = None
        self._session.capture_pointer(bool(self._hovered or self._held))

    def paint(self, painter: QPainter, view: ViewState, viewport: Viewport) -> None:
        if self.game:
            paint_game(painter, self.game, viewport.rect, viewport.mirrored)
        elif view.pointer and view.pointer.xy:
            for command, box in button_boxes(view).items():
                self._paint_button(painter, command, view.words[command].capitalize(), viewport.box(box))

    def _paint_button(self, painter: QPainter, command: Command, word: str, rect: QRectF) -> None:
        lit = AMBER if command == self._held else MINT if command == self._hovered else None
        painter.setPen(round_pen(tinted(WHITE, 0.7), rect.height() / 40))
        painter.setBrush(QColor(lit) if lit else tinted(INK, 0.72))
        painter.drawRoundedRect(rect, rect.height() / 4, rect.height() / 4)
        painter.setFont(Lettering(min(0.42 * rect.height(), 1.4 * rect.width() / len(word))).font)
        painter.setPen(QColor(INK if lit else WHITE))
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, word)

    @staticmethod
    def _button_at(view: ViewState, xy: Point | None) -> Command | None:
        return next((command for command, box in button_boxes(view).items() if xy and box.contains(xy)), None)
