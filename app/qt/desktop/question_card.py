"""The open question of the teaching dialogue, with the means to answer it by hand."""

from PyQt6.QtWidgets import QWidget

from app.qt.controls import Controls
from app.qt.feed import Feed
from app.qt.reply_field import ReplyField
from app.qt.widgets import Card, button, label, row
from app.session.core.view_state import ViewState


class QuestionCard(Card):
    def __init__(self, feed: Feed, controls: Controls, home: QWidget) -> None:
        """`home` has the keyboard whenever no words are asked for."""
        super().__init__()
        self.text = label(role="current")
        self.hide()
        feed.changed.connect(
            self._show_view
        )  # before the field's own, which can take the focus only if shown
        self.field = ReplyField(feed, home)
        self.yes, self.no = button("Yes", controls.yes.trigger, "primary"), button("No", controls.no.trigger)
        self.send = button("OK", self.field.send, "primary")
        leave = button("Cancel", controls.cancel.trigger, "quiet")
        self.fill(self.text, self.field, row(self.yes, self.no, self.send, None, leave))

    def _show_view(self, view: ViewState) -> None:
        if question := view.question:
            self.text.setText(question.text)
            for each in (self.yes, self.no, self.send):
                each.setVisible((each is self.send) != (question.kind == "yes_no"))
        self.setVisible(question is not None)
