"""The main page: the live picture, the commands under it, and cards at its side."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QHBoxLayout, QScrollArea, QWidget

from app.qt.controls import Controls
from app.qt.desktop.command_bar import CommandBar
from app.qt.desktop.live_view import LiveView
from app.qt.desktop.result_card import ResultCard
from app.qt.desktop.status_cards import DemoCard, DiagnosticsCard, GuidedTaskCard
from app.qt.desktop.teach_card import TeachCard
from app.qt.desktop.welcome_card import WelcomeCard
from app.qt.feed import Feed
from app.qt.guidance import in_guided_task
from app.qt.live.finger_play import FingerPlay
from app.qt.model_offer import ModelInstall
from app.qt.widgets import stack
from app.session.core.view_state import ViewState

_SIDE_WIDTH_PX = 320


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
        self.teach = TeachCard(feed)
        self.teach.finished.connect(self.picture.setFocus)

        main, cards, side = QWidget(), QWidget(), QScrollArea()
        left = stack(main, self.picture, self.commands, spacing_px=12)
        left.setStretch(0, 1)
        left.addStretch(0)
        in_order = self.welcome, self.guided_task, self.diagnostics, self.result, self.teach, self.demo
        stack(cards, *in_order, spacing_px=12).addStretch()
        side.setWidget(cards)
        side.setWidgetResizable(True)
        side.setFixedWidth(max(_SIDE_WIDTH_PX, 19 * self.fontMetrics().height()))
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(16)
        layout.addWidget(main, 1)
        layout.addWidget(side)
        controls.attach(self)
        feed.changed.connect(self._show_cards)

    def _show_cards(self, view: ViewState) -> None:
        busy = in_guided_task(view)
        welcoming = view.settings.display.welcome and not view.demo and not busy
        ordinary = not busy and (view.result is not None or not welcoming)
        self.demo.setVisible(view.demo and not busy)
        self.welcome.setVisible(welcoming)
        self.guided_task.setVisible(busy)
        self.diagnostics.setVisible(view.diagnostics is not None)
        self.result.setVisible(ordinary)
        self.teach.setVisible(ordinary and not view.demo)
