"""The main page: the live picture, the commands under it, and one card at its side."""

from PyQt6.QtGui import QFontMetrics
from PyQt6.QtWidgets import QApplication, QGridLayout, QWidget

from app.qt.controls import Controls, make_action
from app.qt.desktop.command_bar import CommandBar
from app.qt.desktop.live_view import LiveView
from app.qt.desktop.question_card import QuestionCard
from app.qt.desktop.result_card import ResultCard
from app.qt.desktop.status_cards import DemoNote, DiagnosticsCard, GuidedTaskCard
from app.qt.desktop.teach_card import TeachCard
from app.qt.desktop.welcome_card import WelcomeCard
from app.qt.feed import Feed
from app.qt.guidance import in_guided_task
from app.qt.live.finger_play import FingerPlay
from app.qt.model_offer import ModelInstall
from app.qt.widgets import Card, stack
from app.session.core.view_state import ViewState

_SIDE_WIDTH_PX, _COMPACT_SIDE_WIDTH_PX = 350, 290
_SIDE_LINES, _MOST_OF_WIDTH = 20, 0.46  # large text widens the side, but leaves the picture its half


class LivePage(QWidget):
    def __init__(self, feed: Feed, controls: Controls, play: FingerPlay, install: ModelInstall) -> None:
        super().__init__()
        self._session, self._naming = feed.session, False
        self.picture = LiveView(feed, play)
        self.commands = CommandBar(feed, controls, play, self.picture)
        self.demo = DemoNote(feed)
        self.welcome = WelcomeCard(feed, install)
        self.guided_task = GuidedTaskCard(feed, controls)
        self.diagnostics = DiagnosticsCard(feed)
        self.result = ResultCard(feed, self.open_naming)
        self.question = QuestionCard(feed, controls, self.picture)
        self.teach = TeachCard(feed)
        self.teach.finished.connect(self._close_naming)

        self._side, cards = QWidget(), (self.guided_task, self.diagnostics, self.result, self.welcome)
        side = stack(self._side, *cards, self.question, self.teach, self.demo, spacing_px=8)
        for card in cards:
            side.setStretchFactor(card, 1)
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(0, 1)
        self._grid.setRowStretch(0, 1)
        self._grid.addWidget(self.picture, 0, 0)
        self.set_compact(False)
        controls.attach(self)
        self.type_request = make_action(self, "Type a request", "/", self.commands.request.setFocus)
        self.addAction(self.type_request)
        feed.changed.connect(self._show_cards)

    def set_compact(self, compact: bool) -> None:
        """On a small screen the commands take the whole width, and the cards say less."""
        grid = self._grid
        grid.removeWidget(self.commands)
        grid.removeWidget(self._side)
        grid.addWidget(self.commands, 1, 0, 1, 2 if compact else 1)
        grid.addWidget(self._side, 0, 1, 1 if compact else 2, 1)
        grid.setHorizontalSpacing(8 if compact else 16)
        grid.setVerticalSpacing(4 if compact else 10)
        window = self.window() or self
        text_px = min(
            _SIDE_LINES * QFontMetrics(QApplication.font()).height(), round(_MOST_OF_WIDTH * window.width())
        )
        self._side.setFixedWidth(max(_COMPACT_SIDE_WIDTH_PX if compact else _SIDE_WIDTH_PX, text_px))
        self.commands.set_compact(compact)
        self.demo.set_compact(compact)
        for card in self.findChildren(Card):
            card.set_compact(compact)

    def open_naming(self) -> None:
        self._naming = True
        self._show_cards(self._session.view)
        self.teach.name.setFocus()

    def _close_naming(self) -> None:
        self._naming = False
        self.picture.setFocus()
        self._show_cards(self._session.view)

    def _show_cards(self, view: ViewState) -> None:
        answered = bool(view.result and view.result.answer) or view.question or self._naming
        shown: QWidget = self.result
        if in_guided_task(view):
            shown = self.guided_task
        elif view.diagnostics:
            shown = self.diagnostics
        elif view.settings.display.welcome and not view.demo and not answered:
            shown = self.welcome
        for card in (self.guided_task, self.diagnostics, self.welcome, self.result):
            card.setVisible(card is shown)
        self.demo.setVisible(view.demo and shown is self.result)
        self.teach.setVisible(self._naming and not (view.demo or view.question or in_guided_task(view)))
