"""The state, what to do next, a clip's controls, and a button for each word that circles or asks."""

from PyQt6.QtWidgets import QBoxLayout, QHBoxLayout, QPushButton, QSizePolicy, QWidget

from app.protocol import Command
from app.qt.controls import Controls
from app.qt.feed import Feed
from app.qt.guidance import Guidance, guidance, in_guided_task, word_for
from app.qt.live.finger_play import FingerPlay
from app.qt.widgets import action_button, button_text, label, row, set_role, stack
from app.session.core.view_state import ViewState

_ASKING = ("ask", "colour", "more", "repeat", "teach", "help")
_TALL_BUTTON_PX = 42
_PRACTICE = Guidance("Practice", "Move the crosses with your finger, or the mouse. Esc leaves the game.")


class CommandBar(QWidget):
    def __init__(self, feed: Feed, controls: Controls, play: FingerPlay) -> None:
        super().__init__()
        self._play = play
        self._shown: tuple[object, ...] = ()
        self.title, self.advice = label(role="title"), label(role="muted")
        self.pause, self.replay = (
            action_button(controls.pause, "Pause"),
            action_button(controls.replay, "Replay"),
        )
        self._clip_buttons = row(self.pause, self.replay)
        self.buttons = {name: action_button(controls.commands[name]) for name in (*Command, *_ASKING)}
        for command in Command:
            self.buttons[command].setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        top = QWidget()
        self._words = QBoxLayout(QBoxLayout.Direction.TopToBottom)
        self._words.addWidget(self.title)
        self._words.addWidget(self.advice, 1)
        line = QHBoxLayout(top)
        line.setContentsMargins(0, 0, 0, 0)
        line.addLayout(self._words, 1)
        line.addWidget(self._clip_buttons)
        circling, asking = ([self.buttons[name] for name in names] for names in (Command, _ASKING))
        for each in asking:
            each.setMinimumWidth(1)  # or a long phrase would widen the window
        self._layout = stack(self, top, row(*circling), row(*asking, spacing_px=2))
        self.set_compact(False)
        feed.changed.connect(self._show_view)
        play.game_switched.connect(lambda: self._show_view(feed.session.view))

    def set_compact(self, compact: bool) -> None:
        directions = QBoxLayout.Direction
        self._words.setDirection(directions.LeftToRight if compact else directions.TopToBottom)
        self._words.setSpacing(10 if compact else 2)
        self._layout.setSpacing(3 if compact else 8)
        self.title.setWordWrap(not compact)
        self.title.setMinimumWidth(0 if compact else 1)
        set_role(self.title, "heading" if compact else "title")
        for command in Command:
            self.buttons[command].setMinimumHeight(0 if compact else _TALL_BUTTON_PX)

    def _show_view(self, view: ViewState) -> None:
        advice, guided = _PRACTICE if self._play.game else guidance(view), in_guided_task(view)
        shown = advice, view.commands, view.state, view.words, guided, view.more_parts, view.clip
        if self._shown == shown:
            return
        self._shown = shown
        self.title.setText(advice.title)
        self.advice.setText(advice.advice)
        self._clip_buttons.setVisible(view.clip is not None)
        self.pause.setEnabled(view.clip != "ended")
        _name(self.pause, "Play" if view.clip == "paused" else "Pause")
        for name, each in self.buttons.items():
            _name(each, word_for(view, name).capitalize())
            each.setEnabled(_is_usable(name, view))
            suggested = name == ("more" if view.more_parts else view.next_command) and not view.question
            set_role(each, "primary" if suggested else "" if name in (*Command, "ask") else "quiet")


def _name(button: QPushButton, text: str) -> None:
    button.setText(button_text(text))
    button.setAccessibleName(text)


def _is_usable(name: str, view: ViewState) -> bool:
    if name in ("help", "repeat"):
        return True
    if in_guided_task(view):
        return False
    return bool(view.more_parts) if name == "more" else name in (*view.commands, *_ASKING)
