"""The list of keys."""

from collections.abc import Sequence

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QAction
from PyQt6.QtWidgets import QDialog, QGridLayout, QWidget

from app.qt.controls import Controls
from app.qt.widgets import button, key_name, label

_PLAIN_KEYS = [("Space", "Next step"), ("V", "Hold to talk, with push to talk")]


class KeysDialog(QDialog):
    def __init__(self, controls: Controls, window_actions: Sequence[QAction], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Keys")
        groups = {
            "Circling": _rows(controls.on_live_picture) + _PLAIN_KEYS,
            "Window": _rows([*controls.tools, *window_actions]),
            "When worn": _rows(controls.worn_only),
        }
        grid = QGridLayout(self)
        grid.setContentsMargins(24, 20, 24, 20)
        grid.setHorizontalSpacing(10)
        for index, (title, rows) in enumerate(groups.items()):
            grid.addWidget(label(title, "heading"), 0, 3 * index, 1, 2)
            for line, (key, meaning) in enumerate(rows, start=1):
                grid.addWidget(label(key, "key", wrap=False), line, 3 * index, Qt.AlignmentFlag.AlignLeft)
                grid.addWidget(label(meaning, wrap=False), line, 3 * index + 1)
            if index:
                grid.setColumnMinimumWidth(3 * index - 1, 18)
        done = button("&Done", self.accept, "primary")
        grid.addWidget(done, grid.rowCount(), grid.columnCount() - 1, Qt.AlignmentFlag.AlignRight)


def _rows(actions: Sequence[QAction]) -> list[tuple[str, str]]:
    return [(key_name(action), action.text()) for action in actions]
