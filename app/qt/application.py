"""Starts Qt."""

import sys
from functools import cache
from importlib.resources import files

from PyQt6.QtGui import QIcon
from PyQt6.QtWidgets import QApplication

from app.qt.preflight import check_qt_can_start
from app.qt.theme import apply_theme, running_application

# A paint gives up Python's lock dozens of times. While models load, each costs this long to get back.
_SWITCH_INTERVAL_S = 0.0005


@cache  # which also keeps the application alive: Qt's objects die with their last Python reference
def _new_application() -> QApplication:
    check_qt_can_start()
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    return QApplication(["encircle"])


def start_application(theme: str = "system") -> QApplication:
    """The one QApplication, with our name, icon and look. Raises AppError where Qt cannot start."""
    application = running_application() or _new_application()
    application.setApplicationName("Encircle")
    application.setDesktopFileName("encircle")
    application.setWindowIcon(QIcon(str(files("assets") / "icon.png")))
    apply_theme(theme)
    return application
