"""The main page: the live picture, the commands under it, and cards at its side."""

from PyQt6.QtWidgets import QGridLayout, QWidget

from app.qt.controls import Controls
from app.qt.desktop.command_bar import CommandBar
from app.qt.desktop.live_view import LiveView
from app.qt.desktop.question_card import QuestionCard
from app.qt.desktop.result_card import ResultCard
from app.qt.desktop.status_cards import DemoCard, DiagnosticsCard, GuidedTaskCard
from app.qt.desktop.teach_card import TeachCard
from app.qt.desktop.welcome_card import WelcomeCard
from app.qt.feed import Feed
from app.qt.fitting import Scrolling
from app.qt.guidance import in_guided_task
from app.qt.live.finger_play import FingerPlay
from app.qt.model_offer import ModelInstall
from app.qt.widgets import Card, stack
from app.session.core.view_state import ViewState

_SIDE_WIDTH_PX, _COMPACT_SIDE_WIDTH_PX = 320, 290


class LivePage(QWidget):
    def __init__(self, feed: Feed, controls: Controls, play: FingerPlay, install: ModelInstall) -> None:
        super().__init__()
        self.picture = LiveView(feed, play)
        self.commands = CommandBar(feed, controls, play)
        self.demo = DemoCard(feed)
        self.welcome = WelcomeCard(feed, install)
        self.guided_task = GuidedTaskCard(feed, controls)
        self.diagnostics = DiagnosticsCard(feed)
        self.result = ResultCard(feed)
        self.question = QuestionCard(feed, controls, self.picture)
        self.teach = TeachCard(feed)
        self.teach.finished.connect(self.picture.setFocus)

        cards, self._side = QWidget(), QWidget()
        in_order = self.guided_task, self.diagnostics, self.result, self.welcome, self.demo
        stack(cards, *in_order, spacing_px=10).addStretch()
        # Whatever takes an answer stays outside the scrolling, and so is always in sight.
        stack(self._side, Scrolling(cards), self.question, self.teach, spacing_px=8).setStretch(0, 1)
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(0, 1)
        self._grid.setRowStretch(0, 1)
        self._grid.addWidget(self.picture, 0, 0)
        self.set_compact(False)
        controls.attach(self)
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
        wide_px = max(_SIDE_WIDTH_PX, 19 * self.fontMetrics().height())
        self._side.setFixedWidth(_COMPACT_SIDE_WIDTH_PX if compact else wide_px)
        self.commands.set_compact(compact)
        for card in self.findChildren(Card):
            card.set_compact(compact)

    def _show_cards(self, view: ViewState) -> None:
        busy = in_guided_task(view)
        welcoming = view.settings.display.welcome and not view.demo and not busy
        ordinary = not busy and (view.result is not None or not welcoming)
        self.demo.setVisible(view.demo and not busy)
        self.welcome.setVisible(welcoming)
        self.guided_task.setVisible(busy)
        self.diagnostics.setVisible(view.diagnostics is not None)
        self.result.setVisible(ordinary)
        self.teach.setVisible(ordinary and not view.demo and not view.question)
