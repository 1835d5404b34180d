"""The state, the one obvious next step and its alternatives, and a field for any other request."""

from PyQt6.QtWidgets import QBoxLayout, QHBoxLayout, QMenu, QPushButton, QWidget

from app.protocol import Command, State
from app.qt.controls import Controls
from app.qt.feed import Feed
from app.qt.guidance import Guidance, guidance, in_guided_task, word_for
from app.qt.live.finger_play import FingerPlay
from app.qt.reply_field import Field
from app.qt.widgets import action_button, button, button_text, label, row, set_role, stack
from app.session.core.view_state import ViewState

_OFFERED = {
    State.WAITING: ("ask", "read", "start"),
    State.TRACKING: ("stop", "clear"),
    State.REVIEW: ("snap", "clear"),
    State.SNAPPED: ("tell", "start"),
    State.TOLD: ("ask", "read", "start"),
}
"""The first is the next step."""
_IN_ORDER = ("more", "ask", "read", "stop", "snap", "tell", "start", "clear")
_MENU = (
    ("read", "colour", "expiry", "price", "lookup", "question"),
    ("explore", "find"),
    ("repeat", "next", "back", "spell"),
    ("teach", "wrong", "rename", "forget", "undo", "list"),
    ("start", "reset", "help"),
)
_LONGEST_REQUEST = 300
_PRACTICE = Guidance("Practice", "Move the crosses with your finger, or the mouse. Esc leaves the game.")


def offered(view: ViewState) -> tuple[str, ...]:
    if view.question or in_guided_task(view):  # their cards have the buttons
        return ()
    if view.guide:
        return (Command.STOP,)
    names = ("more", "ask", "start") if view.more_parts else _OFFERED[view.state]
    return (*names[:2], "snap") if view.state is State.TOLD and "snap" in view.commands else names


class CommandBar(QWidget):
    def __init__(self, feed: Feed, controls: Controls, play: FingerPlay, home: QWidget) -> None:
        """`home` gets the keyboard back from the field."""
        super().__init__()
        self._session, self._controls, self._play, self._home = feed.session, controls, play, home
        self._shown: tuple[object, ...] = ()
        self.title, self.advice = label(role="title"), label(role="muted")
        self.pause, self.replay = (
            action_button(controls.pause, "Pause"),
            action_button(controls.replay, "Replay"),
        )
        self._clip_buttons = row(self.pause, self.replay)
        self.buttons = {name: action_button(controls.commands[name]) for name in _IN_ORDER}
        self.request = Field("Type a request")
        self.request.setMaxLength(_LONGEST_REQUEST)
        self.request.setToolTip("<nobr>Such as “when does it expire” <b>/</b></nobr>")
        self.request.returnPressed.connect(self._send)
        self.request.left.connect(home.setFocus)
        self.others = button("More…", lambda: None)
        self.others.setAccessibleName("More requests")
        self.others.setMenu(self._menu())
        top = QWidget()
        self._words = QBoxLayout(QBoxLayout.Direction.TopToBottom)
        self._words.addWidget(self.title)
        self._words.addWidget(self.advice, 1)
        line = QHBoxLayout(top)
        line.setContentsMargins(0, 0, 0, 0)
        line.addLayout(self._words, 1)
        line.addWidget(self._clip_buttons)
        self._layout = stack(self, top, row(*self.buttons.values(), self.others, self.request))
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

    def _menu(self) -> QMenu:
        menu = QMenu(self)
        for group in _MENU:
            menu.addActions(self._controls.commands[name] for name in group)
            menu.addSeparator()
        return menu

    def _send(self) -> None:
        if words := self.request.text().strip():
            self._session.request(words)
        self.request.clear()
        self._home.setFocus()

    def _show_view(self, view: ViewState) -> None:
        advice, names = _PRACTICE if self._play.game else guidance(view), offered(view)
        guided = view.settings.display.welcome and not view.demo and view.state is State.WAITING
        if self._shown == (shown := (advice, names, view.words, view.clip, guided)):
            return
        self._shown = shown
        self.title.setText(advice.title)
        self.advice.setText(advice.advice)
        self._clip_buttons.setVisible(view.clip is not None)
        self.pause.setEnabled(view.clip != "ended")
        _name(self.pause, "Play" if view.clip == "paused" else "Pause")
        for name, each in self.buttons.items():
            if each.hasFocus() and name not in names:
                self._home.setFocus()
            _name(each, word_for(view, name).capitalize())
            each.setVisible(name in names)
            set_role(each, "primary" if name in names[:1] and not guided else "")  # or the guide's Next is


def _name(button: QPushButton, text: str) -> None:
    button.setText(button_text(text))
    button.setAccessibleName(text)
