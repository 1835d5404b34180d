"""`pyqtSignal`, typed so that mypy accepts it: the stubs of PyQt6 6.12 demand an optional argument."""

from collections.abc import Callable

from PyQt6.QtCore import pyqtSignal

Signal: Callable[..., pyqtSignal] = pyqtSignal
