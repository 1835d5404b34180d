"""The editor's buttons and instructions."""

from PyQt6.QtGui import QKeySequence
from PyQt6.QtWidgets import (
    QButtonGroup,
    QComboBox,
    QHBoxLayout,
    QPushButton,
    QRadioButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from app.pointing.hand_draft import CLICK, POINT
from app.qt.fitting import Scrolling
from app.qt.widgets import label, stack
from vision.detectors.contour.model_format import SHIPPED_SHAPES

_TASKS = {
    POINT: "Show a picture with your thumb out, and lay the green line on the edge of your hand.",
    CLICK: "Show a picture with your thumb against the finger, and move only the thumb's points.",
}
_HOW = (
    "Drag a point, or use N, P and the arrows.\n"
    "Move all: drag elsewhere, or Shift+arrows.\n"
    "Size: wheel, + or −. Turn: Shift+wheel, L or R.\n"
    "Add a point: double-click or A.\n"
    "Remove one: right-click or Delete."
)


def _button(text: str, keys: str) -> QPushButton:
    button = QPushButton(text)
    button.setShortcut(QKeySequence(keys))
    button.setToolTip(keys)
    button.setAccessibleName(text)
    button.setAutoDefault(False)
    return button


class EditorPanel(QWidget):
    """Holds the controls. The dialog gives them their effects."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedWidth(350)
        self.poses = QButtonGroup(self)
        point, click = QRadioButton("&Point pose"), QRadioButton("&Click pose")
        self.poses.addButton(point, POINT)
        self.poses.addButton(click, CLICK)
        point.setChecked(True)
        self.open, self.take = _button("Open picture…", "Ctrl+O"), _button("Take picture", "Ctrl+K")
        self.frame = QSpinBox()
        self.frame.setPrefix("Frame ")
        self.frame.setRange(0, 99_999)
        self.frame.setKeyboardTracking(False)
        self.frame.setAccessibleName("Frame of the video")
        self.start = QComboBox()
        self.start.addItems([f"Start again from “{shape}”" for shape in SHIPPED_SHAPES])
        self.start.setPlaceholderText("Start again from a shipped shape")
        self.start.setCurrentIndex(-1)
        self.start.setAccessibleName("Shape to start from")
        self.fit, self.mirror = _button("Fit to picture", "Ctrl+F"), _button("Mirror", "Ctrl+M")
        self.tip = _button("Make this point the fingertip", "Ctrl+T")
        self.undo, self.redo = _button("Undo", "Ctrl+Z"), _button("Redo", "Ctrl+Shift+Z")
        self.save = _button("Save", "Ctrl+S")
        self.save.setProperty("role", "primary")
        self._task, self.status = label(), label()
        rows: list[list[QWidget]] = [
            [point, click],
            [self._task],
            [self.open, self.take],
            [self.frame],
            [self.start],
            [self.fit, self.mirror],
            [self.tip],
            [self.undo, self.redo],
            [label(_HOW, "muted")],
        ]
        controls = QWidget()
        column = QVBoxLayout(controls)
        column.setContentsMargins(0, 0, 0, 0)
        for widgets in rows:
            row = QHBoxLayout()
            column.addLayout(row)
            for widget in widgets:
                row.addWidget(widget)
        column.addStretch()
        stack(self, Scrolling(controls), self.status, self.save, spacing_px=4)
        self.take.hide()

    def explain(self, pose: int) -> None:
        self._task.setText(_TASKS[pose])

    def say(self, text: str) -> None:
        self.status.setText(text)
