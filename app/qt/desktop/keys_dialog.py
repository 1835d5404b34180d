"""The list of keys."""

from collections.abc import Mapping, Sequence

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QAction, QKeySequence
from PyQt6.QtWidgets import QGridLayout, QWidget

from app.qt.controls import Controls
from app.qt.fitting import FittedDialog, Scrolling
from app.qt.widgets import button, key_name, label, row, stack
from speech.commands import SPOKEN_COMMANDS

_PLAIN_KEYS = [("/", "Type a request"), ("Space", "Next step"), ("V", "Hold to talk, with push to talk")]
_SIZE = (600, 720)


class KeysDialog(FittedDialog):
    def __init__(
        self, controls: Controls, window_actions: Sequence[QAction], words: Mapping[str, str], parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Keys")
        groups = {
            "Commands, by key or by voice": [
                (key_name(controls.commands[name]), f"“{words[name] or each.phrases[0]}” {each.help}")
                for name, each in SPOKEN_COMMANDS.items()
            ],
            "On the live picture": _PLAIN_KEYS + _rows(controls.on_live_picture),
            "Window": _rows([*controls.tools, *window_actions]),
            "When worn": _rows(controls.worn_only),
        }
        table = QWidget()
        grid = QGridLayout(table)
        grid.setColumnStretch(1, 1)
        grid.setHorizontalSpacing(14)
        for title, rows in groups.items():
            heading = label(title, "heading")
            heading.setContentsMargins(0, 14 if grid.count() else 0, 0, 2)
            grid.addWidget(heading, grid.rowCount(), 0, 1, 2)
            for line, (key, meaning) in enumerate(rows, start=grid.rowCount()):
                grid.addWidget(label(key, "key", wrap=False), line, 0, Qt.AlignmentFlag.AlignRight)
                grid.addWidget(label(meaning), line, 1)
        scrolling = Scrolling(table)
        scrolling.setFocusPolicy(Qt.FocusPolicy.StrongFocus)  # for the arrow keys
        scrolling.setAccessibleName("List of keys")
        stack(self, scrolling, row(None, button("&Done", self.accept, "primary")), margin_px=14)
        self.resize(*_SIZE)


def _rows(actions: Sequence[QAction]) -> list[tuple[str, str]]:
    native = QKeySequence.SequenceFormat.NativeText
    return [(", ".join(key.toString(native) for key in each.shortcuts()), each.text()) for each in actions]
