"""Every key that acts on the session, shared by the desktop window and the worn display."""

from collections.abc import Callable
from datetime import datetime
from functools import partial

from PyQt6.QtCore import QEvent, QObject, Qt
from PyQt6.QtGui import QAction, QKeyEvent, QKeySequence
from PyQt6.QtWidgets import QWidget

from app.protocol import Command
from app.qt.feed import Feed
from app.qt.guidance import in_guided_task
from app.qt.live.finger_play import FingerPlay
from app.session.core.view_state import ViewState
from app.settings.tables import RULES
from app.storage.folders import data_folder
from speech.commands import ANSWER_KEYS, SPOKEN_COMMANDS

TALK_KEY = Qt.Key.Key_V
_ASKS_FOR_MORE = {"lookup": "Look up…", "find": "Find…"}
_OFFSET_STEP, _SCALE_STEP = 0.01, 0.02


def make_action(parent: QObject, text: str, keys: str, on_trigger: Callable[[], object]) -> QAction:
    """`keys` holds one or more shortcuts, separated by spaces. A key that is held down acts once."""
    action = QAction(text, parent)
    action.setShortcuts([QKeySequence(key) for key in keys.split()])
    action.setAutoRepeat(False)
    action.triggered.connect(lambda: on_trigger())
    return action


class Controls(QObject):
    def __init__(self, feed: Feed, play: FingerPlay) -> None:
        super().__init__()
        self._feed, self._session, self._play = feed, feed.session, play
        self._talking = False
        session, action = feed.session, partial(make_action, self)
        self.commands = {
            name: action(
                each.phrases[0].capitalize().replace(" i ", " I "), each.key, partial(session.command, name)
            )
            for name, each in SPOKEN_COMMANDS.items()
        }
        for name, each in SPOKEN_COMMANDS.items():
            if each.needs_about:  # its phrase is only an example
                self.commands[name].setText(_ASKS_FOR_MORE[name])
            self.commands[name].setWhatsThis(f"{each.help.capitalize()}.")
        # Page Down and Page Up are what a presenter's clicker sends.
        self.step = action("Next step", "PgDown", session.step)
        self.back = action("Step back", "PgUp", partial(session.command, Command.CLEAR))
        self.cancel = action("Cancel, or cut the answer short", "Esc", self._cancel)
        self.listen = action("Listen for commands", "M", self._switch_listening)
        self.yes = action("Answer yes", ANSWER_KEYS["yes"], partial(self._reply, "yes"))
        self.no = action("Answer no", ANSWER_KEYS["no"], partial(self._reply, "no"))
        self.pause = action("Pause or play a clip", "P", lambda: session.pause(session.view.clip != "paused"))
        self.replay = action("Replay a clip", "Home", session.replay)
        self.wear = action(
            "Worn display", "Ctrl+Shift+W F11", self._switch_mode
        )  # macOS keeps F11 for itself
        self.calibrate = self.commands["calibrate"]
        self.mirror = self._switch("Mirror the picture", "Ctrl+Shift+M", feed.set_mirrored)
        self.game = self._switch("Practise with tic-tac-toe", "Ctrl+G", play.show_game)
        self.system_pointer = self._switch("Move the system pointer", "Ctrl+P", session.drive_system_pointer)
        self.diagnostics = self._switch("Diagnostics", "Ctrl+D", session.show_diagnostics)
        self.record = self._switch("Record a clip", "Ctrl+R", self._record)
        self.on_live_picture = [self.step, self.back, self.cancel, self.yes, self.no, self.listen]
        self.on_live_picture += [self.pause, self.replay]
        self.tools = [self.game, self.system_pointer, self.diagnostics, self.record]
        self.worn_only = self._worn_actions()
        feed.changed.connect(self._show_view)

    def attach(self, page: QWidget) -> None:
        """Make the keys work while `page` shows, and also those that no shortcut can express."""
        page.addActions([*self.commands.values(), *self.on_live_picture, *self.tools])
        QObject.installEventFilter(page, self)

    def hold_to_talk(self, held: bool) -> None:
        if held != self._talking and (self._talking or self._session.settings.listening.push_to_talk):
            self._talking = held
            self._session.set_listening(held)

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        """Sees only keys that the focused widget left, so Space still presses a focused button."""
        if isinstance(event, QKeyEvent) and not event.isAutoRepeat():
            pressed = event.type() == QEvent.Type.KeyPress
            if event.key() == TALK_KEY and event.type() != QEvent.Type.ShortcutOverride:
                self.hold_to_talk(pressed)
            elif event.key() == Qt.Key.Key_Space and pressed:
                self._session.step()
        elif event and event.type() in (QEvent.Type.WindowDeactivate, QEvent.Type.Hide):
            self.hold_to_talk(False)  # the release will go to another window
        return False

    def _switch(self, text: str, keys: str, on_switch: Callable[[bool], object]) -> QAction:
        action = make_action(self, text, keys, lambda: on_switch(action.isChecked()))
        action.setCheckable(True)
        return action

    def _worn_actions(self) -> list[QAction]:
        actions = [
            make_action(self, "Back to the desktop", "W", self._switch_mode),
            make_action(self, "Next step", "Right Down Return", self._session.step),
            make_action(self, "Step back", "Left Up", self.back.trigger),
            make_action(self, "Video or overlay only", "O", self._switch_see_through),
            make_action(self, "One picture or two", "E", self._switch_eyes),
            make_action(self, "Undo the alignment", "0", self._undo_alignment),
        ]
        for text, keys, setting, step in (
            ("Move the overlay left", "Shift+Left", "worn.offset_x", -_OFFSET_STEP),
            ("Move the overlay right", "Shift+Right", "worn.offset_x", _OFFSET_STEP),
            ("Move the overlay up", "Shift+Up", "worn.offset_y", -_OFFSET_STEP),
            ("Move the overlay down", "Shift+Down", "worn.offset_y", _OFFSET_STEP),
            ("Enlarge the overlay", "+ =", "worn.scale", _SCALE_STEP),
            ("Shrink the overlay", "-", "worn.scale", -_SCALE_STEP),
        ):
            actions.append(make_action(self, text, keys, partial(self._nudge, setting, step)))
            actions[-1].setAutoRepeat(True)
        return actions

    def _show_view(self, view: ViewState) -> None:
        self.mirror.setChecked(view.mirrored)
        self.system_pointer.setChecked(view.drives_system_pointer)
        self.diagnostics.setChecked(view.diagnostics is not None)
        self.record.setChecked(view.recording is not None)

    def _cancel(self) -> None:
        if in_guided_task(self._session.view):
            self._session.cancel_calibration()
        elif self._play.game and not self._session.view.question:
            self.game.trigger()
        self._session.silence()

    def _reply(self, word: str) -> None:
        if self._session.view.question:
            self._session.reply(word)

    def _switch_listening(self) -> None:
        self._session.set_listening(not self._session.view.hearing.listening)

    def _switch_mode(self) -> None:
        self._alternate("display.mode")

    def _switch_see_through(self) -> None:
        self._alternate("worn.see_through")

    def _switch_eyes(self) -> None:
        self._feed.change("worn.side_by_side", not self._session.settings.worn.side_by_side)

    def _alternate(self, key: str) -> None:
        first, second = RULES[key].choices
        self._feed.change(key, second if self._session.settings.value(key) == first else first)

    def _nudge(self, key: str, step: float) -> None:
        limits = RULES[key].limits
        assert limits
        self._feed.change(
            key, round(min(max(self._session.settings.value(key) + step, limits[0]), limits[1]), 3)
        )

    def _undo_alignment(self) -> None:
        defaults = {key: RULES[key].default for key in ("worn.offset_x", "worn.offset_y", "worn.scale")}
        self._session.apply(self._session.settings.changed(defaults))

    def _record(self, on: bool) -> None:
        path = data_folder() / "clips" / f"{datetime.now():%Y-%m-%d-%H%M%S}.mp4"
        self._session.record(path if on else None)
