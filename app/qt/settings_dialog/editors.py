"""One widget for each kind of setting. A change takes effect, and is saved, at once."""

from collections.abc import Callable, Sequence
from typing import Any

from PyQt6.QtCore import QEvent, QObject, QSignalBlocker, Qt
from PyQt6.QtGui import QShowEvent
from PyQt6.QtWidgets import QApplication, QCheckBox, QComboBox, QDoubleSpinBox, QLineEdit, QWidget

from app.qt.feed import Feed, Job
from app.qt.settings_dialog.keeping import KeepDaysChooser
from app.session.core.view_state import ViewState
from app.settings.tables import RULES
from app.storage.skin_profiles import profile_names
from speech.devices import list_microphones, list_speakers
from speech.speaking.synthesiser import list_voices
from vision.sources.cameras import list_cameras

Choices = Sequence[tuple[str, Any]]
"""What is shown, and the value that it stands for."""

_CHOICE_NAMES: dict[str, dict[Any, str]] = {
    "camera.turn_degrees": {
        0: "Upright",
        90: "Quarter turn right",
        180: "Upside down",
        270: "Quarter turn left",
    },
    "display.theme": {"contrast": "High contrast"},
    "tracking.detector": {"fused": "Fused (recommended)"},
    "tracking.tracker": {
        "": "The detector's own",
        "robust-cv": "Robust, four-state",
        "kalman-cv": "Kalman, four-state",
    },
    "listening.engine": {"auto": "Vosk if installed"},
    "pointing.click": {"thumb": "Thumb (contour detector)", "dwell-drag": "Dwell, with dragging"},
    "worn.see_through": {"video": "Video", "optical": "Overlay only"},
}


def _named(default: str, names: Sequence[str]) -> Choices:
    return [(default, ""), *((name, name) for name in names)]


def _cameras() -> Choices:
    cameras = list_cameras()
    found = [(camera.name, camera.spec) for camera in cameras]
    return [("First camera" if cameras else "No camera found", ""), *found, ("Drawn desk", "demo")]


_LISTINGS: dict[str, Callable[[], Choices]] = {
    "camera.source": _cameras,
    "listening.microphone": lambda: _named("System default", list_microphones()),
    "speaking.speaker": lambda: _named("System default", list_speakers()),
    "speaking.voice": lambda: _named("Default", list_voices()),
    "tracking.profile": lambda: _named("Automatic", profile_names()),
}


class Chooser(QComboBox):
    """Lists devices afresh, off the GUI thread, whenever it comes into view or is opened."""

    def __init__(self, feed: Feed, key: str, choices: Choices = ()) -> None:
        super().__init__()
        self._session, self._key, self._choices = feed.session, key, choices
        self._value = feed.session.settings.value(key)
        self._job: Job | None = None
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(12)
        self.activated.connect(lambda index: feed.change(key, self.itemData(index)))
        self._offer(choices)

    def showEvent(self, event: QShowEvent | None) -> None:
        super().showEvent(event)
        self._list_again()

    def showPopup(self) -> None:
        super().showPopup()
        self._list_again()

    def _list_again(self) -> None:
        if self._key in _LISTINGS:
            self._job = Job(_LISTINGS[self._key])
            self._job.done.connect(self._listed)
            self._job.start()

    def _listed(self, choices: Choices) -> None:
        if choices != self._choices:
            self._offer(choices)
            if (popup := self.view()) and popup.isVisible():
                super().showPopup()  # at its new size

    def show_value(self, value: Any) -> None:
        self._value = value
        self._offer(self._choices)

    def _offer(self, choices: Choices) -> None:
        self._choices = choices
        self.clear()
        for text, value in choices:
            self.addItem(text, value)
        view = self._session.view
        if self._key == "camera.source" and not self._value and view.source_name and not view.demo:
            self.removeItem(0)  # whatever is listed, the picture comes from this one
            self.insertItem(0, f"In use: {_shown(view.source_name)}", "")
        if self.findData(self._value) < 0:  # unplugged, or typed into the file
            self.addItem(_shown(self._value), self._value)
        self.setCurrentIndex(self.findData(self._value))


class _WheelGuard(QObject):
    """Scrolling a page must not change the settings that pass under the mouse."""

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        if event is None or event.type() != QEvent.Type.Wheel:
            return False
        event.ignore()
        return True


def _shown(value: Any) -> str:
    """A stream's address may hold a password."""
    return "Network stream" if "://" in str(value) else str(value) or "Default"


def _number_editor(feed: Feed, key: str, low: float, high: float) -> QDoubleSpinBox:
    whole = isinstance(RULES[key].default, int)
    box = QDoubleSpinBox()
    box.setDecimals(0 if whole else 2)
    box.setRange(low, high)
    box.setSingleStep((1 if high < 20 else 10) if whole else (0.05 if high < 20 else 1))
    box.setKeyboardTracking(False)
    box.valueChanged.connect(lambda value: feed.change(key, value))
    return box


def _editor(feed: Feed, key: str, name: str) -> tuple[QWidget, Callable[[Any], None]]:
    rule = RULES[key]
    if isinstance(rule.default, bool):
        switch = QCheckBox(name)
        switch.clicked.connect(lambda on: feed.change(key, on))
        return switch, switch.setChecked
    if key == "snaps.keep_days":
        days = KeepDaysChooser(feed)
        return days, days.show_value
    if rule.limits:
        number = _number_editor(feed, key, *rule.limits)
        return number, number.setValue
    if key == "display.screen":
        chooser = Chooser(feed, key, _named("Main display", [each.name() for each in QApplication.screens()]))
    elif rule.choices or key in _LISTINGS:
        names = _CHOICE_NAMES.get(key, {})
        chooser = Chooser(
            feed, key, [(names.get(each, str(each).capitalize()), each) for each in rule.choices]
        )
    else:
        line = QLineEdit()
        line.setPlaceholderText(rule.about.partition("Empty: ")[2].removesuffix("."))
        line.editingFinished.connect(lambda: feed.change(key, line.text().strip()))
        return line, line.setText
    return chooser, chooser.show_value


def _follow(
    feed: Feed, widget: QWidget, read: Callable[[ViewState], Any], show: Callable[[Any], None]
) -> None:
    """Keep a widget up to date with changes that are made elsewhere."""
    shown: list[Any] = []

    def update(view: ViewState) -> None:
        if shown != [value := read(view)]:
            shown[:] = [value]
            with QSignalBlocker(widget):
                show(value)

    update(feed.session.view)
    feed.settings_changed.connect(update)


def editor_for(feed: Feed, key: str, name: str) -> QWidget:
    """The widget for one setting, by the kind of its rule."""
    if key == "camera.mirrored":
        switch = QCheckBox(name)
        switch.clicked.connect(feed.set_mirrored)
        widget: QWidget = switch
        _follow(
            feed, switch, lambda view: view.source_name in view.settings.camera.mirrored, switch.setChecked
        )
    else:
        widget, show = _editor(feed, key, name)
        _follow(feed, widget, lambda view: view.settings.value(key), show)
    widget.setObjectName(key)
    widget.setAccessibleName(name)
    widget.setToolTip(RULES[key].about)
    widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)  # so that the mouse wheel does not take the focus
    QObject.installEventFilter(widget, _WheelGuard(widget))  # type: ignore[arg-type]  # a fault of the stubs
    return widget
