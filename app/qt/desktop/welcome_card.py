"""The first-start guide: camera, microphone, and a first loop."""

from PyQt6.QtGui import QShowEvent
from PyQt6.QtWidgets import QWidget

from app.protocol import State
from app.qt.feed import Feed
from app.qt.guidance import can_hear
from app.qt.model_offer import ModelInstall, ModelOffer
from app.qt.settings_dialog.editors import editor_for
from app.qt.widgets import Card, Meter, button, column, label, row, set_role
from app.session.core.view_state import ViewState

_TITLES = ("Choose your camera", "Check your microphone", "Make your first loop")
_SPOKEN = (
    "Point it at what you want to ask about. Next goes on, and Skip ends this guide.",
    "Say a word, and see whether it is heard. The download that is offered here is optional.",
    "{tasks}.",
)
_LOOP_STEP = 2
_TASKS = ("{verb} “{start}”", "Circle a thing, then {verb} “{stop}”", "{verb} “{snap}”", "{verb} “{tell}”")


class WelcomeCard(Card):
    def __init__(self, feed: Feed, install: ModelInstall) -> None:
        super().__init__()
        self._feed = feed
        self._step = 0
        self._count, self.title = label(role="eyebrow"), label(role="title")
        self._level, self._heard = Meter("Microphone level"), label(role="muted")
        self.tasks = [label() for _ in _TASKS]
        self._pages = [self._camera_page(), self._microphone_page(install), self._loop_page()]
        self._back = button("&Back", lambda: self.go_to(self._step - 1), "quiet")
        self.skip = button("&Skip", self._finish, "quiet")
        self.next = button("", lambda: self.go_to(self._step + 1), "primary")
        self.fill_column(
            self._count, self.title, *self._pages, foot=row(self.skip, None, self._back, self.next)
        )
        self._greeted = False
        self._show_step(0)
        feed.changed.connect(self._show_view)

    @property
    def at_first_loop(self) -> bool:
        return self._step == _LOOP_STEP

    def go_to(self, step: int) -> None:
        if step == len(_TITLES):
            self._finish()
            return
        self._show_step(step)
        self._feed.session.silence()
        self._speak()

    def set_compact(self, compact: bool) -> None:
        super().set_compact(compact)
        set_role(self.title, "heading" if compact else "title")

    def showEvent(self, event: QShowEvent | None) -> None:
        if not self._greeted:
            self._greeted = True
            self._speak()

    def _speak(self) -> None:
        session, step = self._feed.session, self._step
        detail = _SPOKEN[step].format(tasks=". ".join(_tasks(session.view)))
        session.say(f"Step {step + 1} of {len(_TITLES)}. {_TITLES[step]}. {detail}")

    def _show_step(self, step: int) -> None:
        self._step = step
        self._count.setText(f"Welcome · step {step + 1} of {len(_TITLES)}")
        self.title.setText(_TITLES[step])
        for index, page in enumerate(self._pages):
            page.setVisible(index == step)
        self._back.setVisible(step > 0)
        self.next.setText("&Finish" if self.at_first_loop else "&Next")

    def _camera_page(self) -> QWidget:
        return column(
            label("Point it at the things that you want to ask about.", "muted"),
            editor_for(self._feed, "camera.source", "Camera"),
            editor_for(self._feed, "camera.turn_degrees", "Turn the picture"),
            editor_for(self._feed, "camera.mirrored", "Mirror it, if it faces you"),
        )

    def _microphone_page(self, install: ModelInstall) -> QWidget:
        chooser = editor_for(self._feed, "listening.microphone", "Microphone")
        return column(self._heard, chooser, self._level, ModelOffer(install), spacing_px=12)

    def _loop_page(self) -> QWidget:
        return column(*self.tasks, label("You can also drag a loop with the mouse.", "muted"), spacing_px=8)

    def _show_view(self, view: ViewState) -> None:
        if not view.settings.display.welcome:
            return
        self._level.show_share(view.hearing.level)
        self._heard.setText(_microphone_advice(view))
        done = list(State).index(view.state)
        for index, (task, line) in enumerate(zip(_tasks(view), self.tasks, strict=True)):
            line.setText(f"{'✓' if index < done else f'{index + 1}.'}  {task}")
            set_role(line, "current" if index == done else "muted")

    def _finish(self) -> None:
        self._feed.change("display.welcome", False)
        self._greeted = False
        self._show_step(0)


def _tasks(view: ViewState) -> list[str]:
    texts = (task.format(verb="say" if can_hear(view) else "press", **view.words) for task in _TASKS)
    return [text[0].upper() + text[1:] for text in texts]


def _microphone_advice(view: ViewState) -> str:
    if not view.hearing.arriving:
        return "Nothing is listening yet. Choose a microphone, or go on with the buttons and the keys 1 to 6."
    if view.heard:
        return f"That works. Encircle heard “{view.heard.text}”."
    return "Say a word and watch the bar move. Your voice stays on this computer."
