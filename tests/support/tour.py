"""Opens every window and page, and prints what does not fit the screen: `python -m tests.support.tour`."""

import os

from PyQt6.QtCore import QPoint, QRect
from PyQt6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit, QScrollArea, QWidget

from tests.support.stage import Stage


def on_screen(widget):
    return QRect(widget.mapToGlobal(QPoint()), widget.size())


def faults(window):
    """A control may lie above or below the part of a page that shows, but never beside it."""
    screen = window.screen().availableGeometry()
    if not screen.contains(window.frameGeometry()):
        yield f"it lies at {window.frameGeometry()}"
    areas = window.findChildren(QScrollArea)
    for widget in window.findChildren(QWidget):
        if not (widget.isVisible() and isinstance(widget, QAbstractButton | QComboBox | QLineEdit)):
            continue
        area = next((each for each in areas if each.isAncestorOf(widget)), None)
        place, room = on_screen(widget), on_screen(area.viewport() if area else window)
        if area:
            place.moveTop(room.top())
        if not room.contains(place) or widget.height() < widget.minimumSizeHint().height():
            yield f"{widget.accessibleName() or widget.text()} is cut off"


def windows(stage):
    desktop = stage.desktop
    for step in range(3):
        stage.live.welcome.go_to(step)
        yield f"guide {step}", desktop
    stage.select_compass()
    stage.command("tell")
    yield "answer", desktop
    stage.click(stage.live.result.name_it)
    assert stage.live.teach.name.visibleRegion().boundingRect() == stage.live.teach.name.rect()
    stage.live.teach.name.setText("compass")
    yield "naming", desktop
    stage.click(stage.live.teach.teach)
    stage.session.library.trash.delete_views([stage.session.library.views()[0].id])
    desktop.show_library()
    stage.wait_until(lambda: desktop.library.disk_jobs.idle)
    for page in range(2):
        desktop.library.tabs.setCurrentIndex(page)
        yield f"library {page}", desktop
    desktop.show_settings()
    for page in range(desktop.settings.tabs.count()):
        desktop.settings.tabs.setCurrentIndex(page)
        yield f"settings {page}", desktop.settings
    desktop.settings.accept()
    for action in desktop.actions():
        if action.text() in ("Keys", "Edit the hand model…"):
            action.trigger()
            yield action.text(), (dialog := QApplication.activeModalWidget())
            dialog.close()


def main():
    stage = Stage({"display.welcome": True})
    stage.play(6, 6.2)
    for name, window in windows(stage):
        stage.settle()
        print(f"{name}: {'; '.join(faults(window)) or 'fits'}", flush=True)
    stage.close()
    os._exit(0)


if __name__ == "__main__":
    main()
