"""Small parts from which the windows are built."""

import html
from collections.abc import Callable

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QAction, QKeySequence
from PyQt6.QtWidgets import QFrame, QHBoxLayout, QLabel, QProgressBar, QPushButton, QVBoxLayout, QWidget

from app.qt.fitting import Scrolling
from app.qt.icons import icon

_CARD_MARGIN_PX = 16


def label(text: str = "", role: str = "", *, wrap: bool = True) -> QLabel:
    """Always plain text: a name such as `<b>` is shown as it is."""
    result = QLabel()
    result.setTextFormat(Qt.TextFormat.PlainText)
    result.setText(text)
    result.setProperty("role", role)
    result.setWordWrap(wrap)
    if wrap:
        result.setMinimumWidth(1)  # or one long word would widen the window
    return result


def button_text(text: str) -> str:
    """A user's text for a button, where `&` would mark a key."""
    return text.replace("&", "&&")


def button(text: str, on_click: Callable[[], object], role: str = "") -> QPushButton:
    """An `&` in `text` marks its Alt key. A click leaves the focus, and so the space bar, where it was."""
    result = QPushButton(text)
    result.setProperty("role", role)
    result.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    result.setCursor(Qt.CursorShape.PointingHandCursor)
    result.setAutoDefault(False)
    result.clicked.connect(lambda: on_click())
    return result


def key_name(action: QAction) -> str:
    return action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)


def action_button(action: QAction, text: str = "", icon_name: str = "") -> QPushButton:
    """A flat button that triggers an action, and names its key."""
    result = button(text, action.trigger, "quiet")
    result.setAccessibleName(action.text())
    result.setAccessibleDescription(f"{action.whatsThis()} Key: {key_name(action)}".strip())
    result.setToolTip(f"<nobr>{html.escape(action.text())} <b>{key_name(action)}</b></nobr>")
    if icon_name:
        result.setIcon(icon(icon_name))
        result.setIconSize(result.iconSize() * 1.2)
    return result


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role and (style := widget.style()):
        widget.setProperty("role", role)
        style.unpolish(widget)
        style.polish(widget)
        widget.update()


def row(*widgets: QWidget | None, spacing_px: int = 6) -> QWidget:
    """Side by side. None stands for empty space that stretches."""
    result = QWidget()
    layout = QHBoxLayout(result)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing_px)
    for widget in widgets:
        layout.addStretch() if widget is None else layout.addWidget(widget)  # an empty list box is false
    return result


def stack(parent: QWidget, *widgets: QWidget, margin_px: int = 0, spacing_px: int = 10) -> QVBoxLayout:
    """Lay widgets out from the top of `parent` down."""
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(margin_px, margin_px, margin_px, margin_px)
    layout.setSpacing(spacing_px)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def column(*widgets: QWidget, spacing_px: int = 10) -> QWidget:
    result = QWidget()
    stack(result, *widgets, spacing_px=spacing_px)
    return result


class Card(QFrame):
    """A rounded panel."""

    def fill(self, *widgets: QWidget) -> None:
        self.setProperty("role", "card")
        stack(self, *widgets, margin_px=_CARD_MARGIN_PX)

    def fill_column(self, *widgets: QWidget, foot: QWidget | None = None) -> QVBoxLayout:
        """For a card as tall as the window. The widgets scroll, and the foot stays in sight."""
        content = QWidget()
        layout = stack(content, *widgets)
        layout.addStretch()
        scrolling = Scrolling(content)
        content.setAutoFillBackground(False)
        self.fill(scrolling, *filter(None, [foot]))
        return layout

    def set_compact(self, compact: bool) -> None:
        """For a small screen."""
        if layout := self.layout():
            layout.setContentsMargins(*[_CARD_MARGIN_PX // 2 if compact else _CARD_MARGIN_PX] * 4)
            layout.setSpacing(5 if compact else 10)


class Meter(QProgressBar):
    """A slim bar that shows a share from 0 to 1."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setTextVisible(False)
        self.setValue(0)

    def show_share(self, share: float) -> None:
        self.setValue(round(100 * min(max(share, 0.0), 1.0)))
