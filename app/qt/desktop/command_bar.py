"""The state, what to do next, and a button for each of the six words."""

from PyQt6.QtWidgets import QSizePolicy, QWidget

from app.protocol import Command
from app.qt.controls import Controls
from app.qt.feed import Feed
from app.qt.guidance import Guidance, guidance, in_guided_task
from app.qt.live.finger_play import FingerPlay
from app.qt.widgets import action_button, button_text, column, label, row, set_role, stack
from app.session.core.view_state import ViewState

_PRACTICE = Guidance("Practice", "Press, drag and drop with your finger. Esc leaves the game.")


class CommandBar(QWidget):
    def __init__(self, feed: Feed, controls: Controls, play: FingerPlay) -> None:
        super().__init__()
        self._play = play
        self._shown: tuple[object, ...] = ()
        self.title, self.advice = label(role="title"), label(role="muted")
        self.buttons = {command: action_button(controls.commands[command]) for command in Command}
        for each in self.buttons.values():
            each.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            each.setMinimumHeight(42)
        stack(self, column(self.title, self.advice, spacing_px=2), row(*self.buttons.values()), spacing_px=12)
        feed.changed.connect(self._show_view)

    def _show_view(self, view: ViewState) -> None:
        advice = _PRACTICE if self._play.game else guidance(view)
        if self._shown == (shown := (advice, view.state, view.words, in_guided_task(view))):
            return
        self._shown = shown
        self.title.setText(advice.title)
        self.advice.setText(advice.advice)
        for command, each in self.buttons.items():
            word = view.words[command].capitalize()
            each.setText(button_text(word))
            each.setAccessibleName(word)
            each.setEnabled(command in view.commands and not in_guided_task(view))
            set_role(each, "primary" if command is view.next_command else "")
