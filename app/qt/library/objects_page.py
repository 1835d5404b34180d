"""The taught objects, with their descriptions and views."""

from collections.abc import Sequence

from PyQt6.QtWidgets import QLabel, QLineEdit

from app.library.records import MAX_ABOUT_CHARACTERS, MAX_NAME_CHARACTERS, TaughtObject, View, counted
from app.library.store import Library
from app.qt.library.gallery import Entry, Gallery
from app.qt.library.page import Page, on_key
from app.qt.widgets import button, label, row
from app.telling.plain_text import one_line

_EMPTY = "Nothing is taught yet.\nCircle a thing, say “snap”, and give it a name."
_VIEW_PX = 124


def _field(name: str, limit: int) -> QLineEdit:
    field = QLineEdit()
    field.setAccessibleName(name)
    field.setMaxLength(limit)
    return field


def _title(text: str, field: QLineEdit | Gallery) -> QLabel:
    title = label(text, "eyebrow")
    title.setBuddy(field)
    return title


class ObjectsPage(Page):
    def __init__(self, library: Library) -> None:
        super().__init__(library, "Taught objects", _EMPTY)
        self._objects: dict[int, TaughtObject] = {}
        self._views: dict[str, list[View]] = {}
        self._shown: TaughtObject | None = None
        self.name = _field("Name", MAX_NAME_CHARACTERS)
        self.about = _field("Description", MAX_ABOUT_CHARACTERS)
        self.about.setPlaceholderText("What to say after its name")
        self.views = Gallery("Views", _VIEW_PX, tiles=True)
        self.card.fill(
            _title("&Name", self.name),
            self.name,
            _title("Descri&ption", self.about),
            self.about,
            _title("Vie&ws", self.views),
            self.views,
            row(
                button("&Copy text", self._copy),
                button(
                    "S&ave view…",
                    lambda: self.save(self.views.current.picture if self.views.current else None),
                ),
                button("Delete &view", self._delete_view),
                None,
                button("&Delete object", self._delete),
            ),
        )
        self.list.chosen.connect(self._show_chosen)
        self.name.editingFinished.connect(self._store_edits)
        self.about.editingFinished.connect(self._store_edits)
        on_key(self.list, "Del", self._delete)
        on_key(self.list, "F2", self.name.setFocus)
        on_key(self.views, "Del", self._delete_view)

    def show_objects(self, objects: Sequence[TaughtObject], views: Sequence[View], search: str) -> None:
        self._objects = {taught.id: taught for taught in objects}
        self._views = {}
        for view in views:
            self._views.setdefault(view.name, []).append(view)
        found = [taught for taught in objects if search in f"{taught.name} {taught.about}".casefold()]
        self.show_entries([self._entry(taught) for taught in found], search)

    def _entry(self, taught: TaughtObject) -> Entry:
        views = self._views.get(taught.name)
        caption = f"{one_line(taught.name)}\n{counted(taught.view_count, 'view')}"
        return Entry(taught.id, caption, self._library.folder / views[0].file if views else None)

    def _show_chosen(self) -> None:
        taught = self._objects.get(self.list.current.key) if self.list.current else None
        if not (taught and self._shown and taught.id == self._shown.id):
            self._store_edits()
        self._shown = taught
        if taught:
            for field, text in ((self.name, taught.name), (self.about, taught.about)):
                if not field.isModified() and field.text() != text:  # a refresh must not undo typing
                    field.setText(text)
                    field.setCursorPosition(0)
            views = enumerate(self._views.get(taught.name, []), start=1)
            folder = self._library.folder
            self.views.show_entries([Entry(view.id, f"View {n}", folder / view.file) for n, view in views])

    def _store_edits(self) -> None:
        old, name, about = self._shown, self.name.text(), self.about.text()
        if old and self.about.isModified():
            self.request(lambda: self._library.describe(old.name, about), "Description saved.")
        if old and self.name.isModified():
            self.request(lambda: self._library.rename(old.name, name), "Renamed.")
        self.name.setModified(False)
        self.about.setModified(False)

    def _copy(self) -> None:
        self.copy("\n".join(filter(None, [self.name.text(), self.about.text()])))

    def _delete(self) -> None:
        if taught := self._shown:
            self.name.setModified(False)
            self._store_edits()
            self.request(lambda: self._library.trash.delete_objects([taught.name]), "Deleted {}.")

    def _delete_view(self) -> None:
        if view := self.views.current:
            self.request(lambda: self._library.trash.delete_views([view.key]), "Deleted {}.")
