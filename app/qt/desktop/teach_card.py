"""Names the current snap, corrects its answer, or gathers views of a thing that is held up."""

from PyQt6.QtCore import QStringListModel, Qt
from PyQt6.QtWidgets import QCompleter

from app.qt.feed import Feed, Job
from app.qt.reply_field import Field
from app.qt.signals import Signal
from app.qt.widgets import Card, button, label, row
from app.session.core.view_state import Result, ViewState


class TeachCard(Card):
    finished = Signal()
    """The keyboard is no longer needed here."""

    def __init__(self, feed: Feed) -> None:
        super().__init__()
        self._session = feed.session
        self._result: Result | None = None
        self._library_revision = -1
        self._compact = False
        self._job: Job | None = None
        self._known = QStringListModel(self)
        self._heading = label(role="heading")
        self.name, self.about = Field("Name"), Field("What to say about it (optional)")
        completer = QCompleter(self._known, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.name.setCompleter(completer)
        self.confirm = button("Y&es, remember this view", self._confirm)
        self.teach = button("", self._teach, "primary")
        self.gather = button("&Hold it up", self._gather)
        self.gather.setToolTip("Learn a thing from many sides, as you turn it before the camera")
        self._buttons = row(self.teach, self.gather)
        self.fill(self._heading, self.confirm, self.name, self.about, self._buttons)
        self.name.textChanged.connect(self._refresh)
        for field in (self.name, self.about):
            field.returnPressed.connect(self._submit)
            field.left.connect(self.finished)
        self._refresh()
        feed.changed.connect(self._show_view)

    def set_compact(self, compact: bool) -> None:
        super().set_compact(compact)
        self._compact = compact
        self._refresh()

    def reload_names(self) -> None:
        self._job = Job(self._session.library.object_names)
        self._job.done.connect(self._take_names)
        self._job.start()

    def _take_names(self, names: list[str]) -> None:
        self._known.setStringList(names)
        self._refresh()

    def _show_view(self, view: ViewState) -> None:
        if view.library_revision != self._library_revision:
            self._library_revision = view.library_revision
            self.reload_names()
        if view.result is not self._result:
            self._result = view.result
            self._refresh()

    @property
    def _suggested(self) -> str | None:
        answer = self._result.answer if self._result else None
        return (answer.object or answer.maybe) if answer else None

    def _refresh(self) -> None:
        name, suggested = self.name.text().strip(), self._suggested
        known = name.casefold() in map(str.casefold, self._known.stringList())
        if self._result is None:
            self._heading.setText("Teach something")
        else:
            self._heading.setText("Is that right?" if suggested else "What is it?")
        self.name.setPlaceholderText("No, it is…" if suggested else "Type a name to teach")
        self._heading.setVisible(not self._compact)
        self.confirm.setVisible(bool(suggested) and not (name and self._compact))
        for part in (self.about, self._buttons):  # until there is a name, the answer needs the room more
            part.setVisible(bool(name) or not (self._compact or self._result))
        self.teach.setText("&Add this view" if known else "Te&ach")
        self.teach.setVisible(self._result is not None)
        self.teach.setEnabled(bool(name))
        self.gather.setEnabled(bool(name))

    def _confirm(self) -> None:
        if suggested := self._suggested:
            self._session.teach(suggested)
            self.finished.emit()

    def _submit(self) -> None:
        (self.teach if self._result else self.gather).click()

    def _teach(self) -> None:
        self._session.teach(*self._take_fields())

    def _gather(self) -> None:
        self._session.gather(*self._take_fields())

    def _take_fields(self) -> tuple[str, str | None]:
        fields = self.name.text().strip(), self.about.text().strip() or None
        self.finished.emit()
        self.name.clear()
        self.about.clear()
        return fields
