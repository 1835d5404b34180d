"""Text fields that keep their keys from the session's shortcuts."""

from PyQt6.QtCore import QEvent, Qt
from PyQt6.QtGui import QKeyEvent
from PyQt6.QtWidgets import QLineEdit, QWidget

from app.library.records import MAX_ABOUT_CHARACTERS, MAX_NAME_CHARACTERS
from app.qt.feed import Feed
from app.qt.signals import Signal
from app.session.core.view_state import Question, ViewState


class Field(QLineEdit):
    """Esc leaves the field, where it would otherwise cancel something in the session."""

    left = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setPlaceholderText(name)
        self.setAccessibleName(name)

    def event(self, event: QEvent | None) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            event.accept()
            if event.type() == QEvent.Type.KeyPress:
                self.left.emit()
            return True
        if isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().event(event)
            event.accept()  # or the worn display would take it for its next step
            return True
        return super().event(event)


class ReplyField(Field):
    """Takes the keyboard while a question asks for words, and then hands it back to `home`."""

    def __init__(self, feed: Feed, home: QWidget) -> None:
        super().__init__("Your answer")
        self._session, self._home = feed.session, home
        self._question: Question | None = None
        self.hide()
        self.returnPressed.connect(self.send)
        self.left.connect(self._session.silence)
        feed.changed.connect(self._show_view)

    def send(self) -> None:
        if text := self.text().strip():
            self._session.reply(text)
        elif self._question and self._question.kind == "description":
            self._session.reply("no")

    def _show_view(self, view: ViewState) -> None:
        if view.question == self._question:
            return
        question = self._question = view.question
        self.clear()
        if question and question.kind != "yes_no":
            naming = question.kind != "description"
            self.setPlaceholderText("Say it, or type it")
            self.setAccessibleName("Name" if naming else "Description")
            self.setAccessibleDescription(question.text)
            self.setMaxLength(MAX_NAME_CHARACTERS if naming else MAX_ABOUT_CHARACTERS)
            self.show()
            self.setFocus()
        elif not self.isHidden():
            self._home.setFocus()
            self.hide()
