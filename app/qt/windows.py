"""Puts a session on the screen, in the desktop window or on the worn display, as its settings say."""

from PyQt6.QtCore import QObject
from PyQt6.QtGui import QGuiApplication, QScreen
from PyQt6.QtWidgets import QApplication, QDialog, QWidget

from app.errors import AppError
from app.qt.controls import Controls, make_action
from app.qt.desktop.main_window import MainWindow
from app.qt.feed import Feed
from app.qt.live.finger_play import FingerPlay
from app.qt.model_offer import ModelInstall
from app.qt.screen_reader import ScreenReaderLink
from app.qt.theme import apply_theme, running_application
from app.qt.worn import WornWindow
from app.session.core.view_state import ViewState
from app.session.session import Session
from app.settings.tables import TEXT_SCALES


def find_screen(wanted: str) -> QScreen | None:
    """A display by its name, or its number from 0. The empty name is the main one, which comes first."""
    for number, screen in enumerate(QGuiApplication.screens()):
        if wanted.casefold() in ("", str(number), screen.name().casefold()):
            return screen
    return None


def require_screen(wanted: str) -> None:
    if find_screen(wanted) is None:
        known = ", ".join(
            f"{number} ({each.name()})" for number, each in enumerate(QGuiApplication.screens())
        )
        raise AppError(f"There is no display {wanted!r}. Choose from {known}.")


class Windows(QObject):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.feed = Feed(session)
        self.screen_reader = ScreenReaderLink(session)
        self.play = FingerPlay(self.feed)
        self.controls = Controls(self.feed, self.play)
        self.install = ModelInstall(self.feed)
        self.desktop = MainWindow(self.feed, self.controls, self.play, self.install)
        self.worn = WornWindow(self.feed, self.play)
        self.controls.attach(self.worn)
        leave = make_action(self, "Quit", "Ctrl+Q", QApplication.quit)
        self.worn.addActions([*self.controls.worn_only, self.controls.wear, leave])
        self._look = session.settings.display.theme, 1.0
        self._placed: tuple[str, QScreen | None] | None = None
        application, hints = running_application(), QGuiApplication.styleHints()
        assert application and hints
        hints.colorSchemeChanged.connect(self._restyle)
        application.screenAdded.connect(self._place)  # glasses are often plugged in late
        application.screenRemoved.connect(self._place)
        self.feed.settings_changed.connect(self._follow_settings)
        self.feed.deliver()

    @property
    def window(self) -> QWidget:
        """The one that shows."""
        return self.worn if self.session.settings.display.mode == "hmd" else self.desktop

    def close(self) -> None:
        self.feed.blockSignals(True)
        self.desktop.close()
        self.worn.close()
        self.install.close()
        self.session.close()

    def _follow_settings(self, view: ViewState) -> None:
        display = view.settings.display
        if self._look != (look := (display.theme, TEXT_SCALES[display.text_size])):
            self._look = look
            self._restyle()
        self._place()

    def _restyle(self) -> None:
        apply_theme(*self._look)
        self.desktop.fit()

    def _place(self) -> None:
        display = self.session.settings.display
        screen = find_screen(display.screen) or QGuiApplication.primaryScreen()
        placed = display.mode, screen if display.mode == "hmd" else None
        if screen is None or self._placed == placed:
            return
        if self._placed is None:
            self.desktop.place_on(screen if display.mode == "desktop" else self.desktop.screen() or screen)
        self._placed = placed
        if display.mode == "hmd":
            self.worn.hide()  # a full-screen window does not move
            self.worn.setScreen(screen)
            self.worn.setGeometry(screen.geometry())
            self.worn.showFullScreen()
            for dialog in self.desktop.findChildren(QDialog):
                dialog.hide()
            self.desktop.hide()
        else:
            self.desktop.show()
            self.worn.hide()
        self.window.activateWindow()
