import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QGuiApplication, QKeySequence
from PyQt6.QtWidgets import QAbstractButton, QFileDialog, QLineEdit, QListView, QMessageBox

from app.qt.library.disk_jobs import DiskJobs
from app.qt.library.library_view import LibraryView
from app.telling.answer import Answer
from tests.support.drawn_things import snap_of, thing
from vision.images import read_image


@pytest.fixture
def settle(qtbot):
    def wait(view):
        qtbot.waitUntil(lambda: all(each.idle for each in view.findChildren(DiskJobs)), timeout=60_000)

    return wait


@pytest.fixture
def view(library, settle):
    library.add_views("<b>disc</b>", [thing(1)], "round")
    library.add_views("tile", [thing(0), thing(0, 30)])
    library.set_snap_answer(
        library.add_snap(snap_of(thing(2))).id, Answer(text="Hello", say="It says: Hello.")
    )
    widget = LibraryView(library)
    widget.resize(1000, 640)
    widget.show()
    settle(widget)
    yield widget
    widget.close()
    settle(widget)  # qtbot.addWidget would delete it before its disk jobs end
    widget.deleteLater()


@pytest.fixture
def press(view, settle):
    def click(text):
        buttons = view.findChildren(QAbstractButton)
        [button] = [each for each in buttons if each.isVisible() and each.text().replace("&", "") == text]
        button.click()
        settle(view)

    return click


def captions(gallery):
    return [entry.caption for entry in gallery.entries]


def test_objects_are_shown_with_their_views_and_can_be_searched(view, qtbot):
    assert captions(view.objects.list) == ["<b>disc</b>\n1 view", "tile\n2 views"]
    assert view.objects.about.text() == "round"
    qtbot.keyClicks(view.search, "TIL")
    assert (view.objects.name.text(), len(view.objects.views.entries)) == ("tile", 2)


def test_thumbnails_show_the_pictures(view, qtbot):
    def blue_disc_is_painted():
        gallery = view.objects.views
        centre = gallery.visualRect(gallery.currentIndex()).center()
        colour = gallery.viewport().grab().toImage().pixelColor(centre.x() - 42, centre.y() - 8)
        return colour.blue() > colour.red() + 100

    qtbot.waitUntil(blue_disc_is_painted, timeout=60_000)


def test_edits_are_stored_and_survive_a_refresh(view, qtbot, library, settle):
    view.objects.name.selectAll()
    qtbot.keyClicks(view.objects.name, "wheel")
    view.refresh()
    settle(view)
    qtbot.keyClick(view.objects.name, Qt.Key.Key_Return)
    settle(view)
    view.objects.about.end(False)
    qtbot.keyClicks(view.objects.about, " and blue")
    view.objects.list.choose(0)
    settle(view)
    assert [(o.name, o.about) for o in library.objects()] == [("tile", ""), ("wheel", "round and blue")]


def test_a_refused_name_is_explained_and_put_back(view, qtbot, settle):
    view.objects.name.selectAll()
    qtbot.keyClicks(view.objects.name, "tile")
    qtbot.keyClick(view.objects.name, Qt.Key.Key_Return)
    settle(view)
    assert "Another object" in view.status.text() and view.objects.name.text() == "<b>disc</b>"


def test_delete_undo_and_empty_trash(view, press, library, monkeypatch):
    press("Delete object")
    assert library.object_names() == ["tile"] and view.status.text() == "Deleted “<b>disc</b>”."
    press("Delete view")
    assert captions(view.objects.list) == ["tile\n1 view"]
    press("Undo delete")
    assert captions(view.objects.list) == ["tile\n2 views"]
    monkeypatch.setattr(QMessageBox, "question", lambda *args, **options: QMessageBox.StandardButton.Yes)
    press("Empty trash…")
    assert library.trash.latest() is None and not view.undo.isVisible()


def test_a_snap_is_copied_saved_taught_and_deleted(view, press, qtbot, library, monkeypatch, tmp_path):
    view.tabs.setCurrentWidget(view.snaps)
    press("Copy text")
    assert QGuiApplication.clipboard().text() == "Hello"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *args: (str(tmp_path / "saved"), ""))
    press("Save picture…")
    assert read_image(tmp_path / "saved.png").shape[2] == 4
    qtbot.keyClicks(view.snaps.name, "tile")
    press("Teach")
    assert library.object("tile").view_count == 3
    press("Delete snap")
    assert library.snaps() == [] and view.snaps.empty.isVisible()


def test_export_and_import(view, press, monkeypatch, tmp_path):
    for dialog in ("getSaveFileName", "getOpenFileName"):
        monkeypatch.setattr(QFileDialog, dialog, lambda *args: (str(tmp_path / "all.zip"), ""))
    press("Export…")
    press("Delete object")
    press("Import…")
    assert len(view.objects.list.entries) == 2


def test_a_damaged_library_is_announced(view, library, settle):
    library.database.path.write_bytes(b"rubbish" * 99)
    view.refresh()
    settle(view)
    assert "damaged" in view.status.text()


def test_every_control_has_a_name_and_every_button_a_key(view):
    assert all(field.accessibleName() for field in view.findChildren((QLineEdit, QListView)))
    texts = [button.text() for button in view.findChildren(QAbstractButton) if button.text()]
    assert len(texts) > 10 and not any(QKeySequence.mnemonic(text).isEmpty() for text in texts)
